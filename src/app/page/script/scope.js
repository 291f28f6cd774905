// What the editor works on: one scenario, for all areas or for one.

/**
 * @typedef {object} Scope
 * @property {string} name The scenario's.
 * @property {string} code The area's.
 * @property {(...path: string[]) => string[][]} places Where in the scenario a key may stand for it. It is written to the first.
 * @property {(...path: string[]) => Keys} own What the scenario itself says there.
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

/**
 * @param {unknown} written In the project file.
 * @returns {string}
 */
function codeOf(written) {
  return Object.hasOwn(loaded.aliases, String(written)) ? loaded.aliases[String(written)] : String(written);
}

/** With several top areas, the first stands for all of them until the user picks an area. */
let isFirstAlone = false;

/** @returns {boolean} */
function isEverywhere() {
  return state.area === 0 && !(isFirstAlone && hasSeveralTops());
}

/** @returns {Scope} */
function currentScope() {
  const { area, scenario } = state;
  const [name, { code }, whole] = [data.run.scenarios[scenario], data.areas[area], resolvedScenario()];
  const isForAll = isEverywhere();
  const areaKey = Object.keys(scenarioKeys().areas ?? {}).find((written) => codeOf(written) === code) ?? code;
  /** @type {Scope["places"]} What is written for the one top area comes before what is written for all. */
  const places = (...path) => {
    const ofArea = ["areas", areaKey, ...path];
    if (!isForAll) return [ofArea];
    return !hasSeveralTops() && keysAt(whole, ["areas", code, ...path]) !== undefined ? [ofArea, path] : [path];
  };
  const holders = isForAll && hasSeveralTops() ? [] : lineage(area);
  const declared = holders.map((holder) => keysAt(whole, ["areas", data.areas[holder].code]));
  const figures = Object.fromEntries(data.indicators.map(({ key }, indicator) => [key, valueAt(indicator, area, scenario, 0)]));
  return {
    name,
    code,
    places,
    own: (...path) => keysAt(scenarioKeys(), places(...path)[0]),
    inEffect: (...path) => [...declared, whole].map((keys) => keysAt(keys, path)).find((value) => value !== undefined),
    atBase: (key) => figures[key] ?? 0,
  };
}

/**
 * @param {Scope} scope
 * @param {Keys} project
 * @param {[path: string[], value: Keys][]} settings Null goes back to what is inherited.
 * @returns {Change}
 */
function changeInScope({ name, places }, project, settings) {
  const scenario = structuredClone(keysAt(project, ["scenarios", name]) ?? {});
  /** @type {(keys: Keys, path: string[], value: Keys) => void} Keys that then hold nothing go too. */
  const set = (keys, [key, ...rest], value) => {
    if (rest.length) set((keys[key] ??= {}), rest, value);
    else keys[key] = value;
    if (keys[key] === null || (rest.length && !Object.keys(keys[key]).length)) delete keys[key];
  };
  for (const [path, value] of settings) places(...path).forEach((place, nth) => set(scenario, place, nth ? null : value));
  return { path: ["scenarios", name], value: scenario };
}

/**
 * @param {Scope} scope
 * @param {[path: string[], value: Keys][]} settings
 * @param {string} [gesture]
 */
function setInScope(scope, settings, gesture) {
  edit((project) => [changeInScope(scope, project, settings)], gesture);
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
