// The page's own wording, and numbers as each language writes them.

const WORDS = {
  otherLanguage: ["Česky", "English"],
  lead: ["Population projection, {2} {0} to {1}", "Projekce obyvatelstva od {2} {0} do roku {1}"],
  indicator: ["Indicator", "Ukazatel"],
  scenario: ["Scenario", "Scénář"],
  level: ["Level", "Úroveň"],
  year: ["Year", "Rok"],
  search: ["Find an area", "Najít území"],
  noMatch: ["No such area", "Nic nenalezeno"],
  area: ["Area", "Území"],
  value: ["Value", "Hodnota"],
  noData: ["no data", "bez údajů"],
  minus: ["Difference from", "Rozdíl oproti"],
  nothing: ["(none)", "(žádný)"],
  points: ["percentage points", "procentní body"],
  observed: ["observed", "zjištěno"],
  estimated: ["partly estimated", "zčásti odhad"],
  breaks: ["a stroke marks a break in the series ({0})", "čárka značí zlom v řadě ({0})"],
  noPast: ["no observed past in the tables", "tabulky nemají minulé hodnoty"],
  inWords: ["In the scenario “{0}”", "Ve scénáři „{0}“"],
  sideBySide: ["Areas side by side", "Území vedle sebe"],
  addArea: ["Add an area", "Přidat území"],
  takeOut: ["Take out {0}", "Odebrat {0}"],
  moreScenarios: ["Further scenarios are in the report: {0}.", "Další scénáře jsou ve zprávě: {0}."],
  moreWarnings: ["… and {0} more, in the report", "… a další ({0}) ve zprávě"],
  dotted: [", {0} (dotted)", ", {0} (tečkovaně)"],
  allValues: ["all values", "všechny hodnoty"],
  range: ["{0} to < {1}", "{0} až < {1}"],
  zoomIn: ["Zoom in", "Přiblížit"],
  zoomOut: ["Zoom out", "Oddálit"],
  mapHelp: [
    "Click an area, or use the arrow keys. Colours hold for all years and scenarios.",
    "Klikněte na území, nebo použijte šipky. Barvy platí pro všechny roky a scénáře.",
  ],
  unshown: ["{0} of these areas have no boundary and are only in the list.", "Území bez hranice, jen v seznamu: {0}."],
  more: ["… {0} more; use the search", "… dalších {0}; použijte hledání"],
  print: ["Print a brief", "Vytisknout přehled"],
  download: ["Download table (CSV)", "Stáhnout tabulku (CSV)"],
  link: ["Link to this view", "Odkaz na toto zobrazení"],
  keyFigures: ["Key figures in {0}", "Hlavní údaje v roce {0}"],
  base: ["Base {0}", "Výchozí {0}"],
  pyramids: ["Age structure: {1} (bars), {0} (outline){2}", "Věková struktura: {1} (pruhy), {0} (obrys){2}"],
  men: ["men", "muži"],
  women: ["women", "ženy"],
  components: ["Components of change, people a year", "Složky změny, osoby za rok"],
  byYear: ["{0} by year", "{0} podle let"],
  assumed: ["What was assumed", "Předpoklady"],
  evidence: ["What was observed, and what was borrowed", "Co bylo zjištěno a co převzato"],
  besides: ["Besides", "Navíc"],
  recommended: ["recommended projection", "doporučená projekce"],
  bands: [
    "Grey: the recommended projection, with its 80% and 95% intervals. A scenario outside them is unlikely, by past experience.",
    "Šedě: doporučená projekce s intervaly 80 % a 95 %. Scénář mimo ně je podle dosavadní zkušenosti málo pravděpodobný.",
  ],
  accuracy: ["How far to trust it", "Jak dalece projekci věřit"],
  backtest: [
    "Projections from past years against what happened. Errors are in percent; a ratio below 1 beats that simple method.",
    "Projekce z minulých let proti skutečnosti. Chyby jsou v procentech; poměr pod 1 je lepší než daná jednoduchá metoda.",
  ],
  noBacktest: ["The command “kohorta backtest” adds the errors of past projections here.", "Příkaz „kohorta backtest“ sem doplní chyby minulých projekcí."],
  method: ["Method", "Metoda"],
  size: ["People", "Počet obyvatel"],
  bySize: ["The recommended models by size of area", "Doporučené modely podle velikosti území"],
  yearsAhead: ["Years ahead", "Let dopředu"],
  cases: ["Cases", "Případů"],
  meanError: ["Mean error", "Průměrná chyba"],
  medianError: ["Median error", "Mediánová chyba"],
  bias: ["Bias", "Vychýlení"],
  ageError: ["Age error", "Chyba struktury"],
  linExpRatio: ["Totals to LIN/EXP", "Úhrny k LIN/EXP"],
  ageRatio: ["Ages to Hamilton-Perry", "Struktura k Hamilton-Perry"],
  within80: ["In the 80% interval", "V intervalu 80 %"],
  within95: ["In the 95%", "V intervalu 95 %"],
  warnings: ["Warnings, the most serious first", "Varování, od nejzávažnějších"],
  grossFlows: ["Moves in a year, {0}", "Stěhování za rok, {0}"],
  grossNote: [
    "Arrivals and departures are within the country. How they divide from moves abroad is modelled.",
    "Přistěhovalí a vystěhovalí jsou v rámci země. Jejich oddělení od zahraniční migrace je modelováno.",
  ],
  arrivals: ["Arrivals", "Přistěhovalí"],
  departures: ["Departures", "Vystěhovalí"],
  netAbroad: ["Net from abroad", "Saldo se zahraničím"],
  restsOn: ["Based on", "Podklad"],
  periods: [
    "Pale bars are partly estimated, what the tables lack has no bar, and a count for several past years is shared evenly among them. In tables, rates describe the step that ends in the year shown; in the base year, {0}.",
    "Světlé sloupce jsou zčásti odhad, co v tabulkách chybí, sloupec nemá, a počet za několik minulých let je mezi ně rovnoměrně rozdělen. V tabulkách popisují míry krok, který v daném roce končí; ve výchozím roce období {0}.",
  ],
};

/** @typedef {keyof typeof WORDS} Word */

/**
 * @param {Word} key
 * @param {(string | number)[]} parts What stands for {0}, {1} and so on.
 * @returns {string}
 */
function word(key, ...parts) {
  return inLanguage(WORDS[key], parts);
}

/**
 * @param {string[]} both English, then Czech.
 * @param {(string | number)[]} parts
 * @returns {string}
 */
function inLanguage(both, parts = []) {
  return both[state.language === "cs" ? 1 : 0].replace(/\{(\d)\}/g, (_, index) => String(parts[index]));
}

/**
 * @param {Phrase} phrase
 * @returns {string}
 */
function say(phrase) {
  return phrase[state.language];
}

/** @type {Map<string, Intl.NumberFormat>} */
const numberFormats = new Map();

/**
 * @param {number} value
 * @param {number} [decimals] By default as many as the value needs.
 * @returns {string}
 */
function formatNumber(value, decimals) {
  const key = `${state.language} ${decimals}`;
  const format =
    numberFormats.get(key) ??
    new Intl.NumberFormat(state.language, { minimumFractionDigits: decimals, maximumFractionDigits: decimals ?? 6 });
  numberFormats.set(key, format);
  return format.format(decimals === undefined ? value : rounded(value, decimals)).replace("-", "−");
}

/**
 * Halves go up, because the stored values were rounded down.
 * @param {number} value
 * @param {number} decimals
 * @returns {number}
 */
function rounded(value, decimals) {
  return Math.floor(value * 10 ** decimals + 0.5 + 1e-6) / 10 ** decimals;
}

/**
 * @param {number} indicator
 * @param {number | null} value
 * @returns {string}
 */
function formatValue(indicator, value) {
  const { categories, decimals } = data.indicators[indicator];
  return value === null ? "–" : (categories[value]?.code ?? formatNumber(value, decimals));
}

/**
 * With its sign. Opposite differences round alike.
 * @param {number} indicator
 * @param {number | null} value
 * @returns {string}
 */
function formatDifference(indicator, value) {
  if (value === null) return "–";
  const { decimals } = data.indicators[indicator];
  const size = rounded(Math.abs(value), decimals);
  return `${size === 0 ? "" : value > 0 ? "+" : "−"}${formatNumber(size, decimals)}`;
}

/**
 * @param {number} indicator
 * @returns {string}
 */
function labelWithUnit(indicator) {
  const { label, unit } = data.indicators[indicator];
  return [say(label), say(unit)].filter(Boolean).join(", ");
}

/**
 * The date, or the years, that a value is about.
 * @param {number} indicator
 * @param {number} date
 * @returns {string}
 */
function when(indicator, date) {
  const { ofPeriod, key } = data.indicators[indicator];
  return ofPeriod ? data.periods[date] : `${key.startsWith("change") ? `${data.years[0]}–` : ""}${data.years[date]}`;
}
