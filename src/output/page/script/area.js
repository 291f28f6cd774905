// The chosen area's page: its scenarios side by side, and what they rest on. In print it is the brief.

const KEY_FIGURES = [
  "population", "change_percent", "median_age", "share_0_14", "share_65_plus", "share_80_plus",
  "old_dependency_ratio", "tfr", "e0_male", "e0_female",
];
const MOST_WARNINGS = 200;
const IN_BRIEF = { scenarios: 4, years: 11, warnings: 5 };

/** @returns {number[]} All, or as many as a brief has room for, the chosen one among them. */
function areaScenarios() {
  const all = [...data.run.scenarios.keys()];
  const others = all.filter((scenario) => scenario !== state.scenario).slice(0, IN_BRIEF.scenarios - 1);
  return page.isBrief ? all.filter((scenario) => scenario === state.scenario || others.includes(scenario)) : all;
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
 * @param {SVGElement[]} charts
 * @param {number[]} scenarios One for each chart.
 * @returns {HTMLElement}
 */
function multiples(charts, scenarios) {
  return html("div", { class: "multiples" }, charts.map((chart, index) => html("div", {}, html("h4", {}, data.run.scenarios[scenarios[index]]), chart)));
}

/**
 * @param {Warning[]} warnings
 * @returns {HTMLElement}
 */
function warningItems(warnings) {
  const most = page.isBrief ? IN_BRIEF.warnings : MOST_WARNINGS;
  const items = warnings.slice(0, most).map(({ isSerious, message }) => html("li", {}, isSerious ? html("b", {}, say(message)) : say(message)));
  if (warnings.length > most) items.push(html("li", {}, word(page.isBrief ? "moreWarnings" : "more", formatNumber(warnings.length - most))));
  return html("ul", { class: "small" }, items);
}

/**
 * @param {Warning[]} warnings
 * @returns {HTMLElement[]} Empty without any.
 */
function warningList(warnings) {
  return warnings.length ? [block(word("warnings"), warningItems(warnings))] : [];
}

/** @returns {Warning[]} A brief travels alone, so it has those of the areas above and of the whole project too. */
function areaWarnings() {
  const codes = lineage(state.area).map((area) => data.areas[area].code);
  return data.run.warnings.filter(({ area }) => data.brief || area === codes[0] || (page.isBrief && (area === null || codes.includes(area))));
}

/** @returns {HTMLElement} */
function areaHeading() {
  const area = data.areas[state.area];
  const trail = lineage(state.area).slice(1).flatMap((above) => [" · ", areaLink(above)]);
  const name = html("h2", { id: "area-name", tabindex: -1 }, area.name);
  const actions = [button(word("download"), downloadTable, { id: "download" }), button(word("print"), () => print(), { id: "print" })];
  return html(
    "div",
    { class: "heading" },
    html("div", {}, name, html("p", { class: "muted" }, `${area.level} ${area.code}`, trail)),
    html("div", { class: "actions no-print" }, html("p", { class: "link" }, html("a", { href: addressOf(state) }, word("link"))), actions),
  );
}

/** @returns {HTMLElement} About the chosen year, or else the last. */
function storyParagraph() {
  const stories = data.sheets[state.area].stories[state.scenario];
  const date = state.date > 0 && stories.length > 1 ? state.date : data.years.length - 1;
  const sentences = stories[Math.min(date, stories.length) - 1].map(([phrase, ...figures]) =>
    say(data.phrases[phrase])
      .replaceAll("{from}", String(data.years[0]))
      .replaceAll("{to}", String(data.years[date]))
      .replace(/\{(\d)\}/g, (_, index) => formatNumber(figures[index])),
  );
  return html("p", { id: "story" }, html("b", {}, `${word("inWords", data.run.scenarios[state.scenario])}: `), sentences.join(" "));
}

/**
 * @param {number[]} scenarios
 * @returns {HTMLElement}
 */
function assumptionTable(scenarios) {
  const { assumptions } = data.sheets[state.area];
  const rows = scenarios.map((scenario) => [data.run.scenarios[scenario], ...assumptions[scenario].map((phrase) => say(data.phrases[phrase]))]);
  const header = [word("scenario"), ...data.components.slice(1).map(say), word("besides")];
  const columns = header.length - Number(rows.every((row) => !row[header.length - 1]));
  return html("div", { class: "scroll words" }, table(header.slice(0, columns), rows.map((row) => row.slice(0, columns))));
}

/**
 * @param {number[]} scenarios
 * @returns {HTMLElement[]} Empty if none has gross flows for the area.
 */
function grossFlows(scenarios) {
  const [sheet, date] = [data.sheets[state.area], Math.max(state.date, 1)];
  const rows = scenarios.flatMap((scenario) => {
    const [basis, start] = [sheet.grossBases[scenario], 3 * (scenario * data.years.length + date)];
    const figures = unpack(sheet, "gross").slice(start, start + 3).map((tenths) => (tenths === null ? "–" : formatNumber(tenths / 10, 0)));
    return basis === null ? [] : [[data.run.scenarios[scenario], ...figures, say(data.phrases[basis])]];
  });
  const header = [word("scenario"), word("arrivals"), word("departures"), word("netAbroad"), word("restsOn")];
  const content = [html("div", { id: "gross", class: "scroll" }, table(header, rows)), html("p", { class: "muted small" }, word("grossNote"))];
  return rows.length ? [block(word("grossFlows", data.periods[date]), content)] : [];
}

/**
 * @param {number} indicator
 * @param {number} date
 * @param {number[]} scenarios
 * @returns {string[]}
 */
function inEachScenario(indicator, date, scenarios) {
  return scenarios.map((scenario) => formatValue(indicator, valueAt(indicator, state.area, scenario, date)));
}

/**
 * @param {number[]} scenarios
 * @returns {HTMLElement}
 */
function keyFigures(scenarios) {
  const rows = KEY_FIGURES.map(indicatorNamed).map((indicator) => [
    labelWithUnit(indicator),
    ...inEachScenario(indicator, 0, [0]),
    ...inEachScenario(indicator, state.date, scenarios),
  ]);
  const header = [word("indicator"), word("base", data.years[0]), ...scenarios.map((scenario) => data.run.scenarios[scenario])];
  return block(word("keyFigures", data.years[state.date]), html("div", { id: "figures", class: "scroll" }, table(header, rows)));
}

/**
 * @param {number} indicator
 * @param {number[]} scenarios
 * @returns {HTMLElement}
 */
function yearTable(indicator, scenarios) {
  const every = page.isBrief ? ([1, 2, 5, 10].find((dates) => data.years.length <= dates * IN_BRIEF.years) ?? 25) : 1;
  const dates = [...data.years.keys()].filter((date) => date % every === 0 || date === state.date);
  const rows = dates.map((date) => [when(indicator, date), ...inEachScenario(indicator, date, scenarios)]);
  const header = [word("year"), ...scenarios.map((scenario) => data.run.scenarios[scenario])];
  return block(word("byYear", say(data.indicators[indicator].label)), html("div", { id: "years", class: "scroll" }, table(header, rows, dates.indexOf(state.date))));
}

/** @returns {HTMLElement} */
function evidenceList() {
  /** @type {(phrase: number, component: number) => HTMLElement} */
  const item = (phrase, component) => html("li", {}, html("b", {}, `${say(data.components[component])}: `), say(data.phrases[phrase]));
  return html("ul", {}, data.sheets[state.area].evidence.map(item));
}

function renderArea() {
  const scenarios = areaScenarios();
  const [population, chosen] = [indicatorNamed("population"), data.indicators[state.indicator]];
  const repeatsPopulation = state.indicator === population || chosen.key.startsWith("change");
  const second = repeatsPopulation || chosen.categories.length ? indicatorNamed("share_65_plus") : state.indicator;
  const leftOut = data.run.scenarios.length - scenarios.length;
  const pyramids = block(pyramidTitle(state.area), multiples(pyramidCharts(state.area, scenarios), scenarios));
  pyramids.className = "second-page";
  byId("area").replaceChildren(
    areaHeading(),
    storyParagraph(),
    html("div", { class: "pair" }, [population, second].map((indicator) => block(labelWithUnit(indicator), pathChart(indicator, state.area, scenarios)))),
    html("p", { class: "muted small" }, `${word("bands")} ${say(data.intervalNote)} ${leftOut ? word("moreScenarios", leftOut) : ""}`),
    keyFigures(scenarios),
    yearTable(repeatsPopulation ? population : state.indicator, scenarios),
    pyramids,
    block(
      word("components"),
      key(Object.entries(COMPONENT_COLOURS).map(([name, colour]) => [colour, say(data.indicators[indicatorNamed(name)].label)])),
      multiples(componentCharts(state.area, scenarios), scenarios),
      html("p", { class: "muted small" }, word("periods", data.periods[0])),
    ),
    ...(page.isBrief ? [] : grossFlows(scenarios)),
    block(word("assumed"), assumptionTable(scenarios)),
    block(word("evidence"), evidenceList()),
    ...warningList(areaWarnings()),
  );
}
