// A table's first rows, with lists that say and set how it is read.

/** @typedef {{area: string | null, year: string, sex: "m" | "f" | null, age: string | null, flow: "in" | "out" | "net", value: number}} Figure */
/** @typedef {"area" | "year" | "sex" | "age" | "flow"} Role */
/** @typedef {{role: Role | null, text: string, figure: Figure | null}} Label */
/** @typedef {{name: string, readAs: Role | "value" | "sum" | null, labels: Label[]}} SheetColumn */
/** @typedef {{line: number, isHeader: boolean, cells: string[], figure: Figure | null, figures: number}} SheetRow */
/**
 * @typedef {object} TablePreview
 * @property {string[]} sheets
 * @property {string} shown What faults call the sheet.
 * @property {boolean} isPublishers
 * @property {SheetColumn[]} columns
 * @property {SheetRow[]} rows
 * @property {number} rowCount
 * @property {Phrase | null} date
 * @property {{years: string, latest: string, total: number | null, areas: number} | null} summary
 * @property {Fault[]} faults
 * @property {Warning[]} warnings
 * @property {Choice[]} areas The project's codes and names.
 */

/**
 * @param {[label: string, value: string][]} items
 * @returns {HTMLElement}
 */
function tiles(items) {
  return html("div", { class: "tiles" }, items.map(([label, value]) => html("div", {}, html("span", { class: "muted small" }, label), html("b", {}, value))));
}

/**
 * @param {Entry} entry
 * @param {TablePreview} preview
 * @returns {HTMLElement[]} What holds for the whole table.
 */
function tableSettings(entry, { sheets, rows, isPublishers, faults }) {
  /** @type {(id: string, label: AppWord, value: Keys, choices: Choice[], set: (keys: Keys, value: string | undefined) => void) => HTMLElement} */
  const setting = (id, label, value, choices, set) =>
    field(text(label), select({ id }, [["", text("automatic")], ...choices], String(value ?? ""), (value) => changeEntry(entry, (keys) => set(keys, value || undefined))));
  const { keys, kind } = entry;
  const hasFigures = !KINDS_WITHOUT_FIGURES.includes(kind) && !isPublishers;
  /** @type {Choice[]} */
  const lines = rows.slice(0, 20).map(({ line }) => [String(line), text("line", line)]);
  const thisYear = new Date().getFullYear();
  /** @type {(key: string) => boolean} Few tables need these, so they are only shown once a fault asks for them. */
  const isWanted = (key) => key in keys || [...faults, ...faultsOf(entry)].some(({ help }) => help?.includes(`${key} = `));
  return [
    sheets.length > 1 && kind && setting("sheet", "sheet", keys.sheet, sheets.map((name) => [name, name]), (keys, sheet) => (keys.sheet = sheet)),
    hasFigures && setting("header", "headerLine", keys.header, lines, (keys, line) => (keys.header = line && Number(line))),
    hasFigures && setting("one-year", "oneYear", keys.fixed?.year, yearChoices(1980, thisYear + 1).reverse(), (keys, year) => (keys.fixed = { ...keys.fixed, year: year && Number(year) })),
    kind === "population" && setting("day", "countedOn", keys.date, [["01-01", text("january")], ["07-01", text("july")], ["12-31", text("december")]], (keys, date) => (keys.date = date)),
    hasFigures && setting("unit", "unit", keys.unit, [["1", text("people")], ["1000", text("thousands")]], (keys, unit) => (keys.unit = unit && Number(unit))),
    isWanted("decimal") && setting("decimal", "decimalMark", keys.decimal, [[".", text("point")], [",", text("comma")]], (keys, mark) => (keys.decimal = mark)),
    isWanted("dash") && setting("dash", "dashMeans", keys.dash, [["zero", keyWord("zero")], ["missing", keyWord("missing")]], (keys, dash) => (keys.dash = dash)),
    isWanted("open_age") && setting("open-age", "openAge", keys.open_age, yearChoices(60, 110), (keys, age) => (keys.open_age = age && Number(age))),
  ].filter((element) => element instanceof HTMLElement);
}

/**
 * @param {Entry} entry
 * @param {SheetColumn} column
 * @param {number} position
 * @returns {HTMLElement}
 */
function columnChooser(entry, { name, readAs }, position) {
  /** @type {AppWord[]} */
  const uses = ["area", "year", "sex", "age", "value", "m", "f", ...(entry.kind === "migration" ? /** @type {const} */ (["flow", "in", "out", "net"]) : []), "sum"];
  const named = Object.keys(entry.keys.columns ?? {}).find((use) => String(entry.keys.columns[use]) === name) ?? (listOf(entry.keys.sum).includes(name) ? "sum" : null);
  /** @type {Choice[]} */
  const choices = uses.map((use) => [use, text(use)]);
  if (named || !readAs) choices.unshift(["", text(named ? "automatic" : "notRead")]);
  /** @type {(use: string) => void} */
  const choose = (use) =>
    changeEntry(entry, (keys) => {
      keys.columns = Object.fromEntries(Object.entries(keys.columns ?? {}).filter(([, column]) => String(column) !== name));
      keys.sum = [...listOf(keys.sum).filter((column) => column !== name), ...(use === "sum" ? [name] : [])];
      if (use && use !== "sum") [keys.columns[use], keys.fixed] = [name, without(keys.fixed, use)];
    });
  const chooser = select({ id: `column-${position}`, "aria-label": text("columnIs", name) }, choices, named ?? readAs ?? "", choose);
  return html("th", named || readAs ? { class: "read" } : {}, chooser);
}

/**
 * @param {Entry} entry
 * @param {SheetRow} row
 * @returns {string}
 */
function rowMeaning({ kind }, { figure, figures }) {
  if (!figure) return "";
  const { area, year, sex, age, flow, value } = figure;
  const labels = [area, year, sex && text(sex), age?.replace("-", "–"), kind === "migration" && text(flow)].filter(Boolean);
  return `${labels.join(" · ")}: ${formatNumber(value)} ${figures > 1 ? text("andMore", figures - 1) : ""}`;
}

/**
 * @param {string} cell
 * @returns {string} Without the exponent that a workbook's numbers come with.
 */
function plainCell(cell) {
  return /^-?\d(\.\d+)?e-?\d{1,2}$/.test(cell) ? String(Number(Number(cell).toPrecision(10))) : cell;
}

/**
 * @param {Entry} entry
 * @param {TablePreview} preview
 * @param {Fault[]} faults Of the sheet that is shown.
 * @returns {HTMLElement}
 */
function sheetTable(entry, { columns, rows, isPublishers }, faults) {
  const hasFigures = !KINDS_WITHOUT_FIGURES.includes(entry.kind);
  const body = rows.flatMap((row) => {
    const own = faults.filter(({ line }) => line === row.line);
    const look = [row.isHeader && "titles", own.length && "faulty", hasFigures && !row.figure && !row.isHeader && "unread"].filter(Boolean).join(" ");
    const meaning = hasFigures ? html("td", { class: "meaning", title: rowMeaning(entry, row) }, rowMeaning(entry, row)) : "";
    return [
      html("tr", { class: look }, html("th", { scope: "row" }, String(row.line)), meaning, row.cells.map((cell) => html("td", { title: plainCell(cell) }, html("div", {}, plainCell(cell))))),
      ...own.map((fault) => html("tr", { class: "cause" }, html("td"), html("td", { colspan: columns.length + 1 }, faultWords(fault)))),
    ];
  });
  const choosers = columns.map((column, position) => (isPublishers ? html("td") : columnChooser(entry, column, position)));
  const head = hasFigures ? html("thead", {}, html("tr", {}, html("td"), html("th", {}, text("readAs")), choosers)) : "";
  return html("div", { id: "sheet-rows", class: "scroll sheet", tabindex: 0 }, html("table", {}, head, html("tbody", {}, body)));
}

/**
 * @param {Entry} entry
 * @param {TablePreview} preview
 * @returns {Child[]}
 */
function tablePreview(entry, preview) {
  const { summary, date, shown, rows, warnings } = preview;
  // The run knows of faults that lie between files, and of population groups.
  const ofRun = faultsOf(entry).filter(({ message }) => preview.faults.every((own) => own.message !== message));
  const faults = app.status.project?.results ? [] : [...preview.faults, ...(preview.faults.length ? [] : ofRun)];
  const atRows = faults.filter(({ file, line }) => file === shown && rows.some((row) => row.line === line));
  /** @type {[string, string][]} */
  const figures = summary ? [[text("yearsRead"), summary.years.replace("-", "–")], [text("areasRead"), formatNumber(summary.areas)]] : [];
  if (summary && summary.total !== null) figures.unshift([text("totalIn", summary.latest), formatNumber(summary.total, 0)]);
  const hasFigures = !KINDS_WITHOUT_FIGURES.includes(entry.kind);
  return [
    tiles(figures),
    date ? html("p", { id: "dating" }, html("b", {}, `${text("date")}: `), say(date).replace(/assumed; the key[^)]*|předpoklad; lze změnit klíčem[^)]*/, text("assumedDate"))) : "",
    ...faults.filter((fault) => !atRows.includes(fault)).slice(0, 5).map(faultBox),
    html("h3", {}, text("firstRows", formatNumber(preview.rowCount))),
    hasFigures ? html("p", { class: "muted" }, text(preview.isPublishers ? "publishers" : "aboutColumns")) : "",
    sheetTable(entry, preview, atRows),
    ...(hasFigures ? [rowFilters(entry, preview), ...labelLists(entry, preview)] : []),
    warnings.length ? block(text("noticed"), html("ul", {}, warnings.map(({ message }) => html("li", {}, say(message))))) : "",
  ];
}
