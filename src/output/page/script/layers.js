// What a map shows, with its legend and its ranked list.

const HATCHED = "repeating-linear-gradient(135deg, #9aa3ac 0 1.5px, white 1.5px 5px)";
const MOST_RANKED = 300;

/**
 * @typedef {object} Theme
 * @property {string} title
 * @property {string} subtitle
 * @property {string} unit
 * @property {Legend} legend
 * @property {string[]} categories The classes' names, if they are not ranges.
 * @property {(area: number) => number | null} value
 * @property {(value: number | null) => string} format
 */

/**
 * Of the chosen indicator, level and year. Types cannot be subtracted.
 * @param {number} scenario
 * @param {number} minus
 * @returns {Theme}
 */
function resultTheme(scenario, minus) {
  const { indicator, level, date } = state;
  const [{ label, unit, categories }, { legends, differences }] = [data.indicators[indicator], data.layers[indicator]];
  const [name, title] = [`${word("scenario")} ${data.run.scenarios[scenario]}`, `${say(label)}, ${when(indicator, date)}`];
  /** @type {Theme} */
  const theme = {
    title,
    subtitle: name,
    unit: say(unit),
    legend: legends[level],
    categories: categories.map((category) => `${category.code}: ${say(category)}`),
    value: (area) => valueAt(indicator, area, scenario, date),
    format: (value) => formatValue(indicator, value),
  };
  if (minus < 0 || minus === scenario || categories.length) return theme;
  const [later, earlier] = [Math.max(scenario, minus), Math.min(scenario, minus)];
  return {
    ...theme,
    subtitle: `${name} minus ${data.run.scenarios[minus]}`,
    unit: theme.unit === "%" ? word("points") : theme.unit,
    legend: differences[level][(later * (later - 1)) / 2 + earlier] ?? differences[level][0],
    value: (area) => {
      const [own, other] = [theme.value(area), valueAt(indicator, area, minus, date)];
      return own === null || other === null ? null : Number((own - other).toFixed(6));
    },
    format: (value) => formatDifference(indicator, value),
  };
}

/**
 * @param {Theme} theme
 * @param {number} area
 * @returns {number} −1 without a figure.
 */
function classOf({ legend: [breaks], value }, area) {
  const own = value(area);
  return own === null ? -1 : breaks.filter((edge) => edge <= own).length;
}

/**
 * Only the classes that an area is in. They keep their colours in every year.
 * @param {Theme} theme
 * @returns {HTMLElement}
 */
function legendKey(theme) {
  const [breaks, colours] = theme.legend;
  const edges = breaks.map((edge) => formatNumber(edge));
  /** @type {(index: number) => string} */
  const label = (index) => {
    if (index === 0) return edges.length ? `< ${edges[0]}` : word("allValues");
    return index === edges.length ? `≥ ${edges[index - 1]}` : word("range", edges[index - 1], edges[index]);
  };
  const used = new Set([...data.levels[state.level].areas, ...(lonePlace() ? [state.area] : [])].map((area) => classOf(theme, area)));
  /** @type {[string, string][]} */
  const items = colours.flatMap((colour, index) => (used.has(index) ? [[colour, theme.categories[index] ?? label(index)]] : []));
  return key(used.has(-1) ? [...items, [HATCHED, word("noData")]] : items);
}

/**
 * @param {Theme} theme
 * @returns {HTMLElement}
 */
function ranking(theme) {
  const values = data.levels[state.level].areas.map((area) => [area, theme.value(area) ?? -1e18]);
  const ranked = values.sort((one, other) => other[1] - one[1]).map(([area]) => area);
  const left = ranked.splice(MOST_RANKED / 2, Math.max(0, ranked.length - MOST_RANKED), ...(ranked.length > MOST_RANKED ? [-1] : []));
  /** @type {(area: number) => Child[]} */
  const row = (area) => {
    if (area < 0) return [word("more", formatNumber(left.length)), ""];
    return [html("span", {}, swatch(theme.legend[1][classOf(theme, area)] ?? HATCHED), areaLink(area)), theme.format(theme.value(area))];
  };
  const list = table([word("area"), word("value")], ranked.map(row), ranked.indexOf(state.area));
  // One stop for the Tab key, and not hundreds.
  const links = [...list.querySelectorAll("a")];
  links.forEach((link, index) => (link.tabIndex = index ? -1 : 0));
  list.addEventListener("keydown", (event) => {
    const next = links[links.findIndex((link) => link === event.target) + (ARROWS[event.key]?.[1] ?? NaN)];
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
  return list;
}
