// What the editor works on: one scenario, for all areas or for one.

/**
 * @typedef {object} Scope
 * @property {string} name The scenario's.
 * @property {string} code The area's.
 * @property {string[]} path Of the keys that hold its components.
 * @property {Keys} own What is written there.
 * @property {(...path: string[]) => Keys} inEffect What holds for the area, written there or inherited.
 * @property {(key: string) => number} atBase The figure of an indicator.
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

/** @returns {boolean} Whether no one area holds all others. */
function hasSeveralTops() {
  return data.areas[1]?.parent === null && loaded.firstCatchment > 1;
}

/** With several top areas, the first stands for all of them, unless the user has asked for it alone. */
let isFirstAlone = false;

/** @returns {boolean} */
function isEverywhere() {
  return state.area === 0 && !(isFirstAlone && hasSeveralTops());
}

/** @returns {Scope} */
function currentScope() {
  const { area, scenario } = state;
  const [name, { code }, whole] = [data.run.scenarios[scenario], data.areas[area], resolvedScenario()];
  // What is written for the one top area comes before what is written for all.
  const isGeneral = isEverywhere() && (hasSeveralTops() || !keysAt(whole, ["areas", code]));
  const path = isGeneral ? ["scenarios", name] : ["scenarios", name, "areas", code];
  const declared = isGeneral ? [] : lineage(area).map((above) => keysAt(whole, ["areas", data.areas[above].code]));
  const figures = Object.fromEntries(data.indicators.map(({ key }, indicator) => [key, valueAt(indicator, area, scenario, 0)]));
  return {
    name,
    code,
    path,
    own: keysAt(app.status.project?.keys, path) ?? {},
    inEffect: (...path) => [...declared, whole].map((keys) => keysAt(keys, path)).find((value) => value !== undefined),
    atBase: (key) => figures[key] ?? 0,
  };
}

/**
 * @param {Scope} scope
 * @param {[path: string[], value: Keys][]} settings Null goes back to what is inherited.
 * @param {string} [gesture]
 */
function setInScope({ path }, settings, gesture) {
  edit((project) => {
    const scenario = structuredClone(keysAt(project, path.slice(0, 2)) ?? {});
    /** @type {(keys: Keys, path: string[], value: Keys) => void} Keys that then hold nothing go too. */
    const set = (keys, [key, ...rest], value) => {
      if (rest.length) set((keys[key] ??= {}), rest, value);
      else keys[key] = value;
      if (keys[key] === null || (rest.length && !Object.keys(keys[key]).length)) delete keys[key];
    };
    for (const [inner, value] of settings) set(scenario, [...path.slice(2), ...inner], value);
    return [{ path: path.slice(0, 2), value: scenario }];
  }, gesture);
}

/**
 * @param {Scope} scope
 * @param {string} component
 * @param {Keys} model
 * @param {string} [gesture]
 */
function setModel(scope, component, model, gesture) {
  setInScope(scope, [[[component], model]], gesture);
}
