// Several areas in one chart.

/**
 * @param {number} indicator
 * @param {number[]} areas
 * @returns {SVGElement}
 */
function comparisonChart(indicator, areas) {
  const lines = areas.map((area) => {
    const observed = observedPoints(indicator, area);
    const path = data.years.map((_, date) => valueAt(indicator, area, state.scenario, date));
    return { name: data.areas[area].name, observed, path, projected: projectedPoints(indicator, path, observed) };
  });
  const axes = timeAxes([innerWidth < 600 ? 340 : 760, 280], lines.flatMap(({ observed, projected }) => [...observed, ...projected]), labelWithUnit(indicator));
  lines.forEach(({ observed, projected }, position) => {
    drawProjected(axes, projected, position, timeOf(indicator, state.date));
    drawObserved(axes, observed, projected, lineColour(position), breaksOf(indicator, areas[position]));
  });
  const pastTimes = new Set(lines.flatMap(({ observed }) => observed.map(([time]) => time)));
  /** @type {(time: number) => string[]} */
  const atPast = (time) => lines.map(({ name, observed }) => `${name}: ${formatValue(indicator, observed.find(([own]) => own === time)?.[1] ?? null)}`);
  /** @type {(date: number) => string[]} */
  const atDate = (date) => lines.map(({ name, path }) => `${name}: ${formatValue(indicator, path[date])}`);
  addTooltips(axes, [
    ...[...pastTimes].map((time) => ({ time, lines: [`${Math.floor(time)}, ${word("observed")}`, ...atPast(time)] })),
    ...datesDrawn(indicator, lines[0].projected, lines[0].observed).map((date) => ({ time: timeOf(indicator, date), lines: [when(indicator, date), ...atDate(date)] })),
  ]);
  return axes.chart;
}

/** @returns {HTMLElement} */
function comparisonSearch() {
  const input = /** @type {HTMLInputElement} */ (html("input", { id: "compare-search", type: "search", autocomplete: "off" }));
  const box = html("div", { class: "search" }, html("label", {}, html("span", { class: "muted small" }, word("addArea")), input));
  listenToSearch(input, (area) => update({ compared: [...state.compared.filter((other) => other !== area), area].slice(-MOST_COMPARED) }));
  return box;
}

function renderComparison() {
  const indicator = data.indicators[state.indicator].categories.length ? indicatorNamed("change_percent") : state.indicator;
  const areas = [...new Set([...state.compared, state.area])];
  /** @type {(area: number, position: number) => Child[]} */
  const row = (area, position) => {
    const takeOut = () => update({ compared: state.compared.filter((other) => other !== area) });
    const remove = state.compared.includes(area) ? button("×", takeOut, { class: "quiet", "aria-label": word("takeOut", data.areas[area].name) }) : "";
    return [html("span", {}, swatch(lineColour(position)), areaLink(area)), formatValue(indicator, valueAt(indicator, area, state.scenario, state.date)), remove];
  };
  const breaks = [...new Set(areas.flatMap((area) => breaksOf(indicator, area)))].sort();
  byId("compare").hidden = data.areas.length < 2;
  byId("compare").replaceChildren(
    html("h2", {}, word("sideBySide")),
    html("p", { class: "muted" }, `${labelWithUnit(indicator)} · ${word("scenario")} ${data.run.scenarios[state.scenario]}${breaks.length ? ` · ${word("breaks", breaks.join(", "))}` : ""}`),
    html("div", { class: "beside" }, comparisonChart(indicator, areas), html("div", {}, table([word("area"), when(indicator, state.date), ""], areas.map(row)), comparisonSearch())),
  );
}
