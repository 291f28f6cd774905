// The chosen area's page: its scenarios side by side, and what they rest on.

const KEY_FIGURES = [
  "population", "change_percent", "median_age", "share_0_14", "share_65_plus", "share_80_plus",
  "old_dependency_ratio", "tfr", "e0_male", "e0_female",
];
const MOST_WARNINGS = 200;

/**
 * @param {Indicator} indicator
 * @param {number} date
 * @returns {string[]}
 */
function inEachScenario(indicator, date) {
  return data.scenarios.map((_, scenario) => formatValue(indicator, valueAt(indicator, state.area, scenario, date)));
}

/**
 * @param {string} title
 * @param {(Child | Child[])[]} content
 * @returns {HTMLElement}
 */
function block(title, ...content) {
  return html("div", {}, html("h3", {}, title), ...content);
}

/**
 * @param {SVGElement[]} charts One for each scenario.
 * @returns {HTMLElement}
 */
function multiples(charts) {
  return html("div", { class: "multiples" }, charts.map((chart, scenario) => html("div", {}, html("h4", {}, data.scenarios[scenario]), chart)));
}

/**
 * @param {Warning[]} warnings
 * @returns {HTMLElement[]}
 */
function warningList(warnings) {
  const items = warnings.slice(0, MOST_WARNINGS).map(({ isSerious, message }) => html("li", {}, isSerious ? html("b", {}, say(message)) : say(message)));
  if (warnings.length > MOST_WARNINGS) items.push(html("li", {}, word("more", formatNumber(warnings.length - MOST_WARNINGS))));
  return items.length ? [block(word("warnings"), html("ul", { class: "small" }, items))] : [];
}

/** Every indicator of the area, as the language's spreadsheets open it. */
function downloadTable() {
  const { code, name } = data.areas[state.area];
  const [separator, point] = state.language === "cs" ? [";", ","] : [",", "."];
  /** @type {(text: string) => string} */
  const quoted = (text) => `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
  /** @type {(indicator: Indicator, value: number | null) => string} */
  const cell = (indicator, value) =>
    value === null ? "" : (indicator.categories[value]?.code ?? String(rounded(value, indicator.decimals)).replace(".", point));
  const rows = data.scenarios.flatMap((scenarioName, scenario) =>
    data.years.map((year, date) => [
      ...[scenarioName, code, name].map(quoted),
      year,
      ...data.indicators.map((indicator) => cell(indicator, valueAt(indicator, state.area, scenario, date))),
    ]),
  );
  const header = ["scenario", "area", "name", "year", ...data.indicators.map((indicator) => indicator.key)];
  const text = [header, ...rows].map((row) => `${row.join(separator)}\r\n`).join("");
  const address = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  html("a", { href: address, download: `${code.replace(/[^\w-]/g, "_")}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

/** @returns {HTMLElement} */
function areaHeading() {
  const area = data.areas[state.area];
  /** @type {Child[]} */
  const trail = [];
  for (let above = area.parent; above !== null; above = data.areas[above].parent) trail.push(" · ", areaLink(above));
  const name = html("h2", { id: "area-name", tabindex: -1 }, area.name);
  const actions = [button(word("download"), downloadTable, { id: "download" }), button(word("print"), () => print())];
  return html(
    "div",
    { class: "heading" },
    html("div", {}, name, html("p", { class: "muted" }, `${area.level} ${area.code}`, trail)),
    html("div", { class: "actions no-print" }, html("p", {}, html("a", { href: addressOf(state) }, word("link"))), actions),
  );
}

/** @returns {HTMLElement} */
function assumptionTable() {
  const rows = data.areas[state.area].assumptions.map((phrases, scenario) => [
    data.scenarios[scenario],
    ...phrases.map((phrase) => say(data.phrases[phrase])),
  ]);
  const header = [word("scenario"), ...data.components.slice(1).map(say), word("besides")];
  const columns = header.length - Number(rows.every((row) => !row[header.length - 1]));
  return html("div", { class: "scroll words" }, table(header.slice(0, columns), rows.map((row) => row.slice(0, columns))));
}

/** @returns {HTMLElement[]} Empty if no scenario has gross flows for the area. */
function grossFlows() {
  const { gross, grossBases } = data.areas[state.area];
  const date = Math.max(state.date, 1);
  const rows = grossBases.flatMap((basis, scenario) => {
    if (basis === null) return [];
    const start = 3 * (scenario * data.years.length + date);
    const figures = unpack(gross).slice(start, start + 3).map((people) => (people === null ? "–" : formatNumber(people, 0)));
    return [[data.scenarios[scenario], ...figures, say(data.phrases[basis])]];
  });
  const header = [word("scenario"), word("arrivals"), word("departures"), word("netAbroad"), word("restsOn")];
  const content = [html("div", { id: "gross", class: "scroll" }, table(header, rows)), html("p", { class: "muted small" }, word("grossNote"))];
  return rows.length ? [block(word("grossFlows", data.periods[date]), content)] : [];
}

function renderArea() {
  const area = data.areas[state.area];
  const [population, chosen] = [indicatorNamed("population"), data.indicators[state.indicator]];
  const repeatsPopulation = chosen === population || chosen.key.startsWith("change");
  const second = repeatsPopulation || chosen.categories.length ? indicatorNamed("share_65_plus") : chosen;
  const listed = repeatsPopulation ? population : chosen;
  const scenarioKey = () => key(data.scenarios.map((name, scenario) => [scenarioColour(scenario), name]));
  const figures = KEY_FIGURES.map(indicatorNamed).map((indicator) => [
    labelWithUnit(indicator),
    inEachScenario(indicator, 0)[0],
    ...inEachScenario(indicator, state.date),
  ]);
  const years = data.years.map((_, date) => [when(listed, date), ...inEachScenario(listed, date)]);
  const evidence = area.evidence.map((phrase, component) => html("li", {}, html("b", {}, `${say(data.components[component])}: `), say(data.phrases[phrase])));
  byId("area").replaceChildren(
    areaHeading(),
    html("div", { class: "pair" }, [population, second].map((indicator) => block(labelWithUnit(indicator), scenarioKey(), pathChart(indicator, state.area)))),
    html("p", { class: "muted small" }, `${word("bands")} ${say(data.intervalNote)}`),
    block(
      word("keyFigures", data.years[state.date]),
      html("div", { id: "figures", class: "scroll" }, table([word("indicator"), word("base", data.years[0]), ...data.scenarios], figures)),
    ),
    block(word("pyramids", data.years[0], data.years[state.date]), multiples(pyramidCharts(state.area))),
    block(
      word("components"),
      key(Object.entries(COMPONENT_COLOURS).map(([name, colour]) => [colour, say(indicatorNamed(name).label)])),
      multiples(componentCharts(state.area)),
      html("p", { class: "muted small" }, word("periods", data.periods[0])),
    ),
    ...grossFlows(),
    html(
      "div",
      { class: "pair" },
      block(word("byYear", say(listed.label)), html("div", { id: "years", class: "scroll" }, table([word("year"), ...data.scenarios], years, state.date))),
      html("div", {}, block(word("evidence"), html("ul", {}, evidence)), warningList(data.warnings.filter((warning) => warning.area === area.code))),
    ),
    block(word("assumed"), assumptionTable()),
  );
}
