// The files that a project names, and changing how they are read.

/** @typedef {{kind: string, position: number, keys: Keys}} Entry An unused file has no kind. */

/** The keys of `[data]` that name files, and `boundaries`. */
const KINDS = [
  "population", "births", "deaths", "migration", "boundaries", "areas", "fertility_rates", "life_table", "life_expectancy",
  "exposure", "changes", "dwellings", "completions", "households", "institutions", "jobs", "headship", "activity",
  "production", "consumption",
];
const KINDS_WITHOUT_FIGURES = ["", "boundaries", "areas", "changes"];

/** @type {Entry | null} */
let chosenEntry = null;

/** @type {Map<string, Set<string>>} By project file, so that a file that is taken out can be put back. */
const knownFiles = new Map();

/**
 * @param {string} kind
 * @returns {string[]}
 */
function pathOfKind(kind) {
  return kind === "boundaries" ? [kind] : ["data", kind];
}

/**
 * @param {Keys} keys
 * @param {string[]} path
 * @returns {Keys}
 */
function keysAt(keys, path) {
  return path.reduce((keys, key) => (keys && Object.hasOwn(keys, key) ? keys[key] : undefined), keys);
}

/**
 * @param {Keys} value One, or a list.
 * @returns {Keys[]}
 */
function listOf(value) {
  return value === undefined || value === null ? [] : [value].flat();
}

/**
 * @param {Keys} item A path, or keys.
 * @returns {Keys}
 */
function asKeys(item) {
  return typeof item === "string" ? { path: item } : item;
}

/** @returns {Entry[]} */
function allEntries() {
  const { keys, file = "", offered = [] } = app.status.project ?? {};
  const named = KINDS.flatMap((kind) => listOf(keysAt(keys, pathOfKind(kind))).map((item, position) => ({ kind, position, keys: asKeys(item) })));
  const paths = named.map(({ keys }) => keys.path).filter((path) => typeof path === "string");
  const known = new Set([...(knownFiles.get(file) ?? []), ...offered, ...paths]);
  knownFiles.set(file, known);
  return [...named, ...[...known].filter((path) => !paths.includes(path)).map((path) => ({ kind: "", position: 0, keys: { path } }))];
}

/** @returns {Entry | null} As the project has it now. */
function shownEntry() {
  const all = allEntries();
  const ofFile = all.filter(({ keys }) => keys.path === chosenEntry?.keys.path);
  const ofKind = ofFile.filter(({ kind }) => kind === chosenEntry?.kind);
  return ofKind.find(({ position }) => position === chosenEntry?.position) ?? ofKind[0] ?? ofFile[0] ?? all.find((entry) => faultsOf(entry).length) ?? all[0] ?? null;
}

/**
 * @param {Entry} entry
 * @returns {Fault[]}
 */
function faultsOf({ keys }) {
  return (app.status.project?.faults ?? []).filter(({ file }) => file?.startsWith(keys.path));
}

/**
 * @param {Keys} project
 * @param {string} kind
 * @param {(items: Keys[]) => Keys[]} change
 * @returns {Change}
 */
function changeOfKind(project, kind, change) {
  const before = keysAt(project, pathOfKind(kind));
  const items = change(listOf(before));
  const staysAlone = items.length === 1 && before !== undefined && !Array.isArray(before);
  return { path: pathOfKind(kind), value: staysAlone ? items[0] : items.length ? items : null };
}

/**
 * @param {Entry} entry
 * @param {(keys: Keys) => void} change It may leave keys empty or undefined, to take them away.
 */
function changeEntry({ kind, position }, change) {
  /** @type {(keys: Keys) => Keys} */
  const pruned = (keys) => {
    if (Array.isArray(keys)) return keys.length ? keys : undefined;
    return typeof keys === "object" ? keysOrNothing(Object.entries(keys).map(([key, value]) => [key, pruned(value)])) : keys;
  };
  /** @type {(item: Keys) => Keys} */
  const changed = (item) => {
    const keys = structuredClone(asKeys(item));
    change(keys);
    return pruned(keys) ?? {};
  };
  edit((project) => [changeOfKind(project, kind, (items) => items.map((item, index) => (index === position ? changed(item) : item)))]);
}

/**
 * @param {Entry} entry
 * @param {string} kind
 * @param {"instead" | "too"} how
 */
function useEntryAs(entry, kind, how) {
  const { path, sheet, header } = entry.keys;
  const fresh = KINDS_WITHOUT_FIGURES.includes(kind) ? { path } : { path, sheet, header, other_areas: "skip" };
  const keepsKeys = how === "instead" && ![kind, entry.kind].some((it) => KINDS_WITHOUT_FIGURES.includes(it));
  chosenEntry = { ...entry, kind, position: listOf(keysAt(app.status.project?.keys, pathOfKind(kind))).length };
  edit((project) => [
    ...(entry.kind && how === "instead" ? [changeOfKind(project, entry.kind, (items) => items.filter((_, index) => index !== entry.position))] : []),
    ...(kind ? [changeOfKind(project, kind, (items) => [...items, keepsKeys ? entry.keys : fresh])] : []),
  ]);
}
