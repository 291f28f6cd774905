// Talking to Kohorta: one call at a time, in order. What is on the screen is marked as stale until the last is answered.

/** @typedef {any} Keys Any part of the project file, or of its schema. */
/** @typedef {{path: string[], value: Keys}} Change Null takes the key away. */
/** @typedef {{file?: string | null, line?: number | null, message: string, help?: string | null}} Fault */
/** @typedef {{revision: number, folder: string, projects?: string[], project?: Project}} Status */
/** @typedef {{work: () => Promise<unknown>, gesture?: string}} Task */
/**
 * @typedef {object} Project
 * @property {string} file
 * @property {Keys} keys Null if the file is not TOML.
 * @property {boolean} isNew
 * @property {boolean} isSaved
 * @property {boolean} isChangedOutside
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {string[]} offered The files that were dropped.
 * @property {Phrase[] | null} guesses About its areas.
 * @property {boolean} lacksUnshaped
 * @property {boolean} keepsUnshaped
 * @property {Fault[]} faults
 * @property {{since: number, run: Run, aliases: Record<string, string>, resolved: Keys[]} | null} results `resolved` has each scenario with all that it inherits.
 */

/** Quicker work needs no progress bar. */
const QUIET_MILLISECONDS = 300;
const FADE_MILLISECONDS = 200;
const TOKEN = { "X-Kohorta-Token": new URLSearchParams(location.search).get("token") ?? "" };
const given = /** @type {{schema: Keys, uploadMegabytes: number}} */ (/** @type {unknown} */ (data));

const app = {
  /** @type {Status} */
  status: { revision: -1, folder: "" },
  /** @type {"files" | "evidence" | "scenarios"} */
  tab: "scenarios",
  /** @type {Fault | null} Of the last thing that the user asked for. */
  fault: null,
  /** Whether the last change came from a slider, which must then not be drawn anew. */
  isSliding: false,
  hasStopped: false,
  /** @type {Task[]} */
  tasks: [],
  isWorking: false,
  /** The timer that fades what is stale. */
  fading: 0,
  /** @type {{words: string, share: number} | null} Progress that the page knows itself. */
  ownProgress: null,
};

class Refused extends Error {
  /** @param {Fault | null} fault None if the call was merely overtaken. */
  constructor(fault) {
    super();
    this.fault = fault;
  }
}

/**
 * @param {string} path
 * @param {BodyInit} body
 * @returns {Promise<any>} JSON, or else a file.
 */
async function post(path, body) {
  const response = await fetch(path, { method: "POST", headers: TOKEN, body }).catch(() => null);
  app.hasStopped = !response || response.status === 403;
  if (!response?.ok) throw new Refused(response && !app.hasStopped ? { message: await response.text() } : null);
  if (response.headers.get("content-type") !== "application/json") return response.blob();
  const answer = await response.json();
  if (answer.superseded) takeStatus(answer.superseded);
  if (answer.superseded || answer.fault) throw new Refused(answer.fault ?? null);
  return answer;
}

/**
 * @param {string} call
 * @param {object} more
 * @returns {Promise<any>}
 */
function ask(call, more = {}) {
  return post("/call", JSON.stringify({ call, revision: app.status.revision, ...more }));
}

/** @param {Status} status */
function takeStatus(status) {
  const [before, after] = [app.status.project, status.project];
  if (status.revision !== app.status.revision) app.isSliding = false;
  app.status = status;
  if (after && before?.file !== after.file) app.tab = after.results && !after.isNew ? "scenarios" : "files";
}

/**
 * @param {() => Promise<unknown>} work
 * @param {string} [gesture] Of those that wait with the same one, only the last is done.
 */
function enqueue(work, gesture) {
  if (gesture && app.tasks.at(-1)?.gesture === gesture) app.tasks.pop();
  app.tasks.push({ work, gesture });
  workOff();
}

/**
 * A call that answers with the status.
 * @param {string} call
 * @param {object} more
 */
function command(call, more = {}) {
  enqueue(async () => takeStatus(await ask(call, more)));
}

/**
 * @param {(keys: Keys) => Change[]} changes Asked for when their turn comes.
 * @param {string} [gesture]
 */
function edit(changes, gesture) {
  enqueue(async () => {
    takeStatus(await ask("edit", { changes: changes(app.status.project?.keys), gesture }));
    app.isSliding = Boolean(gesture);
  }, gesture);
}

/**
 * @param {() => Promise<unknown>} work
 * @returns {Promise<Refused | null>}
 */
async function attempt(work) {
  try {
    await work();
    return null;
  } catch (error) {
    if (error instanceof Refused) return error;
    throw error;
  }
}

async function workOff() {
  if (app.isWorking) return;
  app.isWorking = true;
  const watch = setInterval(showProgress, QUIET_MILLISECONDS);
  try {
    let refusal = null;
    do {
      markStale(true);
      const task = app.tasks.shift();
      const outcome = task ? await attempt(task.work) : null;
      if (task) app.fault = outcome && !app.hasStopped ? (outcome.fault ?? { message: text("superseded") }) : null;
      refusal = app.hasStopped ? null : await attempt(loadView);
      app.fault = refusal?.fault ?? app.fault;
      draw();
      markStale(!isViewLoaded() || app.hasStopped);
    } while (app.tasks.length || !(isViewLoaded() || refusal?.fault || app.hasStopped));
  } finally {
    clearInterval(watch);
    app.isWorking = false;
    byId("busy").hidden = true;
  }
}

/**
 * A quick answer does not flicker, and a slow one leaves nothing that looks current.
 * @param {boolean} isStale
 */
function markStale(isStale) {
  const { classList } = document.body;
  if (isStale && !classList.contains("stale")) app.fading = setTimeout(() => classList.add("faded"), FADE_MILLISECONDS);
  if (!isStale) {
    clearTimeout(app.fading);
    classList.remove("faded");
  }
  classList.toggle("stale", isStale);
  markBusy();
}

function markBusy() {
  document.querySelector("main")?.setAttribute("aria-busy", String(document.body.classList.contains("stale") || details.isBehind));
}

async function showProgress() {
  /** @type {{task: AppWord, name?: string, share?: number} | null} */
  const doing = await fetch("/progress", { headers: TOKEN }).then((response) => response.json()).catch(() => null);
  if (!doing || !app.isWorking) return;
  const { words, share } = app.ownProgress ?? { words: text(doing.task, doing.name ?? ""), share: doing.share };
  const [label, bar] = byId("busy").children;
  byId("busy").hidden = false;
  label.textContent = words;
  if (share === undefined) bar.removeAttribute("value");
  else bar.setAttribute("value", String(share));
}
