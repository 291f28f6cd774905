// The first screen.

function renderStart() {
  const { folder, projects = [] } = app.status;
  const openers = projects.map((project, index) => button(project, () => command("open", { project }), { id: `open-${index}` }));
  byId("start").replaceChildren(
    html("h1", {}, text("welcome")),
    html("p", { class: "muted" }, text("promise")),
    dropZone([html("h2", {}, text("dropHere")), html("p", {}, text("whatToDrop"))], button(text("chooseFiles"), () => {}, { id: "choose", class: "main" })),
    html(
      "div",
      { class: "pair" },
      html("div", { class: "card" }, html("h2", {}, text("example")), html("p", {}, text("aboutExample")), button(text("openExample"), () => command("open_example"), { id: "example" })),
      html("div", { class: "card" }, html("h2", {}, text("openProject")), html("p", {}, projects.length ? folder : text("noProjects", folder)), html("div", { class: "choices" }, openers)),
    ),
  );
}
