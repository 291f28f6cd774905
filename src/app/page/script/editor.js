// Beside the map: copying a scenario, and changing it.

/** @type {Set<string>} Scenarios that extend none, and that the user has asked to change all the same. */
const unlocked = new Set();

const MOST_CAUTIONS = 2;

/** What the editor was last drawn for. */
let editorKey = "";

function openCopyDialog() {
  const { scenarios } = data.run;
  const from = scenarios[state.scenario];
  const stem = text("suggestedName");
  const free = [stem, ...scenarios.map((_, index) => `${stem} ${index + 2}`)].find((name) => !scenarios.includes(name));
  const name = input({ id: "new-name", type: "text", required: "", maxlength: 60, value: free ?? "" });
  name.addEventListener("input", () => name.setCustomValidity(scenarios.includes(name.value.trim()) || !name.value.trim() ? text("nameTaken") : ""));
  const copy = () => {
    loaded.wanted = { scenario: name.value.trim(), minus: from };
    // A project that names no scenario has one all the same, which would go once another is named.
    edit((keys) => [
      ...(keysAt(keys, ["scenarios", from]) ? [] : [{ path: ["scenarios", from], value: {} }]),
      { path: ["scenarios", name.value.trim()], value: { extends: from } },
    ]);
  };
  openDialog(text("copyTitle", from), [field(text("copyName"), name)], [text("copy"), copy]);
  name.select();
}

/** @param {string} name */
function openScenarioForm(name) {
  const keys = keysAt(app.status.project?.keys, ["scenarios", name]);
  openForm(name, given.schema.$defs.scenario, keys, (value) => edit(() => [{ path: ["scenarios", name], value: value ?? {} }]));
}

/**
 * @param {string} name
 * @returns {HTMLElement[]}
 */
function scenarioButtons(name) {
  const all = Object.values(app.status.project?.keys?.scenarios ?? {});
  const remove = () => {
    loaded.wanted = { scenario: scenarioKeys().extends ?? "", minus: "" };
    edit(() => [{ path: ["scenarios", name], value: null }]);
  };
  return [
    button(text("copy"), openCopyDialog, { id: "copy", class: "quiet small" }),
    enabled(button(text("delete"), remove, { id: "delete", class: "quiet small" }), all.length > 1 && all.every((keys) => keys.extends !== name)),
  ];
}

/** @returns {Child[]} Links to the areas that the scenario itself says something of. */
function changedAreas() {
  const keys = scenarioKeys();
  const codes = new Set([...Object.keys(keys.areas ?? {}), ...listOf(keys.developments).map(({ area }) => area)].map(codeOf));
  const links = data.areas.flatMap(({ code }, area) => (codes.has(code) ? [", ", areaLink(area)] : []));
  return links.length ? [text("changedAreas"), ...links.slice(1, 40)] : [];
}

/** @returns {HTMLElement} */
function scopeBox() {
  const own = data.areas[state.area].name;
  const name = html("h3", {}, `${text("changesFor")}: ${isEverywhere() ? text("everywhere").toLowerCase() : own}`);
  const toggle = () => {
    isFirstAlone = isEverywhere();
    update({ area: 0 });
  };
  const widen = !isEverywhere() || hasSeveralTops() ? button(isEverywhere() ? text("only", own) : text("everywhere"), toggle, { id: "everywhere", class: "quiet small" }) : "";
  const { isPartial, parent } = data.areas[state.area];
  const words = isPartial && parent !== null ? text("isPartial", data.areas[parent].name) : isEverywhere() && data.areas.length > 1 && text("pickArea");
  const hint = words ? html("p", { class: "small" }, words) : "";
  return html("div", { id: "scope" }, html("div", { class: "heading" }, name, widen), hint);
}

/**
 * @param {string} name
 * @returns {Child[]}
 */
function lockedEditor(name) {
  const unlock = () => {
    unlocked.add(name);
    page.render();
  };
  const assumed = COMPONENTS.map((component, position) => {
    const words = say(data.phrases[data.sheets[state.area].assumptions[state.scenario][position]]);
    return html("div", { class: "levers" }, html("h3", {}, keyWord(component)), html("p", { class: "now" }, words));
  });
  return [
    html("h2", {}, `${word("scenario")} ${name}`),
    html("p", {}, text("whatIf")),
    html("p", {}, button(text("copyAndChange"), openCopyDialog, { id: "copy", class: "main" })),
    html("p", {}, button(text("changeItself"), unlock, { id: "unlock", class: "quiet small" })),
    ...assumed,
  ];
}

/**
 * @param {Scope} scope
 * @returns {Child[]}
 */
function openEditor(scope) {
  const from = scenarioKeys().extends;
  const isCatchment = state.area >= loaded.firstCatchment;
  return [
    html("div", { class: "heading" }, html("h2", {}, scope.name), html("span", { class: "buttons" }, scenarioButtons(scope.name))),
    from ? html("p", { class: "muted small" }, text("copyOf", from)) : "",
    scopeBox(),
    ...(isCatchment ? [html("p", {}, text("isCatchment"))] : [migrationLevers(scope), ...vitalLevers(scope), developmentGroup(scope)]),
    html("div", { id: "cautions", class: "now", "aria-live": "polite" }),
    html("div", { class: "levers" }, html("p", { id: "changed", class: "small" }), button(text("allKeys"), () => openScenarioForm(scope.name), { id: "scenario-settings", class: "quiet small" })),
  ];
}

/**
 * @param {Scope} scope
 * @returns {HTMLElement[]} What may keep a slider from having its effect: constraints, and the scenario's warnings.
 */
function cautions({ name }) {
  const codes = lineage(state.area).map((area) => data.areas[area].code);
  const isAbout = (/** @type {Warning} */ { area, message }) => message.en.startsWith(`scenario ${name}:`) && (area === null || codes.includes(area));
  const warnings = data.run.warnings.filter(isAbout).slice(0, MOST_CAUTIONS).map(({ message }) => say(message));
  const isConstrained = listOf(resolvedScenario().constraints).length > 0;
  return [...(isConstrained ? [text("constrained")] : []), ...warnings].map((words) => html("p", { class: "note" }, words));
}

function renderEditor() {
  const scope = currentScope();
  const isLocked = !scenarioKeys().extends && !unlocked.has(scope.name);
  const key = JSON.stringify([scope.name, scope.code, isEverywhere(), state.language, isLocked, loaded.since]);
  const isHeld = key === editorKey && (app.isSliding || app.tasks.some(({ gesture }) => gesture)) && document.getElementById("editor");
  editorKey = key;
  if (!isHeld) byId("side").replaceChildren(html("div", { id: "editor", class: "card" }, isLocked ? lockedEditor(scope.name) : openEditor(scope)));
  refreshLevers();
  document.getElementById("cautions")?.replaceChildren(...cautions(scope));
  document.getElementById("changed")?.replaceChildren(...changedAreas());
}
