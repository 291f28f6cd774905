// A boundary file's fields, and matching its shapes by hand.

const MOST_UNSHAPED = 200;

/**
 * @typedef {object} ShapePreview
 * @property {string[]} fields
 * @property {string | null} key
 * @property {{cells: string[], area: string | null}[]} features The first few.
 * @property {number} featureCount
 * @property {string[][]} unmatched The cells of those without an area.
 * @property {Choice[]} unshaped The codes and names of the areas without a shape.
 * @property {Choice[]} areas Those of all.
 */

/**
 * @param {Entry} entry
 * @param {ShapePreview} preview
 * @returns {HTMLElement[]}
 */
function shapeSettings(entry, { fields, key }) {
  const found = key && !entry.keys.key ? `${key} (${text("automatic")})` : text("automatic");
  /** @type {Choice[]} */
  const choices = fields.map((name) => [name, name]);
  const crs = input({ id: "crs", type: "text", value: entry.keys.crs ?? "", placeholder: text("automatic"), size: 12 });
  crs.addEventListener("change", () => changeEntry(entry, (keys) => (keys.crs = crs.value.trim() || undefined)));
  return [
    field(text("keyField"), select({ id: "key" }, [["", found], ...choices], entry.keys.key ?? "", (name) => changeEntry(entry, (keys) => (keys.key = name || undefined)))),
    field(`${keyWord("crs")} (EPSG:…)`, crs),
    checkbox("match-names", text("matchNames"), Boolean(entry.keys.match_names), (isSet) => changeEntry(entry, (keys) => (keys.match_names = isSet || undefined))),
  ];
}

/**
 * @param {Entry} entry
 * @param {ShapePreview} preview
 * @returns {HTMLElement[]} A list of shapes for each area that has none, or got its own by hand.
 */
function shapeChoosers(entry, { fields, key, unmatched, unshaped, areas }) {
  const column = fields.indexOf(key ?? "");
  /** @type {(cells: string[]) => Choice} */
  const shape = (cells) => [cells[column], [...new Set([cells[column], ...cells.filter((cell) => /\p{Ll}/u.test(cell))])].slice(0, 3).join(" · ")];
  const free = () => (column < 0 ? [] : unmatched.filter((cells) => cells[column]).map(shape));
  /** @type {(code: string, own: string) => HTMLElement} */
  const chooser = (code, own) => {
    /** @type {(label: string) => void} */
    const choose = (label) =>
      changeEntry(entry, (keys) => {
        // A label means nothing under another field.
        keys.key ??= key;
        keys.labels = { ...without(keys.labels, own), ...(label ? { [label]: code } : {}) };
      });
    const name = areas.find(([known]) => known === code)?.[1] ?? code;
    return html("label", {}, html("span", {}, name === code ? name : `${name} (${code})`), select({ id: `shape-of-${code}` }, [["", text("noShape")]], own, choose, free));
  };
  const byHand = Object.entries(entry.keys.labels ?? {}).map(([label, code]) => chooser(String(code), label));
  const lacking = unshaped.slice(0, MOST_UNSHAPED).map(([code]) => chooser(code, ""));
  const more = unshaped.length > MOST_UNSHAPED ? html("p", { class: "muted" }, text("andMore", unshaped.length - MOST_UNSHAPED)) : "";
  return [
    ...(lacking.length ? [block(text("areasWithoutShape"), html("p", { class: "muted" }, text("chooseShape")), html("div", { id: "unshaped", class: "labels" }, lacking), more)] : []),
    ...(byHand.length ? [block(text("byHand"), html("div", { class: "labels" }, byHand))] : []),
  ];
}

/**
 * @param {Entry} entry
 * @param {ShapePreview} preview
 * @returns {Child[]}
 */
function shapePreview(entry, preview) {
  const { fields, features, featureCount, unmatched, unshaped } = preview;
  const rows = features.map(({ cells, area }) => html("tr", {}, html("td", { class: "meaning" }, area ?? "–"), cells.map((cell) => html("td", { title: cell }, cell))));
  const head = html("thead", {}, html("tr", {}, [word("area"), ...fields].map((title) => html("th", { scope: "col" }, title))));
  return [
    tiles([[text("shapes"), formatNumber(featureCount)], [text("areasWithoutShape"), formatNumber(unshaped.length)], [text("shapesWithoutArea"), formatNumber(unmatched.length)]]),
    ...faultsOf(entry).map(faultBox),
    ...shapeChoosers(entry, preview),
    block(text("firstRows", formatNumber(featureCount)), html("div", { id: "sheet-rows", class: "scroll sheet", tabindex: 0 }, html("table", {}, head, html("tbody", {}, rows)))),
  ];
}

/**
 * @param {string} id
 * @returns {HTMLElement[]} Empty unless a new project's areas would be left out for lack of a shape.
 */
function unshapedSwitch(id) {
  const { lacksUnshaped, keepsUnshaped = false, guesses } = app.status.project ?? {};
  return guesses && (lacksUnshaped || keepsUnshaped) ? [checkbox(id, text("keepUnshaped"), keepsUnshaped, (keep) => command("keep_unshaped", { keep }))] : [];
}
