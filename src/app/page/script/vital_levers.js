// The sliders for fertility and life expectancy. They add to the inherited path, so that a small move is a small change.

/** @type {Record<string, {key: string, label: AppWord, most: number, step: number}[]>} */
const SHIFTS = {
  fertility: [{ key: "tfr", label: "moreChildren", most: 1, step: 0.01 }],
  mortality: [
    { key: "e0_male", label: "moreForMen", most: 10, step: 0.1 },
    { key: "e0_female", label: "moreForWomen", most: 10, step: 0.1 },
  ],
};

/**
 * A shift grows on a straight line from nothing at the base, and is whole throughout the last step.
 * @param {Scope} scope
 * @param {string} component
 * @returns {HTMLElement[]}
 */
function shiftSliders(scope, component) {
  const base = data.years[0];
  const whole = data.years[data.years.length - 1] - (app.status.project?.keys.step ?? 5);
  return SHIFTS[component].map(({ key, label, most, step }) => {
    const path = scope.inEffect("shift", key) ?? 0;
    const years = typeof path === "number" ? [] : Object.keys(path);
    const value = years.length ? path[years[years.length - 1]] : path;
    /** @type {(to: number) => Keys} A path that was written by hand keeps its shape. */
    const moved = (to) => {
      if (years.length > 1) return { ...path, [years[years.length - 1]]: to };
      return value !== 0 || whole === base ? to : { [base]: 0, [whole]: to };
    };
    const lever = { id: `shift-${key}`, label: text(label, years.at(-1) ?? (value ? base : whole)), value, min: -most, max: most, step };
    const element = slider(lever, (to, gesture) => setInScope(scope, [[["shift", key], moved(to)]], gesture));
    element.append(html("span", { class: "now outcome", "data-key": key }));
    return element;
  });
}

/** Beside each slider, the figure that it leads to. */
function refreshShifts() {
  for (const element of document.querySelectorAll("#editor .outcome")) {
    const indicator = indicatorNamed(element.getAttribute("data-key") ?? "");
    const [first, last] = [0, data.years.length - 1].map((date) => formatValue(indicator, valueAt(indicator, state.area, state.scenario, date)));
    element.textContent = text("leadsTo", last, first);
  }
}

/**
 * @param {Scope} scope
 * @returns {HTMLElement[]}
 */
function vitalLevers(scope) {
  return [
    leverGroup(scope, "fertility", keyWord("fertility"), shiftSliders(scope, "fertility")),
    leverGroup(scope, "mortality", text("lifeExpectancy"), shiftSliders(scope, "mortality")),
  ];
}
