// The start of the app, and which screen it shows.

/** @returns {boolean} Whether all that the screen needs has been fetched. */
function isViewLoaded() {
  const { project } = app.status;
  if (!project) return true;
  if (app.tab === "files") return loadedPreview.key === previewKey();
  return !project.results || (loaded.since === project.results.since && loaded.key === figuresKey());
}

async function loadView() {
  const results = app.status.project?.results;
  if (isViewLoaded()) return;
  if (app.tab === "files") await loadPreview();
  else if (results) await loadResults(results);
}

function renderApp() {
  const { project, revision } = app.status;
  const screen = !project ? "start" : app.tab === "files" ? "files" : "work";
  for (const id of ["start", "files", "work"]) byId(id).hidden = id !== screen || revision < 0;
  renderLanguage();
  renderBar(project);
  renderMessages(project);
  if (!project) return renderStart();
  byId("known-files").replaceChildren(...[...new Set(allEntries().map(({ keys }) => keys.path))].map((value) => html("option", { value })));
  if (screen === "files") return renderFiles(project);
  byId("work").classList.toggle("failed", !project.results);
  byId("failure").hidden = Boolean(project.results);
  byId("results").hidden = !project.results || loaded.since !== project.results.since;
  if (!project.results) renderFailure(project);
  else if (isViewLoaded()) renderResults(project.results.run);
}

function draw() {
  keepingFocus(renderApp);
}

/** Files may have been changed while the user was in another program. */
async function lookForChanges() {
  if (app.isWorking || dialog().open) return;
  const before = app.status;
  /** @type {Status | null} */
  const status = await ask("status").catch(() => null);
  const isSame = status?.revision === before.revision && status.project?.isChangedOutside === before.project?.isChangedOutside;
  if (!isSame && app.status === before) command("status");
}

page.render = () => (isViewLoaded() ? draw() : workOff());
page.picking = () => {
  isFirstAlone = true;
};
const askedLanguage = new URLSearchParams(location.hash.slice(1)).get("language") ?? navigator.language;
state.language = /^(cs|sk)/.test(askedLanguage) ? "cs" : "en";
document.body.append(html("datalist", { id: "known-files" }));
listenToControls();
listenToDrops();
watchDetails();
listenToShortcuts();
addEventListener("focus", lookForChanges);
addEventListener("beforeunload", (event) => app.status.project?.isSaved === false && !app.hasStopped && event.preventDefault());
command("status");
