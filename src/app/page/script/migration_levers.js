// The sliders for migration.

const PLAN_YEARS = 15;

/**
 * @param {Scope} scope
 * @returns {Record<string, Keys>} The models that have sliders, as they start out.
 */
function migrationStarts({ code, atBase, inEffect }) {
  const [base, { model, smooth, half_life, long_run_share, trend: ofPlan }] = [data.years[0], inEffect("migration")];
  const kept = smooth && model !== "recommended" && ofPlan !== "recommended" ? { smooth } : {};
  const years = Math.min(PLAN_YEARS, data.years[data.years.length - 1] - base);
  const plan = { area: code, year: `${base}-${base + years - 1}`, value: years * Math.round(0.004 * atBase("population")) };
  // Beside the plan, migration goes on as it did.
  const trend = { trend: ["constant", "decay", "rates", "none"].includes(model) ? model : ofPlan, half_life, long_run_share };
  return {
    fading: { model: "decay", half_life: 10, long_run_share: 0, ...kept },
    counted: { model: "flows", table: { rows: [{ area: code, year: base, value: Math.round(atBase("net_migration_per_year")) }] }, ...kept },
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
  const isOneRow = row && codeOf(row.area) === code && !more.length && Object.keys(row).length === 3 && typeof row.value === "number";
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
  const [kind, row, people] = [migrationKind(model, scope.code), model.table?.rows?.[0], scope.atBase("population")];
  if (kind === "fading") {
    const share = Number((100 * (model.long_run_share ?? 0)).toFixed(6));
    return [
      lever({ id: "half-life", label: text("halfLife"), value: model.half_life ?? 10, min: 1, max: 60, step: 1 }, (years) => (model.half_life = years)),
      lever({ id: "long-run", label: text("longRun"), value: share, min: -100, max: 200, step: 5 }, (percent) => (model.long_run_share = percent / 100)),
    ];
  }
  if (kind === "counted") {
    const lately = scope.atBase("net_migration_per_year");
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
    lever({ id: "until", label: text("until"), value: last, min: first, max: data.years[data.years.length - 1] - 1, step: 1 }, (last) => replan({ last: Math.max(first, Math.round(last)) })),
  ];
}

/**
 * @param {Scope} scope
 * @returns {boolean} Whether the project's data say anything of the area's housing, as far as the page can tell.
 */
function knowsDwellings({ code }) {
  const { dwellings, households, headship } = app.status.project?.keys.data ?? {};
  return Boolean(dwellings?.rows ? dwellings.rows.some((/** @type {Keys} */ row) => codeOf(row.area) === code) : (dwellings ?? households ?? headship));
}

/**
 * @param {Scope} scope
 * @returns {HTMLElement[]} A box for the count that was asked for, so that it can be corrected.
 */
function dwellingCount({ code }) {
  /** @type {(project: Keys) => Keys[]} */
  const rows = (project) => project.data.dwellings?.rows ?? [];
  return rows(app.status.project?.keys).filter(({ area }) => area === code).slice(0, 1).map(({ year, value }) => {
    const count = input({ id: "dwellings-at-base", type: "number", min: 1, value });
    /** @type {(row: Keys) => Keys} */
    const corrected = (row) => (row.area === code && row.year === year ? { ...row, value: count.valueAsNumber || value } : row);
    count.addEventListener("change", () => edit((project) => [{ path: ["data", "dwellings", "rows"], value: rows(project).map(corrected) }]));
    return field(text("dwellingsNow", data.areas[state.area].name, year), count);
  });
}

/**
 * A plan adds to the dwellings that there are.
 * @param {Scope} scope
 * @param {Keys} plan
 */
function askForDwellings(scope, plan) {
  const count = input({ id: "dwellings-now", type: "number", required: "", min: 1 });
  const row = () => ({ area: scope.code, year: data.years[0], value: count.valueAsNumber });
  const start = () => edit((keys) => [
    { path: ["data", "dwellings", "rows"], value: [...(keys.data.dwellings?.rows ?? []), row()] },
    changeInScope(scope, keys, [[["migration"], plan]]),
  ]);
  const question = field(text("dwellingsNow", data.areas[state.area].name, data.years[0]), count);
  openDialog(keyWord("housing"), [html("p", {}, text("needsDwellings")), question], [text("apply"), start]);
}

/**
 * @param {Scope} scope
 * @returns {HTMLElement}
 */
function migrationLevers(scope) {
  const [own, inEffect, starts] = [scope.own("migration"), scope.inEffect("migration"), migrationStarts(scope)];
  const kind = own ? migrationKind(own, scope.code) : "inherited";
  /** @type {AppWord[]} */
  const kinds = ["inherited", "fading", ...(isEverywhere() && hasSeveralTops() ? [] : /** @type {const} */ (["counted", "housed"])), ...(kind === "ownModel" ? [kind] : [])];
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
  const groups = Object.values(loaded.resolved[originScenario()]?.groups ?? {});
  const overruled = groups.some((group) => group.migration) ? html("p", { class: "small" }, text("overrulesGroups")) : "";
  return leverGroup(scope, "migration", keyWord("migration"), [chooser, ...sliders, ...(kind === "housed" ? dwellingCount(scope) : []), overruled]);
}
