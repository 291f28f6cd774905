// Inputs, messages and the dialog. An input's id lets it keep the focus when it is drawn anew.

/** @typedef {[value: string, label: string]} Choice */

/**
 * @param {string} label
 * @param {Child[]} content
 * @returns {HTMLElement}
 */
function field(label, ...content) {
  return html("label", { class: "field" }, html("span", {}, label), content);
}

/**
 * @param {Attributes} attributes
 * @returns {HTMLInputElement}
 */
function input(attributes) {
  return /** @type {HTMLInputElement} */ (html("input", attributes));
}

/**
 * @param {Attributes} attributes
 * @param {Choice[]} choices
 * @param {string} chosen It is listed even if it is not among them.
 * @param {(value: string) => void} onChoice
 * @param {() => Choice[]} [more] A long list, which is only made when it is wanted.
 * @returns {HTMLSelectElement}
 */
function select(attributes, choices, chosen, onChoice, more) {
  /** @type {(choice: Choice) => HTMLElement} */
  const option = ([value, label]) => html("option", { value }, label);
  const listed = choices.some(([value]) => value === chosen) ? choices : [...choices, /** @type {Choice} */ ([chosen, chosen])];
  const element = /** @type {HTMLSelectElement} */ (html("select", attributes, listed.map(option)));
  element.value = chosen;
  element.addEventListener("change", () => onChoice(element.value));
  const fill = () => {
    for (const choice of more?.() ?? []) if (!listed.some(([value]) => value === choice[0])) element.append(option(choice));
    more = undefined;
  };
  for (const event of ["focus", "pointerdown"]) element.addEventListener(event, fill);
  return element;
}

/**
 * @param {number} first
 * @param {number} last
 * @returns {Choice[]}
 */
function yearChoices(first, last) {
  return Array.from({ length: last - first + 1 }, (_, index) => [String(first + index), String(first + index)]);
}

/**
 * @param {string} id
 * @param {string} label
 * @param {boolean} isChecked
 * @param {(isChecked: boolean) => void} onChange
 * @returns {HTMLElement}
 */
function checkbox(id, label, isChecked, onChange) {
  const box = input({ id, type: "checkbox" });
  box.checked = isChecked;
  box.addEventListener("change", () => onChange(box.checked));
  return html("label", { class: "check" }, box, label);
}

/**
 * @param {HTMLElement} element
 * @param {boolean} isEnabled
 * @returns {HTMLElement}
 */
function enabled(element, isEnabled) {
  element.toggleAttribute("disabled", !isEnabled);
  return element;
}

/** @type {[RegExp, AppWord][]} Where the library's help names a key, the app names the list that sets it. */
const ADVICE = [
  [/sum = /, "adviceSum"], [/fixed = \{ year/, "adviceYear"], [/columns = /, "adviceColumn"], [/labels = /, "adviceLabel"],
  [/`sheet`/, "adviceSheet"], [/decimal = /, "adviceDecimal"], [/dash = /, "adviceDash"], [/open_age = /, "adviceOpenAge"],
  [/--bases/, "adviceBacktest"],
];

/**
 * @param {Fault} fault
 * @returns {HTMLElement[]}
 */
function faultWords({ message, help }) {
  const advice = ADVICE.find(([key, words]) => (app.tab === "files" || words === "adviceBacktest") && key.test(help ?? ""));
  const sentence = (/** @type {string} */ words) => words.replace(/^[a-z]+ /, (first) => first[0].toUpperCase() + first.slice(1));
  return [html("p", {}, html("b", {}, sentence(message))), html("p", {}, advice ? text(advice[1]) : sentence(help ?? ""))];
}

/**
 * @param {Fault} fault
 * @returns {HTMLElement}
 */
function faultBox(fault) {
  const place = [fault.file, fault.line && text("line", fault.line)].filter(Boolean).join(", ");
  return html("div", { class: "fault" }, place ? html("p", { class: "small" }, place) : "", faultWords(fault));
}

/** @returns {HTMLDialogElement} */
function dialog() {
  return /** @type {HTMLDialogElement} */ (byId("dialog"));
}

/**
 * @param {string} title
 * @param {Child[]} content
 * @param {[label: string, action: () => void]} [confirm]
 */
function openDialog(title, content, confirm) {
  const buttons = [button(text("cancel"), () => dialog().close()), confirm ? html("button", { id: "confirm", class: "main" }, confirm[0]) : ""];
  const form = html("form", {}, html("h2", { id: "dialog-title" }, title), content, html("div", { class: "actions" }, buttons));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    dialog().close();
    confirm?.[1]();
  });
  dialog().replaceChildren(form);
  dialog().showModal();
}

/**
 * A button with a line of explanation.
 * @param {string} label
 * @param {Child} detail
 * @param {() => void} action
 * @param {Attributes} attributes
 * @returns {HTMLElement}
 */
function choiceButton(label, detail, action, attributes = {}) {
  return filled(button(label, action, attributes), {}, [html("span", {}, detail)]);
}
