// What holds for the whole project: its evidence, and how accurate it has been.

/**
 * @param {Word} first What the rows are.
 * @param {Score[]} scores
 * @param {(score: Score) => string} label
 * @returns {HTMLElement}
 */
function scoreTable(first, scores, label) {
  /** @type {Word[]} */
  const titles = [first, "yearsAhead", "cases", "meanError", "medianError", "bias", "ageError", "linExpRatio", "ageRatio", "within80", "within95"];
  const rows = scores.map((score) => [
    label(score),
    String(score.horizon),
    formatNumber(score.cases),
    ...[score.mean, score.median, score.bias, score.age, score.linExpRatio, score.ageRatio].map((value) => (value === null ? "–" : formatNumber(value, 2))),
    ...[score.within80, score.within95].map((value) => (value === null ? "–" : formatNumber(value, 0))),
  ]);
  return html("div", { class: "scroll" }, table(titles.map((title) => word(title)), rows));
}

/** @param {HTMLElement} otherwise What stands there without a back-test. */
function renderAccuracy(otherwise) {
  const scores = data.run.backtest ?? [];
  const bySize = scores.filter(({ size, method }) => size !== "all" && method === "recommended");
  const tables = [
    html("p", { class: "muted" }, word("backtest")),
    scoreTable("method", scores.filter(({ size }) => size === "all"), ({ method }) => method),
    block(word("bySize"), scoreTable("size", bySize, ({ size }) => size)),
  ];
  byId("accuracy").replaceChildren(
    html("h2", {}, word("accuracy")),
    html("p", {}, say(data.intervalNote)),
    ...(scores.length ? tables : [otherwise]),
  );
}

function renderAbout() {
  const summaries = data.evidenceSummary.map((summary, component) =>
    block(say(data.components[component]), html("ul", { class: "small" }, say(summary).split("\n").map((line) => html("li", {}, line)))),
  );
  byId("about").replaceChildren(html("h2", {}, word("evidence")), ...summaries, ...warningList(data.run.warnings));
}
