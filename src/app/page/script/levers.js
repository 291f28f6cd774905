// Sliders, and their groups by component.

/** @typedef {{id: string, label: string, value: number, min: number, max: number, step: number}} Lever */

/** In the order of a sheet's assumptions. */
const COMPONENTS = ["fertility", "mortality", "migration"];

let gestures = 0;

/**
 * A slider, and a box for any other number. One drag, or one visit by keyboard, is one step to undo.
 * @param {Lever} lever
 * @param {(value: number, gesture: string) => void} onMove
 * @returns {HTMLElement}
 */
function slider({ id, label, value, min, max, step }, onMove) {
  const range = input({ id, type: "range", min: Math.min(min, value), max: Math.max(max, value), step, value });
  const box = input({ id: `${id}-number`, type: "number", step: "any", value: Number(value.toFixed(3)), "aria-label": label });
  let gesture = gestures++;
  for (const [element, other, event] of /** @type {const} */ ([[range, box, "input"], [box, range, "change"]])) {
    for (const start of ["pointerdown", "focus"]) element.addEventListener(start, () => (gesture = gestures++));
    element.addEventListener(event, () => {
      if (Number.isNaN(element.valueAsNumber)) return void (element.value = other.value);
      other.value = element.value;
      onMove(element.valueAsNumber, `${performance.timeOrigin} ${gesture}`);
    });
  }
  return html("div", { class: "lever" }, html("label", { for: id }, label), range, box);
}

/**
 * @param {number} size
 * @returns {{max: number, step: number}} Round limits for counts up to about this size.
 */
function roundRange(size) {
  const max = ticks(0, Math.max(size, 10), 1)[1];
  return { max, step: Math.max(1, 10 ** Math.floor(Math.log10(max / 100))) };
}

/**
 * @param {string} component
 * @returns {string[][]} Of all keys that change it.
 */
function pathsOf(component) {
  return [[component], ...(SHIFTS[component] ?? []).map(({ key }) => ["shift", key])];
}

/**
 * @param {Scope} scope
 * @param {string} component
 * @param {string} title
 * @param {Child[]} content
 * @returns {HTMLElement}
 */
function leverGroup(scope, component, title, content) {
  const openModel = () => openForm(`${title}: ${data.areas[state.area].name}`, given.schema.$defs[component], currentScope().own(component), (model) => setModel(scope, component, model));
  const buttons = [
    button(text("reset"), () => setInScope(scope, pathsOf(component).map((path) => [path, null])), { id: `reset-${component}`, class: "quiet small" }),
    button(text("otherModel"), openModel, { id: `model-${component}`, class: "quiet small" }),
  ];
  const heading = html("div", { class: "heading" }, html("h3", {}, title), html("span", {}, buttons));
  return html("div", { id: `levers-${component}`, class: "levers", role: "group", "aria-label": title }, heading, content, html("p", { class: "now" }));
}

/** What must follow a slider without its being drawn anew. */
function refreshLevers() {
  const { own } = currentScope();
  COMPONENTS.forEach((component, position) => {
    const now = document.querySelector(`#levers-${component} > .now`);
    if (!now) return;
    now.textContent = say(data.phrases[data.sheets[state.area].assumptions[state.scenario][position]]);
    byId(`reset-${component}`).hidden = pathsOf(component).every((path) => own(...path) === undefined);
  });
  refreshShifts();
}
