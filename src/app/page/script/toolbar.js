// The bar at the top: tabs, undoing, saving and exporting.

/** @type {[kind: AppWord, about: AppWord | null, file: string][]} */
const EXPORTS = [
  ["report", "aboutReport", "report.html"],
  ["brief", "aboutBrief", "brief.html"],
  ["workbook", "aboutWorkbook", "results.xlsx"],
  ["layers", "aboutLayers", "layers.zip"],
  ["tables", "aboutTables", "tables.zip"],
  ["png", null, "map.png"],
  ["svg", null, "map.svg"],
];

/** @param {typeof app.tab} tab */
function showTab(tab) {
  [app.tab, app.isSliding] = [tab, false];
  scrollTo(0, 0);
  byId(`tab-${tab}`).focus();
  page.render();
}

/** @param {boolean} overwrite */
function save(overwrite) {
  // A number that is still being typed counts once its box is left.
  const typedIn = document.activeElement;
  if (typedIn instanceof HTMLInputElement) {
    typedIn.blur();
    typedIn.focus();
  }
  enqueue(async () => {
    takeStatus(await ask("status"));
    if (overwrite || !app.status.project?.isChangedOutside) takeStatus(await ask("save", { overwrite }));
  });
}

function openExports() {
  const { indicator, scenario, minus, level, date, area, language } = state;
  const view = { indicator, scenario, minus: minus < 0 ? null : minus, level, date, area, language };
  const theme = resultTheme(scenario, minus);
  const possible = EXPORTS.filter(([kind]) => data.map || !["layers", "png", "svg"].includes(kind));
  const buttons = possible.map(([kind, about, file]) => {
    const start = () => {
      dialog().close();
      enqueue(async () => offerFile(file, await ask("export", { export: { kind, ...view } })));
    };
    return choiceButton(text(kind, data.areas[area].name), about ? text(about) : `${theme.title} · ${theme.subtitle}`, start, { id: `export-${kind}` });
  });
  openDialog(text("export"), [html("div", { class: "choices" }, buttons)]);
}

function exportResults() {
  showTab("scenarios");
  enqueue(async () => {
    await loadView();
    if (app.status.project?.results) openExports();
  });
}

function closeProject() {
  if (app.status.project?.isSaved) command("close");
  else openDialog(text("unsaved"), [], [text("discard"), () => command("close")]);
}

/** @param {Project | undefined} project */
function renderBar(project) {
  const name = project ? String(project.keys?.name ?? project.file) : "";
  filled(byId("project-name"), { title: project?.file ?? "" }, []).textContent = name;
  document.title = name ? `${name} – Kohorta` : "Kohorta";
  const tabs = /** @type {const} */ (["files", "evidence", "scenarios"]).map((tab) =>
    button(text(tab), () => showTab(tab), { id: `tab-${tab}`, "aria-current": tab === app.tab ? "page" : "false" }),
  );
  const tools = project && [
    enabled(button(text("undo"), () => command("undo"), { id: "undo" }), project.canUndo),
    enabled(button(text("redo"), () => command("redo"), { id: "redo" }), project.canRedo),
    button(text(project.isSaved ? "saved" : "save"), () => save(false), { id: "save", class: project.isSaved ? "" : "main", title: project.file }),
    enabled(button(text("export"), exportResults, { id: "export" }), Boolean(project.results)),
    button(text("close"), closeProject, { id: "close" }),
  ];
  patchButtons(byId("tabs"), project ? tabs : []);
  patchButtons(byId("tools"), tools ?? []);
}

/**
 * The old buttons stay, since a click is lost if its button goes while it is pressed.
 * @param {HTMLElement} holder
 * @param {HTMLElement[]} buttons
 */
function patchButtons(holder, buttons) {
  if (holder.children.length !== buttons.length) return holder.replaceChildren(...buttons);
  buttons.forEach((fresh, index) => {
    const old = /** @type {HTMLElement} */ (holder.children[index]);
    if (old.textContent !== fresh.textContent) old.textContent = fresh.textContent;
    for (const { name, value } of fresh.attributes) old.setAttribute(name, value);
    enabled(old, !fresh.hasAttribute("disabled"));
  });
}

/** @param {Project | undefined} project */
function renderMessages(project) {
  const ways = [button(text("takeTheirs"), () => command("reload"), { id: "reload" }), button(text("keepMine"), () => save(true), { id: "overwrite" })];
  const dismiss = () => {
    app.fault = null;
    draw();
  };
  const messages = [
    app.hasStopped ? faultBox({ message: text("stopped") }) : "",
    app.fault ? filled(faultBox(app.fault), {}, [button(text("close"), dismiss, { id: "dismiss" })]) : "",
    project?.isChangedOutside ? html("div", { class: "note" }, html("p", {}, text("changedOutside")), ways) : "",
  ];
  const fresh = html("div", {}, messages);
  if (fresh.textContent !== byId("messages").textContent) byId("messages").replaceChildren(fresh);
}

function listenToShortcuts() {
  addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || !app.status.project || dialog().open) return;
    const isTyping = event.target instanceof HTMLInputElement && ["text", "search"].includes(event.target.type);
    const key = event.key.toLowerCase();
    if (key === "s") save(false);
    else if (!isTyping && (key === "z" || key === "y")) command(key === "y" || event.shiftKey ? "redo" : "undo");
    else return;
    event.preventDefault();
  });
}
