// A table's labels, with lists that say and set what each means, and which rows count.

/** Of a column that may be a further variable, such as citizenship. */
const MOST_FILTER_LABELS = 40;
/** A preview has no more of one column. */
const MOST_LABELS = 150;

/** @type {Map<string, boolean>} The lists that the user has opened or closed. */
const openLists = new Map();

/**
 * @param {Role} role
 * @param {TablePreview} preview
 * @returns {Choice[]}
 */
function meaningsOf(role, { areas }) {
  /** @type {(words: AppWord[]) => Choice[]} */
  const worded = (words) => words.map((word) => [word, text(word)]);
  const fives = Array.from({ length: 21 }, (_, index) => 5 * index);
  const ages = [...fives.map((age) => `${age}-${age + 4}`), ...fives.slice(1).map((age) => `${age}+`), "1-4", "0-14", "15-64", ...Array.from({ length: 101 }, (_, age) => String(age))];
  /** @type {Record<Role, () => Choice[]>} */
  const lists = {
    area: () => areas.map(([code, name]) => [code, code === name ? name : `${name} (${code})`]),
    year: () => yearChoices(1950, new Date().getFullYear() + 1).reverse(),
    sex: () => worded(["m", "f"]),
    age: () => ages.map((ages) => [ages, ages.replace("-", "–")]),
    flow: () => worded(["in", "out", "net"]),
  };
  return [...worded(["total", "skip"]), ...lists[role]()];
}

/**
 * @param {Role} role
 * @param {Figure | null} figure
 * @returns {string}
 */
function meaningOf(role, figure) {
  if (!figure) return text("skip");
  const meanings = { area: figure.area ?? "…", year: figure.year, sex: figure.sex && text(figure.sex), age: figure.age, flow: text(figure.flow) };
  return (role === "age" ? meanings.age?.replace("-", "–") : meanings[role]) ?? text("total");
}

/**
 * @param {Entry} entry
 * @param {TablePreview} preview
 * @param {Role} role
 * @returns {HTMLElement[]} Empty if the table has no such labels.
 */
function labelList(entry, preview, role) {
  const all = preview.columns.flatMap(({ labels, readAs }) => labels.filter((label) => label.role === role).map((label) => ({ ...label, isTitle: readAs === "value" })));
  const labels = [...new Map(all.map((label) => [label.text, label])).values()];
  /** @type {(label: {figure: Figure | null, isTitle: boolean}) => boolean} An error may have stopped the reading before it. */
  const isLeftOut = ({ figure, isTitle }) => !figure && !isTitle && !preview.faults.length;
  /** @type {(count: number) => string} */
  const counted = (count) => `${count}${count >= MOST_LABELS ? "+" : ""}`;
  const choosers = labels.map(({ text: label, figure, isTitle }, index) => {
    const target = keysAt(entry.keys, ["labels", role, label]);
    const found = target !== undefined || (!figure && !isLeftOut({ figure, isTitle })) ? text("automatic") : meaningOf(role, figure);
    /** @type {(target: string) => void} */
    const choose = (target) => changeEntry(entry, (keys) => (keys.labels = { ...keys.labels, [role]: { ...keys.labels?.[role], [label]: target || undefined } }));
    const chosen = target === undefined ? [] : meaningsOf(role, preview).filter(([value]) => value === String(target));
    const chooser = select({ id: `label-${role}-${index}` }, [["", found], ...chosen], String(target ?? ""), choose, () => meaningsOf(role, preview));
    return html("label", isLeftOut({ figure, isTitle }) && !target ? { class: "bad" } : {}, html("span", {}, label), chooser);
  });
  const leftOut = labels.filter(isLeftOut).length;
  const title = text("labelsOf", keyWord(role), counted(labels.length)) + (leftOut ? text("labelsLeftOut", counted(leftOut)) : "");
  const summary = html("summary", { id: `labels-${role}` }, title);
  const list = /** @type {HTMLDetailsElement} */ (html("details", {}, summary, html("div", { class: "labels" }, choosers)));
  list.open = openLists.get(role) ?? (labels.length <= 6 || preview.faults.some(({ help }) => help?.includes(`labels = { ${role}`)));
  summary.addEventListener("click", () => openLists.set(role, !list.open));
  return labels.length ? [list] : [];
}

/**
 * @param {Entry} entry
 * @param {TablePreview} preview
 * @returns {HTMLElement[]}
 */
function labelLists(entry, preview) {
  const lists = /** @type {const} */ (["sex", "age", "year", "flow", "area"]).flatMap((role) => labelList(entry, preview, role));
  return lists.length ? [block(text("labels"), lists)] : [];
}

/**
 * @param {Entry} entry
 * @param {TablePreview} preview
 * @returns {HTMLElement}
 */
function rowFilters(entry, { columns, rowCount }) {
  /** @type {(labels: Label[]) => boolean} */
  const isCategorical = (labels) => 2 * labels.length <= rowCount;
  const filters = columns.flatMap(({ name, readAs, labels }, position) => {
    const kept = keysAt(entry.keys, ["filter", name]);
    const isVariable = !readAs && labels.length > 1 && labels.length <= MOST_FILTER_LABELS && isCategorical(labels);
    /** @type {Choice[]} */
    const choices = labels.map((label) => [label.text, label.text]);
    /** @type {(label: string) => void} */
    const choose = (label) => changeEntry(entry, (keys) => (keys.filter = { ...keys.filter, [name]: label || undefined }));
    const chooser = select({ id: `filter-${position}` }, [["", text("anything")], ...choices], listOf(kept).join(", "), choose);
    return isVariable || kept !== undefined ? [field(text("onlyRows", name), chooser)] : [];
  });
  return html("div", { class: "row filters" }, filters);
}
