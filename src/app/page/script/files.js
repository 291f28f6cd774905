// The tab of the data: the list of files, and the one that is chosen.

const PROJECT_KEYS = ["name", "source", "base_year", "end_year", "step", "years_between", "country"];

/** @type {{key: string, content: TablePreview | ShapePreview | null, fault: Fault | null}} */
let loadedPreview = { key: "", content: null, fault: null };

/** @returns {string} */
function previewKey() {
  const entry = shownEntry();
  return JSON.stringify([app.status.revision, entry?.kind, entry?.position, entry?.keys.path]);
}

async function loadPreview() {
  const [entry, key] = [shownEntry(), previewKey()];
  let content = null;
  const wanted = entry?.kind ? { kind: entry.kind, position: entry.position } : { path: entry?.keys.path };
  const refusal = await attempt(async () => (content = entry && (await ask("preview", { entry: wanted }))));
  if (refusal && !refusal.fault) throw refusal;
  loadedPreview = { key, content, fault: refusal?.fault ?? null };
}

/**
 * @param {Entry} entry
 * @returns {string}
 */
function fileName({ keys }) {
  return String(keys.path ?? keyWord("rows")).split("/").at(-1) ?? "";
}

function openProjectSettings() {
  const properties = Object.fromEntries(PROJECT_KEYS.map((key) => [key, given.schema.properties[key]]));
  const keys = Object.fromEntries(PROJECT_KEYS.map((key) => [key, app.status.project?.keys?.[key]]));
  openForm(text("projectSettings"), { type: "object", properties }, keys, (value) => edit(() => PROJECT_KEYS.map((key) => ({ path: [key], value: value?.[key] ?? null }))));
}

/** @param {Project} project */
function renderFileList({ guesses, results, keepsUnshaped }) {
  const shown = shownEntry();
  const buttons = allEntries().map((entry, index) => {
    const isFaulty = Boolean(entry.kind && faultsOf(entry).length);
    const mark = isFaulty ? html("b", { class: "bad" }, "✗ ") : results && entry.kind ? html("b", { class: "good" }, "✓ ") : "";
    const isShown = entry.kind === shown?.kind && entry.position === shown.position && entry.keys.path === shown.keys.path;
    const choose = () => {
      chosenEntry = entry;
      openLists.clear();
      page.render();
    };
    const element = choiceButton(entry.kind ? keyWord(entry.kind) : text("unused"), entry.keys.path ?? fileName(entry), choose, { id: `entry-${index}`, "aria-current": String(isShown) });
    element.prepend(mark);
    return element;
  });
  const aboutAreas = [html("h2", {}, text("guessedAreas")), html("ul", { class: "small" }, (guesses ?? []).map((guess) => html("li", {}, say(guess)))), ...(keepsUnshaped ? unshapedSwitch("keep-unshaped") : [])];
  byId("file-list").replaceChildren(
    html("div", { class: "choices" }, buttons),
    dropZone([], button(text("addFiles"), () => {}, { id: "choose-more" })),
    enabled(button(text("toEvidence"), () => showTab("evidence"), { id: "next", class: "main" }), Boolean(results)),
    guesses ? html("div", { id: "guesses", class: "card" }, aboutAreas) : "",
    button(`${text("projectSettings")}…`, openProjectSettings, { id: "project-settings", class: "quiet" }),
  );
}

/**
 * @param {Entry} entry
 * @returns {HTMLElement[]} What it holds.
 */
function kindChoosers(entry) {
  /** @type {Choice[]} */
  const kinds = KINDS.map((kind) => [kind, keyWord(kind)]);
  const own = field(text("holds"), select({ id: "kind" }, [...kinds, ["", text("unused")]], entry.kind, (kind) => useEntryAs(entry, kind, "instead")));
  const others = kinds.filter(([kind]) => kind !== entry.kind && !KINDS_WITHOUT_FIGURES.includes(kind));
  const also = field(text("alsoHolds"), select({ id: "also" }, [["", "–"], ...others], "", (kind) => useEntryAs(entry, kind, "too")));
  return KINDS_WITHOUT_FIGURES.includes(entry.kind) ? [own] : [own, also];
}

/** @param {Entry} entry */
function openEntrySettings(entry) {
  const schema = entry.kind === "boundaries" ? given.schema.$defs.boundaries : formsOf(given.schema.$defs.table).find(({ type }) => type === "object");
  openForm(fileName(entry), schema, entry.keys, (value) =>
    changeEntry(entry, (keys) => {
      for (const key of Object.keys({ ...keys, ...value })) keys[key] = value?.[key];
    }),
  );
}

/**
 * @param {Entry} entry
 * @returns {HTMLElement}
 */
function fileCard(entry) {
  const { content, fault } = loadedPreview;
  const [settings, body] = !content ? [[], []] : "fields" in content ? [shapeSettings(entry, content), shapePreview(entry, content)] : [tableSettings(entry, content), tablePreview(entry, content)];
  const more = entry.kind ? button(`${text("moreKeys")}…`, () => openEntrySettings(entry), { id: "entry-settings", class: "quiet" }) : "";
  return html(
    "div",
    { class: "card" },
    html("div", { class: "heading" }, html("h2", {}, fileName(entry)), more),
    html("div", { class: "row" }, kindChoosers(entry), settings),
    fault ? html("p", {}, faultBox(fault)) : "",
    body,
  );
}

/** @param {Project} project */
function renderFiles(project) {
  renderFileList(project);
  if (loadedPreview.key !== previewKey()) return;
  const [entry, scrolled] = [shownEntry(), document.getElementById("sheet-rows")?.scrollLeft ?? 0];
  const ofFiles = allEntries().flatMap(faultsOf);
  // What follows from a file's faults goes once they are mended.
  const others = ofFiles.length ? [] : project.faults;
  const leftOut = project.lacksUnshaped ? html("div", { class: "note" }, html("p", {}, text("leftOutAreas")), unshapedSwitch("keep-unshaped")) : "";
  byId("file").replaceChildren(leftOut, ...others.slice(0, 5).map(faultBox), entry ? fileCard(entry) : "");
  document.getElementById("sheet-rows")?.scrollTo(scrolled, 0);
}
