// What the editor works on: one scenario, for all areas or for one.

/**
 * @typedef {object} Scope
 * @property {string} name The scenario's.
 * @property {string} code The area's.
 * @property {string[]} path Of the keys that hold its components.
 * @property {Keys} own What is written there.
 * @property {(component: string) => Keys} inEffect The model that holds for the area, written there or inherited.
 * @property {(key: string, date: number) => number} figure Of an indicator; a negative date counts from the end.
 */

/** @returns {Keys} The chosen scenario, with all that it inherits, as it last ran. */
function resolvedScenario() {
  return loaded.resolved[state.scenario];
}

/** @returns {Keys} */
function scenarioKeys() {
  return keysAt(app.status.project?.keys, ["scenarios", data.run.scenarios[state.scenario]]) ?? {};
}

/** @returns {number} The scenario that the chosen one came from, or −1. */
function originScenario() {
  return data.run.scenarios.indexOf(scenarioKeys().extends);
}

/** @returns {boolean} */
function isEverywhere() {
  return state.area === 0 && data.areas.every(({ parent }, area) => (parent === null) === (area === 0) || area >= loaded.firstCatchment);
}

/** @returns {Scope} */
function currentScope() {
  const { area, scenario } = state;
  const [name, { code }, whole] = [data.run.scenarios[scenario], data.areas[area], resolvedScenario()];
  const path = isEverywhere() && !keysAt(whole, ["areas", code]) ? ["scenarios", name] : ["scenarios", name, "areas", code];
  const declared = lineage(area).map((above) => keysAt(whole, ["areas", data.areas[above].code]));
  const figures = Object.fromEntries(data.indicators.map(({ key }, indicator) => [key, data.years.map((_, date) => valueAt(indicator, area, scenario, date))]));
  return {
    name,
    code,
    path,
    own: keysAt(app.status.project?.keys, path) ?? {},
    inEffect: (component) => [...declared, whole].find((keys) => keys?.[component])[component],
    figure: (key, date) => figures[key].at(date) ?? 0,
  };
}

/**
 * @param {Scope} scope
 * @param {string} component
 * @param {Keys} model Null goes back to the inherited one.
 * @param {string} [gesture]
 */
function setModel({ path }, component, model, gesture) {
  edit((keys) => {
    // An area that then has no keys goes too.
    const isAlone = (/** @type {number} */ depth) => Object.keys(keysAt(keys, path.slice(0, depth)) ?? {}).length === 1;
    const depth = model || path.length === 2 || !isAlone(4) || !keysAt(keys, [...path, component]) ? 5 : isAlone(3) ? 3 : 4;
    return [{ path: [...path, component].slice(0, depth), value: model }];
  }, gesture);
}
