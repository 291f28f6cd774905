// An indicator over time: what was observed, joined to what is projected.

// Okabe and Ito's colour-blind-safe colours; dashes tell lines apart in grey print.
const LINE_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b3294"];
const LINE_DASHES = ["none", "7 3", "2 3", "9 3 2 3"];
const RECOMMENDED_COLOUR = "#7b8794";
const OBSERVED_COLOUR = "#1f2933";

/**
 * @param {number} position Of a scenario, or of an area among those that are compared.
 * @returns {string}
 */
function lineColour(position) {
  return LINE_COLOURS[position % LINE_COLOURS.length];
}

/**
 * A rate stands in the middle of its years.
 * @param {number} indicator
 * @param {number} date
 * @returns {number}
 */
function timeOf(indicator, date) {
  return data.indicators[indicator].ofPeriod ? (data.spans[date][0] + data.spans[date][1]) / 2 : data.years[date];
}

/**
 * @param {number} indicator
 * @param {number} area
 * @returns {Point[]}
 */
function observedPoints(indicator, area) {
  return pastOf(indicator, area).map(({ year, value }) => [year + (data.indicators[indicator].ofPeriod ? 0.5 : 0), value]);
}

/**
 * The base of a rate is the mean of some past years, so the observed ones take its place.
 * @param {number} indicator
 * @param {(number | null)[]} path By date.
 * @param {Point[]} observed
 * @returns {Point[]}
 */
function projectedPoints(indicator, path, observed) {
  const last = observed.at(-1);
  /** @type {Point[]} */
  const points = path.flatMap((value, date) => (value === null ? [] : [[timeOf(indicator, date), value]]));
  return data.indicators[indicator].ofPeriod && last && last[0] > data.spans[0][0] ? [last, ...points.filter(([time]) => time > data.years[0])] : points;
}

/**
 * @param {Axes} axes
 * @param {Point[]} points
 * @returns {string}
 */
function pointList({ x, y }, points) {
  return points.map(([time, value]) => `${x(time).toFixed(1)},${y(value).toFixed(1)}`).join(" ");
}

/**
 * @param {number} indicator
 * @param {number} area
 * @returns {number[]} The breaks in its past. They are in the counts of people, and not of events.
 */
function breaksOf(indicator, area) {
  const [first] = pastOf(indicator, area);
  return data.indicators[indicator].ofPeriod ? [] : data.sheets[area].breaks.filter((year) => first && first.year < year);
}

/**
 * The line has a gap, with a stroke in it, where the series breaks.
 * @param {Axes} axes
 * @param {Point[]} observed
 * @param {Point[]} projected
 * @param {string} colour
 * @param {number[]} breaks
 */
function drawObserved(axes, observed, projected, colour, breaks) {
  if (!observed.length) return;
  const points = [...observed, ...projected.slice(0, 1)];
  const steps = points.map((point, index) => {
    const before = points[index - 1] ?? point;
    if (!breaks.some((year) => before[0] < year && year <= point[0])) return `${index ? "L" : "M"}${pointList(axes, [point])}`;
    return `M${pointList(axes, [[(before[0] + point[0]) / 2, (before[1] + point[1]) / 2]])}m2,-7l-4,14M${pointList(axes, [point])}`;
  });
  const dots = observed.map(([time, value]) => svg("circle", { cx: axes.x(time), cy: axes.y(value), r: 1.9 }));
  axes.chart.append(svg("g", { class: "observed", fill: colour }, svg("path", { d: steps.join(""), fill: "none", stroke: colour, "stroke-width": 1.3 }), dots));
}

/**
 * With a dot in the chosen year.
 * @param {Axes} axes
 * @param {Point[]} points
 * @param {number} position
 * @param {number} chosenTime
 */
function drawProjected(axes, points, position, chosenTime) {
  const [colour, dashes] = [lineColour(position), LINE_DASHES[position % LINE_DASHES.length]];
  axes.chart.append(svg("polyline", { class: "projected", points: pointList(axes, points), fill: "none", stroke: colour, "stroke-width": 2.2, "stroke-dasharray": dashes }));
  const chosen = points.find(([time]) => time === chosenTime);
  if (chosen) axes.chart.append(svg("circle", { cx: axes.x(chosen[0]), cy: axes.y(chosen[1]), r: 3.5, fill: colour }));
}

/**
 * The recommended projection's intervals, if the indicator has any.
 * @param {number} indicator
 * @param {number} area
 * @returns {{level: number, ends: number[][]}[]} Lower ends by date, then upper.
 */
function intervalsOf(indicator, area) {
  return [80, 95].flatMap((level) => {
    const keys = ["lower", "upper"].map((end) => `${data.indicators[indicator].key}_${end}_${level}`);
    const bounds = keys.flatMap((key) => data.shaded.filter((bound) => data.indicators[bound].key === key));
    return bounds.length ? [{ level, ends: bounds.map((bound) => recommendedPath(bound, area)) }] : [];
  });
}

/**
 * @param {number} indicator
 * @param {number} area
 * @param {number[]} scenarios
 * @param {{size?: Point, isBare?: boolean}} look A bare chart lacks the intervals, and so shows small differences.
 * @returns {HTMLElement[]} The key, and the chart.
 */
function pathChart(indicator, area, scenarios, { size = page.isBrief ? [400, 170] : [innerWidth < 600 ? 340 : 520, 220], isBare = false } = {}) {
  const observed = observedPoints(indicator, area);
  /** @type {(path: (number | null)[]) => Point[]} */
  const pointsOf = (path) => projectedPoints(indicator, path, observed);
  const paths = scenarios.map((scenario) => data.years.map((_, date) => valueAt(indicator, area, scenario, date)));
  const intervals = isBare ? [] : intervalsOf(indicator, area);
  const likely = intervals.length ? recommendedPath(indicator, area) : [];
  const all = [...paths, ...intervals.flatMap(({ ends }) => ends)].flatMap(pointsOf);
  const axes = timeAxes(size, [...observed, ...all], labelWithUnit(indicator));
  for (const [lower, upper] of intervals.map(({ ends }) => ends.map(pointsOf))) {
    axes.chart.append(svg("polygon", { class: "band", points: pointList(axes, [...lower, ...upper.reverse()]), fill: RECOMMENDED_COLOUR, opacity: 0.17 }));
  }
  if (likely.length) {
    axes.chart.append(svg("path", { class: "recommended", d: `M${pointList(axes, pointsOf(likely))}`, fill: "none", stroke: RECOMMENDED_COLOUR, "stroke-width": 1.4 }));
  }
  paths.forEach((path, index) => drawProjected(axes, pointsOf(path), scenarios[index], timeOf(indicator, state.date)));
  const breaks = breaksOf(indicator, area);
  drawObserved(axes, observed, pointsOf(paths[0]), OBSERVED_COLOUR, breaks);

  /** @type {(date: number) => string[]} */
  const atDate = (date) => [
    when(indicator, date),
    ...paths.map((path, index) => `${data.run.scenarios[scenarios[index]]}: ${formatValue(indicator, path[date])}`),
    ...(likely.length ? [`${word("recommended")}: ${formatValue(indicator, likely[date])}`] : []),
    ...intervals.map(({ level, ends }) => `${level}%: ${ends.map((path) => formatValue(indicator, path[date])).join(" – ")}`),
  ];
  addTooltips(axes, [
    ...observed.map(([time, value]) => ({ time, lines: [String(Math.floor(time)), `${word("observed")}: ${formatValue(indicator, value)}`] })),
    ...datesDrawn(indicator, pointsOf(paths[0]), observed).map((date) => ({ time: timeOf(indicator, date), lines: atDate(date) })),
  ]);
  const names = key(scenarios.map((scenario) => [lineColour(scenario), data.run.scenarios[scenario]]));
  names.prepend(observed.length ? html("span", {}, swatch(OBSERVED_COLOUR), word("observed")) : html("span", { class: "muted" }, word("noPast")));
  if (breaks.length) names.append(html("span", { class: "muted" }, word("breaks", breaks.join(", "))));
  return [names, html("div", {}, axes.chart)];
}

/**
 * @param {number} indicator
 * @param {Point[]} projected
 * @param {Point[]} observed
 * @returns {number[]} All, but for a base whose place the observed years took.
 */
function datesDrawn(indicator, projected, observed) {
  return [...data.years.keys()].slice(Number(data.indicators[indicator].ofPeriod && observed.includes(projected[0])));
}
