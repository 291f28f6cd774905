// Building elements. Text only ever goes in as text, so no name can become markup.

/** @typedef {Record<string, string | number>} Attributes */
/** @typedef {Node | string} Child */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 * @returns {E}
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) element.append(child);
  return element;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 * @returns {HTMLElement}
 */
function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children.flat());
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 * @returns {SVGElement}
 */
function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children.flat());
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Draws anew, and gives the focus back to the element that takes the place of the one that had it.
 * @param {() => void} draw
 */
function keepingFocus(draw) {
  const before = document.activeElement;
  const [link, place] = [before?.getAttribute("data-link"), before?.parentElement?.closest("[id]")];
  draw();
  if (!before || before.isConnected) return;
  const heir = link ? place?.querySelector(`[data-link="${link}"]`) : document.getElementById(before.id);
  const fallback = place?.querySelector("[tabindex], button, input, select");
  /** @type {HTMLElement | null | undefined} */ (heir ?? fallback)?.focus({ preventScroll: true });
}

/**
 * @param {string} label
 * @param {() => void} action
 * @param {Attributes} attributes
 * @returns {HTMLElement}
 */
function button(label, action, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/**
 * @param {string} colour
 * @returns {HTMLElement}
 */
function swatch(colour) {
  return html("span", { class: "swatch", style: `background:${colour}` });
}

/**
 * @param {[colour: string, label: string][]} items
 * @returns {HTMLElement}
 */
function key(items) {
  return html("div", { class: "key" }, items.map(([colour, label]) => html("span", {}, swatch(colour), label)));
}

/**
 * The first cell of each row heads it.
 * @param {Child[]} header
 * @param {Child[][]} rows
 * @param {number} current The row to stand out.
 * @returns {HTMLElement}
 */
function table(header, rows, current = -1) {
  const body = rows.map(([first, ...rest], index) =>
    html("tr", index === current ? { class: "current" } : {}, html("th", { scope: "row" }, first), rest.map((cell) => html("td", {}, cell))),
  );
  const head = html("tr", {}, header.map((title) => html("th", { scope: "col" }, title)));
  return html("table", {}, html("thead", {}, head), html("tbody", {}, body));
}

/**
 * @param {string | null} text None hides the tooltip.
 * @param {number} x
 * @param {number} y
 */
function showTooltip(text, x = 0, y = 0) {
  const tooltip = byId("tooltip");
  tooltip.hidden = text === null;
  tooltip.textContent = text;
  tooltip.style.left = `${Math.max(4, Math.min(x + 14, innerWidth - tooltip.offsetWidth - 20))}px`;
  tooltip.style.top = `${Math.max(4, y - tooltip.offsetHeight - 10)}px`;
}
