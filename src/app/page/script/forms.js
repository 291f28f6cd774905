// Forms made from the project file's schema, so that every key can be reached.

/** @typedef {{element: HTMLElement, read: () => Keys}} Form It reads as undefined while it is empty. */

/**
 * @param {Keys} schema
 * @returns {Keys} With what it refers to.
 */
function resolved(schema) {
  if (!schema.$ref) return schema;
  const { $ref, ...own } = schema;
  // A code is text, whether or not it looks like a number.
  return $ref.endsWith("/code") ? { ...own, type: "string" } : { ...resolved(given.schema.$defs[$ref.split("/").at(-1)]), ...own };
}

/**
 * @param {Keys} schema
 * @returns {Keys[]} The forms that a value may take, lists last.
 */
function formsOf(schema) {
  const whole = resolved(schema);
  const forms = whole.anyOf && !whole.type ? whole.anyOf.flatMap(formsOf) : [whole.anyOf?.[0].type === whole.type ? { ...whole.anyOf?.[0], ...whole } : whole];
  return forms.sort((/** @type {Keys} */ one, /** @type {Keys} */ other) => Number(one.type === "array") - Number(other.type === "array"));
}

/**
 * @param {string} title
 * @param {Keys} schema
 * @param {Keys} value
 * @param {(value: Keys) => void} onApply
 */
function openForm(title, schema, value, onApply) {
  const form = formOf(schema, value, title);
  openDialog(title, [form.element], [text("apply"), () => onApply(form.read() ?? null)]);
}

/**
 * @param {Keys} schema
 * @param {Keys} value
 * @param {string} label For those who cannot see what it stands under.
 * @returns {Form}
 */
function formOf(schema, value, label) {
  const [only, ...others] = formsOf(schema);
  if (others.length) return eitherForm([only, ...others], value, label);
  if (only.oneOf) return modelForm(only.oneOf, value);
  if (only.properties) return keysForm(only, value);
  if (only.type === "object") return entriesForm(only.additionalProperties, value);
  return only.type === "array" ? listForm(only.items, value, label) : plainForm(only, value, label);
}

/**
 * @param {Keys} schema
 * @param {Keys} value
 * @param {string} label
 * @returns {Form}
 */
function plainForm(schema, value, label) {
  const choices = schema.type === "boolean" ? [true, false] : schema.enum;
  if (choices) {
    /** @type {(choice: Keys) => string} */
    const name = (choice) => (typeof choice === "boolean" ? text(choice ? "yes" : "no") : keyWord(String(choice)));
    const unset = "default" in schema ? `(${name(schema.default)})` : text("notSet");
    const options = [["", unset], ...choices.map((/** @type {Keys} */ choice) => [JSON.stringify(choice), name(choice)])];
    const element = select({ "aria-label": label }, options, JSON.stringify(value) ?? "", () => {});
    return { element, read: () => (element.value ? JSON.parse(element.value) : undefined) };
  }
  const isNumber = schema.type !== "string";
  const limits = Object.entries({ min: schema.minimum, max: schema.maximum, placeholder: schema.default }).filter(([, limit]) => limit !== undefined);
  const element = input({ type: isNumber ? "number" : "text", step: schema.type === "integer" ? 1 : "any", "aria-label": label, ...Object.fromEntries(limits) });
  if (!isNumber) element.setAttribute("list", "known-files");
  element.value = String(value ?? "");
  const read = () => (element.value === String(value) ? value : isNumber ? element.valueAsNumber : element.value);
  return { element, read: () => (element.value === "" ? undefined : read()) };
}

/**
 * @param {Keys[]} forms
 * @param {Keys} value
 * @param {string} label
 * @returns {Form}
 */
function eitherForm(forms, value, label) {
  /** @type {Record<string, AppWord>} */
  const names = { string: "asText", integer: "asNumber", number: "asNumber", object: "asKeys", array: "asList" };
  const type = Array.isArray(value) ? "array" : typeof value;
  const first = Math.max(0, forms.findIndex((form) => names[form.type] === names[type]));
  let form = formOf(forms[first], value, label);
  /** @type {Choice[]} */
  const choices = forms.map((form, index) => [String(index), text(names[form.type])]);
  const chooser = select({ class: "form-choice", "aria-label": text("formOf", label) }, choices, String(first), (index) => {
    const next = formOf(forms[Number(index)], Number(index) === first ? value : undefined, label);
    form.element.replaceWith(next.element);
    form = next;
  });
  return { element: html("div", { class: "field" }, chooser, form.element), read: () => form.read() };
}

/**
 * @param {Keys[]} models
 * @param {Keys} value
 * @returns {Form}
 */
function modelForm(models, value) {
  const holder = html("div", { class: "keys" });
  /** @type {Form | null} */
  let form = null;
  /** @type {(name: string) => void} */
  const show = (name) => {
    const model = models.find((model) => model.properties.model.const === name);
    const properties = without(model?.properties, "model");
    form = model ? keysForm({ ...model, properties }, name === value?.model ? without(value, "model") : undefined) : null;
    holder.replaceChildren(...(form ? [description(model), form.element] : []));
  };
  /** @type {Choice[]} */
  const choices = models.map(({ properties }) => [properties.model.const, keyWord(properties.model.const)]);
  const chooser = select({ name: "model" }, [["", text("inherited")], ...choices], value?.model ?? "", show);
  show(chooser.value);
  const element = html("div", { class: "keys" }, field(keyWord("model"), chooser), holder);
  return { element, read: () => (chooser.value ? { model: chooser.value, ...form?.read() } : undefined) };
}

/**
 * The schema explains its keys in English only.
 * @param {Keys} schema
 * @returns {Child}
 */
function description(schema) {
  const words = state.language === "en" && resolved(schema).description;
  return words ? html("span", { class: "muted small" }, words) : "";
}

/**
 * @param {Keys} keys
 * @param {string} key
 * @returns {Keys}
 */
function without(keys, key) {
  return Object.fromEntries(Object.entries(keys ?? {}).filter(([own]) => own !== key));
}

/**
 * @param {[string, Keys][]} pairs
 * @returns {Keys}
 */
function keysOrNothing(pairs) {
  const set = pairs.filter(([, value]) => value !== undefined);
  return set.length ? Object.fromEntries(set) : undefined;
}

/**
 * @param {Keys} schema
 * @param {Keys} value Keys that the schema lacks are kept.
 * @returns {Form}
 */
function keysForm(schema, value) {
  const parts = Object.entries(schema.properties).map(([key, inner]) => ({ key, ...keyForm(key, inner, value?.[key], schema.required?.includes(key)) }));
  const read = () => keysOrNothing(Object.entries({ ...value, ...Object.fromEntries(parts.map(({ key, read }) => [key, read()])) }));
  return { element: html("div", { class: "keys" }, parts.map(({ element }) => element)), read };
}

/**
 * What holds further keys is folded, and made only once it is opened. Until then it stays as it was.
 * @param {string} key
 * @param {Keys} schema
 * @param {Keys} value
 * @param {boolean} isRequired
 * @returns {Form}
 */
function keyForm(key, schema, value, isRequired) {
  const [simplest] = formsOf(schema);
  const label = `${keyWord(key)}${isRequired ? " *" : ""}`;
  if (isRequired || !(simplest.oneOf || ["object", "array"].includes(simplest.type))) {
    const { element, read } = formOf(schema, value, keyWord(key));
    element.setAttribute("name", key);
    return { element: html("div", { class: "field" }, html("span", {}, label), element, description(schema)), read };
  }
  /** @type {Form | null} */
  let form = null;
  const element = html("details", {}, html("summary", {}, value === undefined ? label : html("b", {}, label)));
  element.addEventListener("toggle", () => {
    if (form) return;
    form = formOf(schema, value, keyWord(key));
    element.append(description(schema), form.element);
  });
  return { element, read: () => (form ? form.read() : value) };
}

/**
 * Items that can be added and taken away.
 * @param {Keys[]} values
 * @param {(value: Keys) => Form} itemForm
 * @returns {{element: HTMLElement, read: () => Keys[]}}
 */
function growingForm(values, itemForm) {
  /** @type {Set<Form>} */
  const items = new Set();
  /** @type {(value: Keys) => HTMLElement} */
  const row = (value) => {
    const item = itemForm(value);
    const remove = () => {
      items.delete(item);
      element.remove();
      more.focus();
    };
    const element = html("div", { class: "item" }, html("div", { class: "field" }, item.element), button("×", remove, { "aria-label": text("remove") }));
    items.add(item);
    return element;
  };
  const more = button(text("add"), () => more.before(row(undefined)), { class: "add" });
  return { element: html("div", { class: "keys" }, values.map(row), more), read: () => [...items].map(({ read }) => read()) };
}

/**
 * @param {Keys} schema Of an item.
 * @param {Keys[] | undefined} value An empty list is kept, since it takes an inherited one away.
 * @param {string} label
 * @returns {Form}
 */
function listForm(schema, value, label) {
  const { element, read } = growingForm(value ?? [], (item) => formOf(schema, item, label));
  const items = () => read().filter((item) => item !== undefined);
  return { element, read: () => (items().length || value ? items() : undefined) };
}

/**
 * Keys that the user names, such as years.
 * @param {Keys} schema Of a value.
 * @param {Keys} value
 * @returns {Form}
 */
function entriesForm(schema, value) {
  const { element, read } = growingForm(Object.entries(value ?? {}), ([key, own] = ["", undefined]) => {
    const [name, form] = [input({ type: "text", value: key, required: "", placeholder: text("entryKey"), "aria-label": text("entryKey") }), formOf(schema, own, word("value"))];
    return { element: html("div", { class: "field" }, name, form.element), read: () => [name.value, form.read()] };
  });
  return { element, read: () => keysOrNothing(read()) };
}
