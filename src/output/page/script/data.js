// The results that the page carries, and how to read them.

/** @typedef {"en" | "cs"} Language */
/** @typedef {Record<Language, string>} Phrase */
/** @typedef {{precision: number, packed: string}} Packed */
/** @typedef {{area: string | null, isSerious: boolean, message: Phrase}} Warning */
/** @typedef {[number, number]} Point */
/** @typedef {[breaks: number[], colours: string[]]} Legend */
/**
 * @typedef {object} Indicator
 * @property {string} key
 * @property {Phrase} label
 * @property {Phrase} unit
 * @property {number} decimals
 * @property {boolean} ofPeriod
 * @property {(Phrase & {code: string})[]} categories
 * @property {Packed} values By area, then scenario, then date.
 * @property {Packed | null} recommended By area, then date; for counts with intervals, and their ends.
 */
/**
 * @typedef {object} Area
 * @property {string} code
 * @property {string} name
 * @property {string} level
 * @property {number | null} parent
 * @property {string | null} path
 * @property {Point | null} at
 * @property {Packed} pyramids By scenario, then date, then sex, then age.
 * @property {Packed} gross By scenario, then date: arrivals, departures and net migrants from abroad in a year.
 * @property {(number | null)[]} grossBases A phrase for each scenario that has gross flows.
 * @property {number[]} evidence A phrase for each component.
 * @property {number[][]} assumptions Phrases by scenario, then component, and last what comes besides.
 */
/**
 * @typedef {object} Level
 * @property {string} name
 * @property {number[]} areas
 * @property {number[]} regions
 * @property {Legend[][]} legends By indicator, then date.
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
 * @property {Score[] | null} backtest
 * @property {Warning[]} warnings The most serious first.
 * @property {number[]} years
 * @property {string[]} periods
 * @property {string[]} ages
 * @property {string[]} scenarios
 * @property {Phrase[]} components
 * @property {Phrase[]} evidenceSummary
 * @property {Indicator[]} indicators
 * @property {Level[]} levels
 * @property {string} mainLevel
 * @property {Area[]} areas
 * @property {Phrase[]} phrases
 * @property {MapLayout | null} map
 */

/** @type {Data} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @type {Map<Packed, (number | null)[]>} */
const unpacked = new Map();

/**
 * The inverse of `pack` in packing.rs, done once and only when needed.
 * @param {Packed} source
 * @returns {(number | null)[]}
 */
function unpack(source) {
  const known = unpacked.get(source);
  if (known) return known;
  const bytes = atob(source.packed);
  /** @type {(number | null)[]} */
  const values = [];
  for (let index = 0, code = 0, weight = 1, whole = 0; index < bytes.length; index++) {
    const byte = bytes.charCodeAt(index);
    code += (byte & 127) * weight;
    weight *= 128;
    if (byte > 127) continue;
    if (code > 0) whole += code % 2 ? (code - 1) / 2 : -code / 2;
    values.push(code > 0 ? whole / source.precision : null);
    [code, weight] = [0, 1];
  }
  unpacked.set(source, values);
  return values;
}

/**
 * @param {string} key
 * @returns {Indicator}
 */
function indicatorNamed(key) {
  return data.indicators.find((indicator) => indicator.key === key) ?? data.indicators[0];
}

/**
 * @param {Indicator} indicator
 * @param {number} area
 * @param {number} scenario
 * @param {number} date
 * @returns {number | null}
 */
function valueAt(indicator, area, scenario, date) {
  return unpack(indicator.values)[(area * data.scenarios.length + scenario) * data.years.length + date];
}

/**
 * @param {Indicator} indicator
 * @param {number} area
 * @returns {number[]} By date. Empty unless the indicator has intervals, or is the end of one.
 */
function recommendedPath({ recommended }, area) {
  const dates = data.years.length;
  return recommended ? unpack(recommended).slice(area * dates, (area + 1) * dates).map((value) => value ?? 0) : [];
}

/**
 * @param {number} area
 * @param {number} scenario
 * @param {number} date
 * @returns {number[][]} Men, then women, by age.
 */
function pyramidOf(area, scenario, date) {
  const [groups, all] = [data.ages.length, unpack(data.areas[area].pyramids)];
  const start = (scenario * data.years.length + date) * 2 * groups;
  return [start, start + groups].map((from) => all.slice(from, from + groups).map((people) => people ?? 0));
}
