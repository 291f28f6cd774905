// The controls that choose what is shown, and the wording around them.

/** The element that sets each part of the state. */
const CONTROLS = /** @type {const} */ ([
  ["indicator", "indicator"],
  ["scenario", "scenario"],
  ["minus", "minus"],
  ["level", "level"],
  ["year", "date"],
  ["year-slider", "date"],
]);

/**
 * @param {string} id
 * @returns {HTMLInputElement}
 */
function control(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

function renderWording() {
  const [first, last] = [data.years[0], data.years[data.years.length - 1]];
  const texts = { title: data.title, lead: word("lead", first, last, say(data.day)), source: say(data.source), "first-year": first, "last-year": last };
  for (const [id, text] of Object.entries(texts)) byId(id).textContent = String(text);
  const labels = { "zoom-in": word("zoomIn"), "zoom-out": word("zoomOut"), "year-slider": word("year") };
  for (const [id, label] of Object.entries(labels)) byId(id).setAttribute("aria-label", label);
  for (const label of document.querySelectorAll("[data-word]")) label.textContent = word(/** @type {Word} */ (label.getAttribute("data-word")));
  const options = {
    indicator: data.indicators.map(({ label }) => say(label)),
    scenario: data.run.scenarios,
    minus: data.run.scenarios,
    level: data.levels.map(({ name }) => name),
    year: data.years.map(String),
  };
  for (const [id, names] of Object.entries(options)) byId(id).replaceChildren(...names.map((name, value) => html("option", { value }, name)));
  byId("minus").prepend(html("option", { value: -1 }, word("nothing")));
  control("year-slider").max = String(data.years.length - 1);
  byId("notes").replaceChildren(...data.notes.map((note) => html("p", { class: "note" }, say(note))));
}

function renderLanguage() {
  document.documentElement.lang = state.language;
  byId("language").textContent = word("otherLanguage");
}

function renderControls() {
  for (const [id, part] of CONTROLS) control(id).value = String(state[part]);
  control("minus").disabled = data.run.scenarios.length < 2 || data.indicators[state.indicator].categories.length > 0;
  byId("year-slider").setAttribute("aria-valuetext", String(data.years[state.date]));
}

function listenToControls() {
  for (const [id, part] of CONTROLS) {
    for (const event of ["input", "change"]) {
      byId(id).addEventListener(event, () => Number(control(id).value) !== state[part] && update({ [part]: Number(control(id).value) }));
    }
  }
  byId("language").addEventListener("click", () => update({ language: state.language === "en" ? "cs" : "en" }));
  addEventListener("hashchange", () => data.areas && update(stateFrom(location.hash)));
  for (const [event, isBrief] of /** @type {const} */ ([["beforeprint", true], ["afterprint", Boolean(data.brief)]])) {
    addEventListener(event, () => {
      page.isBrief = isBrief;
      page.render();
    });
  }
  listenToSearch(control("search"), (area) => {
    pickArea(area);
    page.found(area);
  });
  listenToMap();
}
