// The tab of the evidence: what is observed and what is borrowed, the warnings, and the back-test.

const evidence = {
  component: 0,
  /** @type {{colours: string[], labels: Phrase[], byComponent: (number | null)[][]}} */
  grades: { colours: [], labels: [], byComponent: [] },
};

/** @returns {Theme} */
function evidenceTheme() {
  const { colours, labels, byComponent } = evidence.grades;
  return {
    title: `${word("evidence")}: ${say(data.components[evidence.component])}`,
    subtitle: "",
    unit: "",
    legend: [[...colours.keys()].slice(1), colours],
    categories: labels.map(say),
    value: (area) => byComponent[evidence.component][area],
    format: (grade) => (grade === null ? "–" : say(labels[grade])),
  };
}

function renderEvidenceSide() {
  const radios = data.components.map((name, component) => {
    const radio = input({ id: `component-${component}`, type: "radio", name: "component" });
    radio.checked = component === evidence.component;
    radio.addEventListener("change", () => {
      evidence.component = component;
      page.render();
    });
    return html("label", { class: "check" }, radio, say(name));
  });
  const summary = say(data.evidenceSummary[evidence.component]).split("\n").map((line) => html("li", {}, line));
  byId("side").replaceChildren(
    html(
      "div",
      { class: "card" },
      html("h2", {}, text("restsOn")),
      html("p", { class: "muted" }, text("aboutEvidence")),
      html("fieldset", { "aria-label": text("restsOn") }, radios),
      html("ul", { class: "small live" }, summary),
    ),
    html("div", { class: "card live" }, html("h2", {}, data.areas[state.area].name), evidenceList(), warningList(areaWarnings())),
    button(text("toScenarios"), () => showTab("scenarios"), { id: "onward", class: "main" }),
  );
}

function renderWarnings() {
  const lists = /** @type {const} */ (["serious", "notable"]).flatMap((rank) => {
    const warnings = data.run.warnings.filter(({ isSerious }) => isSerious === (rank === "serious"));
    return warnings.length ? [block(text(rank, formatNumber(warnings.length)), warningItems(warnings))] : [];
  });
  byId("warnings").replaceChildren(html("h2", {}, word("warnings")), ...(lists.length ? lists : [html("p", {}, text("noWarnings"))]));
}

function renderEvidence() {
  renderEvidenceSide();
  renderMap(evidenceTheme());
  renderWarnings();
  for (const list of byId("warnings").querySelectorAll("ul")) list.tabIndex = 0;
  renderAccuracy(html("div", {}, html("p", { class: "muted" }, text("aboutBacktest")), button(text("runBacktest"), () => command("backtest"), { id: "backtest" })));
}
