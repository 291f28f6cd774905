// New housing in the chosen area.

const BUILDING_YEARS = 5;

/**
 * A scenario's list replaces an inherited one, so its first change starts from a copy of that.
 * @param {Keys} project
 * @param {string} name
 * @returns {Keys[]}
 */
function developmentsOf(project, name) {
  const seen = new Set();
  for (let next = name; next !== undefined && !seen.has(next); next = keysAt(project, ["scenarios", next, "extends"])) {
    const list = keysAt(project, ["scenarios", next, "developments"]);
    if (list) return structuredClone(listOf(list));
    seen.add(next);
  }
  return [];
}

/**
 * @param {Scope} scope
 * @param {(list: Keys[]) => void} change
 * @param {string} [gesture]
 */
function changeDevelopments({ name }, change, gesture) {
  edit((project) => {
    const list = developmentsOf(project, name);
    change(list);
    const inheritsAny = developmentsOf(project, keysAt(project, ["scenarios", name, "extends"])).length > 0;
    return [{ path: ["scenarios", name, "developments"], value: list.length || inheritsAny ? list : null }];
  }, gesture);
}

/**
 * @param {Scope} scope
 * @param {Keys} development
 * @param {number} position In the scenario's list.
 * @returns {HTMLElement}
 */
function developmentLevers(scope, development, position) {
  const id = `development-${position}`;
  /** @type {(change: (keys: Keys) => object, gesture?: string) => void} */
  const set = (change, gesture) => changeDevelopments(scope, (list) => Object.assign(list[position], change(list[position])), gesture);
  const size = "dwellings" in development ? "dwellings" : "people";
  const lever = { id, label: size === "people" ? text("newPeople") : keyWord(size), value: development[size], min: 0, ...roundRange(0.05 * scope.atBase("population")) };
  const years = yearChoices(data.years[0], data.years[data.years.length - 1] - 1);
  const [first, last = first] = listOf(development.years);
  /** @type {(key: string, choices: string[]) => HTMLElement} */
  const chooser = (key, choices) => {
    const chosen = typeof development[key] === "object" ? text("asKeys") : (development[key] ?? choices[0]);
    return field(keyWord(key), select({ id: `${id}-${key}` }, choices.map((choice) => [choice, keyWord(choice)]), chosen, (choice) => set(() => ({ [key]: choice }))));
  };
  return html(
    "div",
    {},
    slider(lever, (value, gesture) => set(() => ({ [size]: value }), gesture)),
    html(
      "div",
      { class: "couple" },
      field(text("firstYear"), select({ id: `${id}-first` }, years, String(first), (year) => set(() => ({ years: [Number(year), Math.max(Number(year), last)] })))),
      field(text("lastYear"), select({ id: `${id}-last` }, years, String(last), (year) => set(() => ({ years: [Math.min(first, Number(year)), Number(year)] })))),
      chooser("profile", ["families", "flats", "students", "seniors"]),
      chooser("from", ["parent", "outside"]),
    ),
    button(text("remove"), () => changeDevelopments(scope, (list) => list.splice(position, 1)), { id: `${id}-remove`, class: "quiet small" }),
  );
}

/**
 * @param {Scope} scope
 * @returns {HTMLElement}
 */
function developmentGroup(scope) {
  const [base, end] = [data.years[0], data.years[data.years.length - 1]];
  const { parent, isPartial } = data.areas[state.area];
  const hasSiblings = data.areas.slice(0, loaded.firstCatchment).some((other, area) => other.parent === parent && area !== state.area && !other.isPartial);
  const fresh = {
    area: scope.code,
    years: [base, Math.min(base + BUILDING_YEARS, end) - 1],
    people: roundRange(0.005 * scope.atBase("population")).max,
    profile: "families",
    from: parent === null || !(isPartial || hasSiblings) ? "outside" : "parent",
  };
  const own = developmentsOf(app.status.project?.keys, scope.name).flatMap((development, position) => (codeOf(development.area) === scope.code ? [developmentLevers(scope, development, position)] : []));
  const add = button(text("add"), () => changeDevelopments(scope, (list) => list.push(fresh)), { id: "add-development", class: "quiet small" });
  const isPossible = !isEverywhere() || data.areas.length === 1;
  const heading = html("div", { class: "heading" }, html("h3", {}, text("developments")), isPossible ? add : "");
  return html("div", { id: "developments", class: "levers", role: "group", "aria-label": text("developments") }, heading, own, isPossible ? "" : html("p", { class: "muted small" }, text("pickForDevelopment")));
}
