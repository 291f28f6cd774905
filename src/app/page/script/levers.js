// The sliders for migration, fertility and life expectancy.

/** @typedef {{id: string, label: string, value: number, min: number, max: number, step: number}} Lever */

/** In the order of a sheet's assumptions. */
const COMPONENTS = ["fertility", "mortality", "migration"];
const PLAN_YEARS = 15;

let gestures = 0;

/**
 * A slider, and a box for any other number. One drag, or one visit by keyboard, is one step to undo.
 * @param {Lever} lever
 * @param {(value: number, gesture: string) => void} onMove
 * @returns {HTMLElement}
 */
function slider({ id, label, value, min, max, step }, onMove) {
  const range = input({ id, type: "range", min: Math.min(min, value), max: Math.max(max, value), step, value });
  const box = input({ id: `${id}-number`, type: "number", step: "any", value, "aria-label": label });
  let gesture = gestures++;
  for (const [element, other, event] of /** @type {const} */ ([[range, box, "input"], [box, range, "change"]])) {
    for (const start of ["pointerdown", "focus"]) element.addEventListener(start, () => (gesture = gestures++));
    element.addEventListener(event, () => {
      if (Number.isNaN(element.valueAsNumber)) return void (element.value = other.value);
      other.value = element.value;
      onMove(element.valueAsNumber, `${performance.timeOrigin} ${gesture}`);
    });
  }
  return html("div", { class: "lever" }, html("label", { for: id }, label), range, box);
}

/**
 * @param {number} size
 * @returns {{max: number, step: number}} Round limits for counts up to about this size.
 */
function roundRange(size) {
  const max = ticks(0, Math.max(size, 10), 1)[1];
  return { max, step: Math.max(1, 10 ** Math.floor(Math.log10(max / 100))) };
}

/**
 * @param {Scope} scope
 * @param {string} component
 * @param {string} title
 * @param {Child[]} content
 * @returns {HTMLElement}
 */
function leverGroup(scope, component, title, content) {
  const openModel = () => openForm(`${title}: ${data.areas[state.area].name}`, given.schema.$defs[component], currentScope().own[component], (model) => setModel(scope, component, model));
  const buttons = [
    button(text("reset"), () => setModel(scope, component, null), { id: `reset-${component}`, class: "quiet small" }),
    button(text("otherModel"), openModel, { id: `model-${component}`, class: "quiet small" }),
  ];
  const heading = html("div", { class: "heading" }, html("h3", {}, title), html("span", {}, buttons));
  return html("div", { id: `levers-${component}`, class: "levers", role: "group", "aria-label": title }, heading, content, html("p", { class: "now" }));
}

/** What must follow a slider without its being drawn anew. */
function refreshLevers() {
  const { own } = currentScope();
  COMPONENTS.forEach((component, position) => {
    const now = document.querySelector(`#levers-${component} .now`);
    if (!now) return;
    now.textContent = say(data.phrases[data.sheets[state.area].assumptions[state.scenario][position]]);
    byId(`reset-${component}`).hidden = !own[component];
  });
}

/**
 * @param {Scope} scope
 * @returns {Record<string, Keys>} The models that have sliders, as they start out.
 */
function migrationStarts({ code, figure, inEffect }) {
  const [base, { model, smooth }] = [data.years[0], inEffect("migration")];
  const kept = smooth && model !== "recommended" ? { smooth } : {};
  const years = Math.min(PLAN_YEARS, data.years[data.years.length - 1] - base);
  const plan = { area: code, year: `${base}-${base + years - 1}`, value: years * Math.round(0.004 * figure("population", 0)) };
  const trend = ["constant", "decay", "rates", "none"].includes(model) ? { trend: model } : {};
  return {
    fading: { model: "decay", half_life: 10, long_run_share: 0, ...kept },
    counted: { model: "flows", table: { rows: [{ area: code, year: base, value: Math.round(figure("net_migration_per_year", 0)) }] }, ...kept },
    housed: { model: "housing", counts: "completions", table: { rows: [plan] }, ...trend, ...kept },
  };
}

/**
 * @param {Keys} model
 * @param {string} code
 * @returns {"fading" | "counted" | "housed" | "ownModel"}
 */
function migrationKind(model, code) {
  const [row, ...more] = model.table?.rows ?? [];
  const isOneRow = row?.area === code && !more.length && Object.keys(row).length === 3 && typeof row.value === "number";
  if (model.model === "decay" && !("lambda" in model)) return "fading";
  if (model.model === "flows" && isOneRow) return "counted";
  return model.model === "housing" && model.counts === "completions" && isOneRow && /^\d+-\d+$/.test(row.year) ? "housed" : "ownModel";
}

/**
 * @param {Scope} scope
 * @param {Keys} model They change it in place, so that each keeps what the others have set.
 * @returns {HTMLElement[]}
 */
function migrationSliders(scope, model) {
  /** @type {(lever: Lever, change: (value: number) => void) => HTMLElement} */
  const lever = (lever, change) =>
    slider(lever, (value, gesture) => {
      change(value);
      setModel(scope, "migration", structuredClone(model), gesture);
    });
  const [kind, row, people] = [migrationKind(model, scope.code), model.table?.rows?.[0], scope.figure("population", 0)];
  if (kind === "fading") {
    const share = Number((100 * (model.long_run_share ?? 0)).toFixed(6));
    return [
      lever({ id: "half-life", label: text("halfLife"), value: model.half_life ?? 10, min: 1, max: 60, step: 1 }, (years) => (model.half_life = years)),
      lever({ id: "long-run", label: text("longRun"), value: share, min: -100, max: 200, step: 5 }, (percent) => (model.long_run_share = percent / 100)),
    ];
  }
  if (kind === "counted") {
    const lately = scope.figure("net_migration_per_year", 0);
    const { max, step } = roundRange(Math.max(0.012 * people, 1.5 * Math.abs(lately)));
    return [lever({ id: "migrants", label: text("migrants", formatNumber(lately, 0)), value: row.value, min: -max, max, step }, (count) => (row.value = count))];
  }
  if (kind !== "housed") return [];
  const [first, last] = row.year.split("-").map(Number);
  const plan = { last, yearly: Number((row.value / (last - first + 1)).toFixed(2)) };
  /** @type {(change: Partial<typeof plan>) => void} */
  const replan = (change) => {
    Object.assign(plan, change);
    Object.assign(row, { year: `${first}-${plan.last}`, value: plan.yearly * (plan.last - first + 1) });
  };
  return [
    lever({ id: "dwellings", label: text("dwellings"), value: plan.yearly, min: 0, ...roundRange(0.015 * people) }, (yearly) => replan({ yearly })),
    lever({ id: "until", label: text("until"), value: last, min: first, max: data.years[data.years.length - 1] - 1, step: 1 }, (last) => replan({ last: Math.round(last) })),
  ];
}

/**
 * @param {Scope} scope
 * @returns {boolean} Whether the project's data say anything of the area's housing, as far as the page can tell.
 */
function knowsDwellings({ code }) {
  const { dwellings, households, headship } = app.status.project?.keys.data ?? {};
  return Boolean(dwellings?.rows ? dwellings.rows.some((/** @type {Keys} */ row) => row.area === code) : (dwellings ?? households ?? headship));
}

/**
 * A plan adds to the dwellings that there are.
 * @param {Scope} scope
 * @param {Keys} plan
 */
function askForDwellings({ code, path }, plan) {
  const count = input({ id: "dwellings-now", type: "number", required: "", min: 1 });
  const row = () => ({ area: code, year: data.years[0], value: count.valueAsNumber });
  const start = () => edit((keys) => [
    { path: ["data", "dwellings", "rows"], value: [...(keys.data.dwellings?.rows ?? []), row()] },
    { path: [...path, "migration"], value: plan },
  ]);
  const question = field(text("dwellingsNow", data.areas[state.area].name, data.years[0]), count);
  openDialog(keyWord("housing"), [html("p", {}, text("needsDwellings")), question], [text("apply"), start]);
}

/**
 * @param {Scope} scope
 * @returns {HTMLElement}
 */
function migrationLevers(scope) {
  const [own, inEffect, starts] = [scope.own.migration, scope.inEffect("migration"), migrationStarts(scope)];
  const kind = own ? migrationKind(own, scope.code) : "inherited";
  /** @type {AppWord[]} */
  const kinds = ["inherited", "fading", "counted", "housed", ...(kind === "ownModel" ? [kind] : [])];
  const fading = inEffect.model === "decay" ? { ...starts.fading, half_life: inEffect.half_life, long_run_share: inEffect.long_run_share } : null;
  /** @type {(kind: string) => void} */
  const choose = (chosen) => {
    if (chosen !== "housed" || knowsDwellings(scope)) return setModel(scope, "migration", (chosen === "fading" && fading) || (starts[chosen] ?? null));
    chooser.value = kind;
    askForDwellings(scope, starts.housed);
  };
  const chooser = select({ id: "migration-kind", "aria-label": keyWord("migration") }, kinds.map((kind) => [kind, text(kind)]), kind, choose);
  const sliders = own || fading ? migrationSliders(scope, structuredClone(own ?? fading)) : [];
  for (const element of sliders) element.addEventListener("input", () => chooser.value === "inherited" && (chooser.value = "fading"));
  return leverGroup(scope, "migration", keyWord("migration"), [chooser, ...sliders]);
}

/**
 * Sliders that take figures from their base to a target in the last year, on a straight line.
 * @param {Scope} scope
 * @param {string} component
 * @param {{key: string, indicator: string, label: (now: string) => string, min: number, max: number, decimals: number}[]} targets
 * @returns {HTMLElement[]}
 */
function targetSliders(scope, component, targets) {
  const [base, end, own] = [data.years[0], data.years[data.years.length - 1], scope.own[component]];
  const isOwnTarget = own?.model === "target" && targets.every(({ key }) => Object.keys(own[key] ?? {}).join() === `${base},${end}`);
  const model = isOwnTarget ? structuredClone(own) : { model: "target" };
  for (const { key, indicator, decimals } of targets) {
    model[key] ??= { [base]: rounded(scope.figure(indicator, 0), decimals), [end]: rounded(scope.figure(indicator, -1), decimals) };
  }
  if (!isOwnTarget && scope.inEffect(component).smooth) model.smooth = true;
  return targets.map(({ key, indicator, label, min, max, decimals }) =>
    slider({ id: `target-${key}`, label: label(formatNumber(scope.figure(indicator, 0), decimals)), value: model[key][end], min, max, step: 1 / 10 ** decimals }, (value, gesture) => {
      model[key][end] = value;
      setModel(scope, component, structuredClone(model), gesture);
    }),
  );
}

/**
 * @param {Scope} scope
 * @returns {HTMLElement[]}
 */
function vitalLevers(scope) {
  const end = data.years[data.years.length - 1];
  const fertility = targetSliders(scope, "fertility", [{ key: "tfr", indicator: "tfr", label: (now) => text("children", end, now), min: 0.8, max: 3, decimals: 2 }]);
  const mortality = targetSliders(scope, "mortality", [
    { key: "male", indicator: "e0_male", label: (now) => text("yearsOf", text("menCapital"), end, now), min: 65, max: 95, decimals: 1 },
    { key: "female", indicator: "e0_female", label: (now) => text("yearsOf", text("womenCapital"), end, now), min: 65, max: 95, decimals: 1 },
  ]);
  return [leverGroup(scope, "fertility", keyWord("fertility"), fertility), leverGroup(scope, "mortality", text("lifeExpectancy"), mortality)];
}
