// The results that a page carries, and how to read them. Areas, scenarios, dates and indicators are positions.

/** @typedef {"en" | "cs"} Language */
/** @typedef {Record<Language, string>} Phrase */
/** @typedef {string} Packed Whole numbers. An indicator's have one digit more than it shows. */
/** @typedef {{area: string | null, isSerious: boolean, message: Phrase}} Warning */
/** @typedef {[number, number]} Point */
/** @typedef {[breaks: number[], colours: string[]]} Legend */
/** @typedef {[phrase: number, ...figures: number[]]} Sentence */
/** @typedef {{code: string, name: string, level: string, parent: number | null, path: string | null, at: Point | null, isPartial?: boolean}} Area */
/** @typedef {{name: string, areas: number[], regions: number[]}} Level */
/** @typedef {{scenarios: string[], backtest: Score[] | null, warnings: Warning[]}} Run The most serious warning is first. */
/**
 * @typedef {object} Indicator
 * @property {string} key
 * @property {Phrase} label
 * @property {Phrase} unit
 * @property {number} decimals
 * @property {boolean} ofPeriod
 * @property {(Phrase & {code: string})[]} categories
 */
/**
 * @typedef {object} Layer One indicator of all areas.
 * @property {Packed} values By area, then scenario, then date.
 * @property {Legend[]} legends By level.
 * @property {Legend[][]} differences By level, then pair of scenarios.
 */
/**
 * @typedef {object} Sheet One area.
 * @property {Packed} [values] By indicator, then scenario, then date; where the page lacks most layers.
 * @property {number} precision Of its pyramids: so many units are one person.
 * @property {Packed} pyramids By scenario, then date, then sex, then age.
 * @property {{year: number, people: Packed} | null} earlier The first observed pyramid, in five-year groups.
 * @property {Packed} recommended By shaded indicator, then date.
 * @property {number[]} observed The indicators that have a past.
 * @property {Packed} past By those, then year.
 * @property {number[]} breaks The years whose population is not comparable with that of the year before.
 * @property {Packed} gross In tenths, by scenario, then date: arrivals, departures and net migrants from abroad in a year.
 * @property {(number | null)[]} grossBases A phrase for each scenario that has gross flows.
 * @property {number[]} evidence A phrase for each component.
 * @property {number[][]} assumptions Phrases by scenario, then component, and last what comes besides.
 * @property {Sentence[][][]} stories By scenario, for each date after the base or only for the last.
 */
/**
 * @typedef {object} MapLayout
 * @property {number} width
 * @property {number} height
 * @property {number} unitsPerKm
 * @property {[number, number, number][]} insets
 * @property {{area: number, at: Point, isPoint: boolean}[]} cities
 */
/**
 * @typedef {object} Score
 * @property {string} method
 * @property {number} horizon
 * @property {string} size
 * @property {number} cases
 * @property {number} mean
 * @property {number} median
 * @property {number} bias
 * @property {number | null} age
 * @property {number | null} ageRatio To Hamilton-Perry's.
 * @property {number | null} linExpRatio To LIN/EXP's.
 * @property {number | null} within80 The share of outcomes that the 80% interval held.
 * @property {number | null} within95
 */
/**
 * @typedef {object} Data
 * @property {string} title
 * @property {Language} language
 * @property {Phrase} day
 * @property {Phrase} source
 * @property {Phrase[]} notes
 * @property {Phrase} intervalNote
 * @property {number[]} years
 * @property {number} firstPastYear
 * @property {string[]} periods
 * @property {Point[]} spans The same periods: the first year of each, and the one after its last.
 * @property {string[]} ages
 * @property {Phrase[]} components
 * @property {Phrase[]} evidenceSummary
 * @property {Indicator[]} indicators
 * @property {number[]} shaded The counts that have intervals, and their ends.
 * @property {Level[]} levels
 * @property {string} mainLevel
 * @property {number[]} cities Those that are compared at first.
 * @property {Area[]} areas
 * @property {MapLayout | null} map
 * @property {Run} run
 * @property {Record<number, Layer>} layers By indicator.
 * @property {Record<number, Sheet>} sheets By area.
 * @property {Phrase[]} phrases
 * @property {{scenario: number, date: number}} [brief] If the page is one.
 */

/** @type {Data} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @type {WeakMap<object, Map<string, (number | null)[]>>} */
const unpacked = new WeakMap();

/**
 * The inverse of `pack` in packing.rs, done once and only when needed.
 * @template {string} K
 * @param {Partial<Record<K, Packed>>} owner
 * @param {K} name
 * @returns {(number | null)[]}
 */
function unpack(owner, name) {
  const known = unpacked.get(owner)?.get(name);
  if (known) return known;
  const bytes = atob(owner[name] ?? "");
  /** @type {(number | null)[]} */
  const values = [];
  for (let index = 0, code = 0, weight = 1, whole = 0; index < bytes.length; index++) {
    const byte = bytes.charCodeAt(index);
    code += (byte & 127) * weight;
    weight *= 128;
    if (byte > 127) continue;
    if (code > 0) whole += code % 2 ? (code - 1) / 2 : -code / 2;
    values.push(code > 0 ? whole : null);
    [code, weight] = [0, 1];
  }
  unpacked.set(owner, (unpacked.get(owner) ?? new Map()).set(name, values));
  return values;
}

/**
 * @param {string} key
 * @returns {number}
 */
function indicatorNamed(key) {
  return Math.max(0, data.indicators.findIndex((indicator) => indicator.key === key));
}

/**
 * @param {number} indicator
 * @param {number | null} units
 * @returns {number | null}
 */
function fromUnits(indicator, units) {
  return units === null ? null : units / 10 ** (data.indicators[indicator].decimals + 1);
}

/**
 * @param {number} indicator
 * @param {number} area
 * @param {number} scenario
 * @param {number} date
 * @returns {number | null}
 */
function valueAt(indicator, area, scenario, date) {
  const layer = data.layers[indicator];
  const [values, row] = layer ? [unpack(layer, "values"), area] : [unpack(data.sheets[area], "values"), indicator];
  return fromUnits(indicator, values[(row * data.run.scenarios.length + scenario) * data.years.length + date]);
}

/**
 * @param {number} indicator
 * @param {number} area
 * @returns {number[]} By date. Empty unless the indicator has intervals, or is the end of one.
 */
function recommendedPath(indicator, area) {
  const [row, dates] = [data.shaded.indexOf(indicator), data.years.length];
  const units = row < 0 ? [] : unpack(data.sheets[area], "recommended").slice(row * dates, (row + 1) * dates);
  return units.map((value) => fromUnits(indicator, value) ?? 0);
}

/**
 * @param {number} indicator
 * @param {number} area
 * @returns {{year: number, value: number}[]} What was observed before the base.
 */
function pastOf(indicator, area) {
  const [sheet, years] = [data.sheets[area], data.years[0] - data.firstPastYear];
  const row = sheet.observed.indexOf(indicator);
  const units = row < 0 ? [] : unpack(sheet, "past").slice(row * years, (row + 1) * years);
  return units.flatMap((value, index) => (value === null ? [] : [{ year: data.firstPastYear + index, value: fromUnits(indicator, value) ?? 0 }]));
}

/**
 * @param {(number | null)[]} units Men, then women.
 * @param {number} area
 * @returns {number[][]}
 */
function bySex(units, area) {
  const people = units.map((value) => (value ?? 0) / data.sheets[area].precision);
  return [people.slice(0, people.length / 2), people.slice(people.length / 2)];
}

/**
 * @param {number} area
 * @param {number} scenario
 * @param {number} date
 * @returns {number[][]} Men, then women, by age.
 */
function pyramidOf(area, scenario, date) {
  const cells = 2 * data.ages.length;
  const start = (scenario * data.years.length + date) * cells;
  return bySex(unpack(data.sheets[area], "pyramids").slice(start, start + cells), area);
}

/**
 * @param {number} area
 * @returns {number[]} The area, then its parent, and so on up.
 */
function lineage(area) {
  const { parent } = data.areas[area];
  return parent === null ? [area] : [area, ...lineage(parent)];
}
