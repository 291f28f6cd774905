// What is being shown. It lives in the address too, so that a view can be linked to.

/**
 * Positions in the lists of `data`.
 * @typedef {{indicator: number, scenario: number, level: number, date: number, area: number, language: Language}} State
 */

/** @type {State} */
let state = stateFromAddress();

/** @returns {State} */
function stateFromAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  /** @type {(name: string, names: (string | number)[], otherwise: string | number) => number} */
  const position = (name, names, otherwise) => {
    const found = names.map(String).indexOf(given.get(name) ?? "");
    return found >= 0 ? found : Math.max(0, names.indexOf(otherwise));
  };
  const language = given.get("language");
  return {
    indicator: position("indicator", data.indicators.map(({ key }) => key), "change_percent"),
    scenario: position("scenario", data.scenarios, ""),
    level: position("level", data.levels.map(({ name }) => name), data.mainLevel),
    date: position("year", data.years, data.years[data.years.length - 1]),
    area: position("area", data.areas.map(({ code }) => code), ""),
    language: language === "en" || language === "cs" ? language : data.language,
  };
}

/**
 * @param {State} view
 * @returns {string}
 */
function addressOf(view) {
  return `#${new URLSearchParams({
    indicator: data.indicators[view.indicator].key,
    scenario: data.scenarios[view.scenario],
    level: data.levels[view.level].name,
    year: String(data.years[view.date]),
    area: data.areas[view.area].code,
    language: view.language,
  })}`;
}

/** @param {Partial<State>} change */
function update(change) {
  state = { ...state, ...change };
  render();
  try {
    history.replaceState(null, "", addressOf(state));
  } catch {
    // Mail programs' previews forbid it; the link on the page still works.
  }
}

/**
 * @param {number} area
 * @returns {HTMLElement}
 */
function areaLink(area) {
  return html("a", { href: addressOf({ ...state, area }) }, data.areas[area].name);
}
