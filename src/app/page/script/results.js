// Fetching the part of the results that is in view, and showing a scenario beside the one that it came from.

const loaded = {
  /** The revision of the frame. */
  since: -1,
  /** Of the figures. */
  key: "",
  /** What the controls were last worded for. */
  wording: "",
  firstCatchment: 0,
  /** @type {Keys[]} */
  resolved: [],
  /** @type {Record<string, string>} The areas' codes, by the aliases that the project file may use. */
  aliases: {},
  /** @type {{scenario: string, minus: string} | null} To be shown once the results have it. */
  wanted: null,
};

const REST_MILLISECONDS = 400;

/** The area's page and the comparison, below the map. */
const details = {
  /** @type {Set<Element>} */
  inSight: new Set(),
  isBehind: false,
  timer: 0,
};

/** @returns {number[]} */
function areasInView() {
  return [...new Set([state.area, ...state.compared])];
}

/** @returns {string} */
function figuresKey() {
  return JSON.stringify([app.status.revision, state.indicator, areasInView()]);
}

/**
 * Positions change with the lists, so the view is found again by its names.
 * @param {Partial<Data>} parts
 */
function takeData(parts) {
  const view = new URLSearchParams((data.areas ? addressOf(state) : location.hash).slice(1));
  Object.assign(data, parts);
  for (const [part, name] of Object.entries(loaded.wanted ?? {})) view.set(part, name);
  loaded.wanted = null;
  state = { ...stateFrom(`#${view}`), language: state.language };
}

/** @param {NonNullable<Project["results"]>} results */
async function loadResults({ since, run, aliases, resolved }) {
  if (loaded.since !== since) {
    const { frame, grades, firstCatchment } = await ask("frame");
    takeData({ ...frame, run, layers: {}, sheets: {} });
    Object.assign(loaded, { since, key: "", firstCatchment });
    [evidence.grades, mapView.zoom] = [grades, 1];
  }
  const [key, indicator, areas] = [figuresKey(), state.indicator, areasInView()];
  const { layer, sheets, phrases } = await ask("figures", { indicator, areas });
  takeData({ run, phrases, layers: { [indicator]: layer }, sheets: Object.fromEntries(areas.map((area, index) => [area, sheets[index]])) });
  Object.assign(loaded, { key, aliases, resolved });
}

function renderGlance() {
  const { area, scenario, date } = state;
  const [population, from] = [indicatorNamed("population"), originScenario()];
  const scenarios = from < 0 ? [scenario] : [from, scenario];
  const { key, categories } = data.indicators[state.indicator];
  const charted = key.startsWith("change") || categories.length ? population : state.indicator;
  const [people, before] = [scenario, from].map((one) => (one < 0 ? null : valueAt(population, area, one, date)));
  // Of the two figures as they are shown, so that it can be checked against them.
  const against = people === null || before === null ? "" : text("against", formatDifference(population, rounded(people, 0) - rounded(before, 0)), data.run.scenarios[from]);
  byId("glance").replaceChildren(
    html("p", { id: "outcome", "aria-live": "polite" }, html("b", {}, text("outcome", data.areas[area].name, data.years[date], formatValue(population, people))), against),
    block(labelWithUnit(charted), pathChart(charted, area, scenarios, { size: [innerWidth < 600 ? 340 : 480, 180], isBare: true })),
    block(pyramidTitle(area), multiples(pyramidCharts(area, scenarios), scenarios)),
  );
}

function renderDetails() {
  clearTimeout(details.timer);
  details.isBehind = false;
  if (app.status.project?.results && isViewLoaded()) {
    keepingFocus(renderArea);
    keepingFocus(renderComparison);
    byId("work").classList.remove("behind");
  }
  markBusy();
}

/** While they are out of sight they wait, hidden, for a slider to rest. */
function renderDetailsSoon() {
  if (details.inSight.size || page.isBrief) return renderDetails();
  clearTimeout(details.timer);
  Object.assign(details, { isBehind: true, timer: setTimeout(renderDetails, REST_MILLISECONDS) });
  byId("work").classList.add("behind");
  markBusy();
}

function watchDetails() {
  const observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) details.inSight[isIntersecting ? "add" : "delete"](target);
  }, { rootMargin: "0px 0px -80px 0px" });
  for (const id of ["area", "compare"]) observer.observe(byId(id));
}

function renderScenarios() {
  const from = originScenario();
  renderEditor();
  renderMap(resultTheme(state.scenario, state.minus), from < 0 ? null : resultTheme(from, -1));
  renderGlance();
  renderDetailsSoon();
}

/** @param {Run} run Of the figures that are loaded, though a back-test may have been added since. */
function renderResults(run) {
  data.run = run;
  const wording = JSON.stringify([loaded.since, state.language, data.run.scenarios]);
  if (loaded.wording !== wording) renderWording();
  loaded.wording = wording;
  const isEvidence = app.tab === "evidence" && !page.isBrief;
  for (const id of ["glance", "area", "compare"]) byId(id).hidden = isEvidence;
  for (const id of ["warnings", "accuracy"]) byId(id).hidden = !isEvidence;
  byId("work").classList.toggle("on-evidence", isEvidence);
  renderControls();
  if (isEvidence) renderEvidence();
  else renderScenarios();
}

/** @param {Project} project */
function renderFailure({ faults, canUndo, keys }) {
  const forms = Object.keys(keys?.scenarios ?? {}).map((name) => button(`${word("scenario")} ${name}…`, () => openScenarioForm(name)));
  const ways = [enabled(button(text("undo"), () => command("undo"), { id: "undo-failure", class: "main" }), canUndo), button(text("toData"), () => showTab("files")), ...forms];
  byId("failure").replaceChildren(html("h2", {}, text("cannotRun")), html("p", {}, faults.slice(0, 10).map(faultBox)), html("div", { class: "actions" }, ways));
  // A slider that went too far can be moved back. Anything else there would be of an earlier text.
  if (!app.isSliding) byId("side").replaceChildren();
}
