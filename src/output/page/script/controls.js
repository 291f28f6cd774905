// The controls and the search, and the start of the page.

const MOST_MATCHES = 8;

/** The element that sets each part of the state. */
const CONTROLS = /** @type {const} */ ([
  ["indicator", "indicator"],
  ["scenario", "scenario"],
  ["level", "level"],
  ["year", "date"],
  ["year-slider", "date"],
]);

/** @type {Language | null} */
let wordedIn = null;

/**
 * @param {string} id
 * @returns {HTMLInputElement}
 */
function control(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

function renderWording() {
  wordedIn = state.language;
  document.documentElement.lang = state.language;
  const [first, last] = [data.years[0], data.years[data.years.length - 1]];
  const texts = { title: data.title, lead: word("lead", first, last, say(data.day)), language: word("otherLanguage"), source: say(data.source), "first-year": first, "last-year": last };
  for (const [id, text] of Object.entries(texts)) byId(id).textContent = String(text);
  const labels = { "zoom-in": word("zoomIn"), "zoom-out": word("zoomOut"), "year-slider": word("year") };
  for (const [id, label] of Object.entries(labels)) byId(id).setAttribute("aria-label", label);
  for (const label of document.querySelectorAll("[data-word]")) label.textContent = word(/** @type {Word} */ (label.getAttribute("data-word")));
  const options = {
    indicator: data.indicators.map(({ label }) => say(label)),
    scenario: data.scenarios,
    level: data.levels.map(({ name }) => name),
    year: data.years.map(String),
  };
  for (const [id, names] of Object.entries(options)) byId(id).replaceChildren(...names.map((name, value) => html("option", { value }, name)));
  control("year-slider").max = String(data.years.length - 1);
  byId("notes").replaceChildren(...data.notes.map((note) => html("p", { class: "note" }, say(note))));
  renderAccuracy();
  renderAbout();
}

function render() {
  if (wordedIn !== state.language) renderWording();
  for (const [id, part] of CONTROLS) control(id).value = String(state[part]);
  byId("year-slider").setAttribute("aria-valuetext", String(data.years[state.date]));
  renderMap();
  renderArea();
}

/**
 * @param {string} text
 * @returns {string} Without accents or capitals.
 */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
}

function listenToSearch() {
  const [search, list] = [control("search"), byId("matches")];
  const names = data.areas.map(({ name, code }) => [folded(name), folded(code)]);
  /** @type {number[]} */
  let matches = [];
  let active = 0;
  /** @type {(area: number) => void} */
  const choose = (area) => {
    search.value = "";
    show();
    update({ area });
    byId("area").scrollIntoView();
    byId("area-name").focus({ preventScroll: true });
  };
  const show = () => {
    const wanted = folded(search.value);
    // Whole names first, then beginnings, then the rest.
    const fit = names.map((both) => Math.max(...both.map((name) => Number(name === wanted) + Number(name.startsWith(wanted)) + Number(name.includes(wanted)))));
    matches = fit.flatMap((score, area) => (wanted && score ? [area] : [])).sort((a, b) => fit[b] - fit[a]).slice(0, MOST_MATCHES);
    active = Math.max(0, Math.min(active, matches.length - 1));
    const items = matches.map((area, index) => {
      const { name, level, parent } = data.areas[area];
      const detail = html("span", {}, parent === null ? level : `${level}, ${data.areas[parent].name}`);
      const item = html("li", { id: `match-${index}`, role: "option", "aria-selected": String(index === active) }, name, detail);
      item.addEventListener("mousedown", (event) => event.preventDefault());
      item.addEventListener("click", () => choose(area));
      return item;
    });
    list.replaceChildren(...(items.length ? items : [html("li", {}, word("noMatch"))]));
    list.hidden = !wanted;
    filled(search, { "aria-expanded": String(!list.hidden), "aria-activedescendant": items.length ? `match-${active}` : "" }, []);
  };
  search.addEventListener("input", () => {
    active = 0;
    show();
  });
  search.addEventListener("blur", () => (list.hidden = true));
  search.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && matches.length) choose(matches[active]);
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    active += ARROWS[event.key][1];
    show();
  });
}

for (const [id, part] of CONTROLS) {
  for (const event of ["input", "change"]) {
    byId(id).addEventListener(event, () => Number(control(id).value) !== state[part] && update({ [part]: Number(control(id).value) }));
  }
}
byId("language").addEventListener("click", () => update({ language: state.language === "en" ? "cs" : "en" }));
addEventListener("hashchange", () => update(stateFromAddress()));
addEventListener("resize", () => data.map && frameMap(data.map));
addEventListener("scroll", () => showTooltip(null));
addEventListener("pointermove", (event) => {
  const target = event.target instanceof Element ? event.target : document.body;
  const area = target.getAttribute("data-area");
  showTooltip(area === null ? target.getAttribute("data-tip") : areaTooltip(Number(area)), event.clientX, event.clientY);
});
listenToSearch();
if (data.map) listenToMap(data.map);
render();
