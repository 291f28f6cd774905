// The start of the report, and of a brief.

/** @type {Language | null} */
let wordedIn = null;

function renderReport() {
  if (wordedIn !== state.language) {
    wordedIn = state.language;
    renderLanguage();
    renderWording();
    renderAccuracy(html("p", { class: "muted" }, word("noBacktest")));
    renderAbout();
  }
  renderControls();
  renderMap(resultTheme(state.scenario, state.minus));
  renderArea();
  renderComparison();
}

page.render = () => keepingFocus(renderReport);
page.found = () => {
  byId("area").scrollIntoView();
  byId("area-name").focus({ preventScroll: true });
};
document.body.classList.toggle("brief", page.isBrief);
state = stateFrom(location.hash);
listenToControls();
page.render();
