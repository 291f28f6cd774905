// What is being shown. It lives in the address too, so that a view can be linked to.

const MOST_COMPARED = 6;

/**
 * Positions in the lists of `data`.
 * @typedef {object} State
 * @property {number} indicator
 * @property {number} scenario
 * @property {number} minus The scenario that the map takes away, or −1.
 * @property {number} level
 * @property {number} date
 * @property {number} area
 * @property {number[]} compared The areas that share a chart with it.
 * @property {Language} language
 */

/** @type {State} */
let state = { indicator: 0, scenario: 0, minus: -1, level: 0, date: 0, area: 0, compared: [], language: data.language };

/** What each kind of page does in its own way. */
const page = {
  render: () => {},
  /** @type {(area: number) => void} Once an area has been searched for. */
  found: () => {},
  /** Before an area that the user has picked is shown. */
  picking: () => {},
  /** Only what fits on two sheets of paper is shown. */
  isBrief: Boolean(data.brief),
};

/**
 * @param {string} address
 * @returns {State}
 */
function stateFrom(address) {
  const given = new URLSearchParams(address.slice(1));
  /** @type {(name: string, names: (string | number)[], otherwise: string | number) => number} */
  const position = (name, names, otherwise) => {
    const found = names.map(String).indexOf(given.get(name) ?? "");
    return found >= 0 ? found : Math.max(0, names.indexOf(otherwise));
  };
  const [codes, language] = [data.areas.map(({ code }) => code), given.get("language")];
  const compared = given.getAll("with").map((code) => codes.indexOf(code)).filter((area) => area >= 0);
  return {
    indicator: position("indicator", data.indicators.map(({ key }) => key), "change_percent"),
    scenario: position("scenario", data.run.scenarios, data.run.scenarios[data.brief?.scenario ?? 0]),
    minus: data.run.scenarios.indexOf(given.get("minus") ?? ""),
    level: position("level", data.levels.map(({ name }) => name), data.mainLevel),
    date: position("year", data.years, data.years[data.brief?.date ?? data.years.length - 1]),
    area: position("area", codes, ""),
    compared: given.has("with") ? [...new Set(compared)].slice(0, MOST_COMPARED) : data.cities,
    language: language === "en" || language === "cs" ? language : data.language,
  };
}

/**
 * @param {State} view
 * @returns {string}
 */
function addressOf(view) {
  const parts = new URLSearchParams({
    indicator: data.indicators[view.indicator].key,
    scenario: data.run.scenarios[view.scenario],
    level: data.levels[view.level].name,
    year: String(data.years[view.date]),
    area: data.areas[view.area].code,
    language: view.language,
  });
  if (view.minus >= 0) parts.set("minus", data.run.scenarios[view.minus]);
  const compared = view.compared.length ? view.compared.map((area) => data.areas[area].code) : [""];
  if (view.compared !== data.cities) compared.forEach((code) => parts.append("with", code));
  return `#${parts}`;
}

/** @param {Partial<State>} change */
function update(change) {
  state = { ...state, ...change };
  page.render();
  try {
    history.replaceState(null, "", addressOf(state));
  } catch {
    // Mail programs' previews forbid it; the link on the page still works.
  }
}

/** @param {number} area */
function pickArea(area) {
  page.picking();
  update({ area });
}

/**
 * @param {number} area
 * @returns {HTMLElement}
 */
function areaLink(area) {
  const link = html("a", { href: addressOf({ ...state, area }), "data-link": area }, data.areas[area].name);
  // For the area in view the address stays as it is, so that following it would do nothing.
  link.addEventListener("click", () => (area === state.area ? pickArea(area) : page.picking()));
  return link;
}
