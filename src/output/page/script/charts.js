// Paths, pyramids and components of change, as SVG.

// Okabe and Ito's colour-blind-safe colours; dashes tell lines apart in grey print.
const SCENARIO_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1f2933"];
const SCENARIO_DASHES = ["none", "7 3", "2 3", "9 3 2 3"];
const RECOMMENDED_COLOUR = "#7b8794";
const SEX_COLOURS = ["#6ba3cf", "#e8a067"];
const COMPONENT_COLOURS = { births_per_year: "#009e73", deaths_per_year: "#6b7682", net_migration_per_year: "#e69f00" };

/**
 * Round values that reach from at or below `low` to at or above `high`.
 * @param {number} low
 * @param {number} high
 * @param {number} about How many intervals to aim for.
 * @returns {number[]}
 */
function ticks(low, high, about) {
  const size = (high - low || Math.abs(high) / 10 || 1) / about;
  const power = 10 ** Math.floor(Math.log10(size));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
  const first = Math.floor(low / step);
  const count = Math.max(1, Math.ceil(high / step) - first);
  return Array.from({ length: count + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/**
 * A chart with a value axis on the left and one slot for each date.
 * @param {number} width
 * @param {number} height
 * @param {number[]} values All that must fit.
 * @param {string} label
 * @returns {{chart: SVGElement, x: (date: number) => number, y: (value: number) => number, slot: number}}
 */
function timeAxes(width, height, values, label) {
  const marks = values.length ? ticks(Math.min(...values), Math.max(...values), 5) : [0, 1];
  const left = 10 + 6.2 * Math.max(...marks.map((mark) => formatNumber(mark).length));
  const slot = (width - left - 8) / data.years.length;
  /** @type {(date: number) => number} */
  const x = (date) => left + slot * (date + 0.5);
  /** @type {(value: number) => number} */
  const y = (value) => 8 + ((height - 30) * (marks[marks.length - 1] - value)) / (marks[marks.length - 1] - marks[0]);
  const chart = svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
  for (const mark of marks) {
    chart.append(
      svg("line", { class: mark === 0 ? "zero" : "grid", x1: left, x2: width - 4, y1: y(mark), y2: y(mark) }),
      svg("text", { x: left - 5, y: y(mark) + 4, "text-anchor": "end" }, formatNumber(mark)),
    );
  }
  const every = [1, 2, 5, 10, 20].find((dates) => dates * slot >= 32) ?? 50;
  data.years.forEach((year, date) => {
    if (date % every === 0) chart.append(svg("text", { x: x(date), y: height - 6, "text-anchor": "middle" }, String(year)));
  });
  return { chart, x, y, slot };
}

/**
 * Makes each date's slot show its figures under the pointer.
 * @param {ReturnType<typeof timeAxes>} axes
 * @param {(date: number) => string[]} lines
 */
function addDateTooltips({ chart, x, slot }, lines) {
  data.years.forEach((_, date) => {
    const area = { x: x(date) - slot / 2, y: 0, width: slot, height: "100%" };
    chart.append(svg("rect", { ...area, fill: "transparent", "data-tip": lines(date).join("\n") }));
  });
}

/**
 * @param {number} scenario
 * @returns {string}
 */
function scenarioColour(scenario) {
  return SCENARIO_COLOURS[scenario % SCENARIO_COLOURS.length];
}

/**
 * The recommended projection's intervals, if the indicator has any.
 * @param {Indicator} indicator
 * @param {number} area
 * @returns {{level: number, ends: number[][]}[]} Lower ends by date, then upper.
 */
function intervalsOf(indicator, area) {
  return [80, 95].flatMap((level) => {
    const bounds = ["lower", "upper"].flatMap((end) => data.indicators.filter(({ key }) => key === `${indicator.key}_${end}_${level}`));
    const ends = bounds.map((bound) => recommendedPath(bound, area));
    return ends.length ? [{ level, ends }] : [];
  });
}

/**
 * @param {Indicator} indicator
 * @param {number} area
 * @returns {SVGElement}
 */
function pathChart(indicator, area) {
  const paths = data.scenarios.map((_, scenario) => data.years.map((_, date) => valueAt(indicator, area, scenario, date)));
  const intervals = intervalsOf(indicator, area);
  const known = [...paths.flat(), ...intervals.flatMap(({ ends }) => ends.flat())].filter((value) => value !== null);
  const axes = timeAxes(innerWidth < 600 ? 340 : 520, 220, known, labelWithUnit(indicator));
  const { chart, x, y } = axes;
  for (const { ends } of intervals) {
    const [lower, upper] = ends.map((path) => path.map((value, date) => `${x(date)},${y(value)}`));
    chart.append(svg("polygon", { class: "band", points: [...lower, ...upper.reverse()].join(" "), fill: RECOMMENDED_COLOUR, opacity: 0.17 }));
  }
  const likely = intervals.length ? recommendedPath(indicator, area) : [];
  if (likely.length) {
    const points = likely.map((value, date) => `${x(date)},${y(value)}`).join(" ");
    chart.append(svg("path", { class: "recommended", d: `M${points}`, fill: "none", stroke: RECOMMENDED_COLOUR, "stroke-width": 1.4 }));
  }
  paths.forEach((path, scenario) => {
    const points = path.flatMap((value, date) => (value === null ? [] : `${x(date)},${y(value)}`)).join(" ");
    const [colour, dashes] = [scenarioColour(scenario), SCENARIO_DASHES[scenario % SCENARIO_DASHES.length]];
    chart.append(svg("polyline", { points, fill: "none", stroke: colour, "stroke-width": 2.2, "stroke-dasharray": dashes }));
    const shown = path[state.date];
    if (shown !== null) chart.append(svg("circle", { cx: x(state.date), cy: y(shown), r: 3.5, fill: colour }));
  });
  addDateTooltips(axes, (date) => [
    when(indicator, date),
    ...paths.map((path, scenario) => `${data.scenarios[scenario]}: ${formatValue(indicator, path[date])}`),
    ...(likely.length ? [`${word("recommended")}: ${formatValue(indicator, likely[date])}`] : []),
    ...intervals.map(({ level, ends }) => `${level}%: ${ends.map((path) => formatValue(indicator, path[date])).join(" – ")}`),
  ]);
  return chart;
}

/**
 * One for each scenario, on one scale: the chosen year as bars, and the base as an outline.
 * @param {number} area
 * @returns {SVGElement[]}
 */
function pyramidCharts(area) {
  const base = pyramidOf(area, 0, 0);
  const pyramids = data.scenarios.map((_, scenario) => pyramidOf(area, scenario, state.date));
  const marks = ticks(0, Math.max(...[base, ...pyramids].flat(2)), 4);
  const [width, height, middle, half] = [270, 230, 135, 98];
  const bar = (height - 34) / data.ages.length;
  /** @type {(people: number, sex: number) => number} */
  const x = (people, sex) => middle + (sex ? 1 : -1) * (17 + (half * people) / marks[marks.length - 1]);
  /** @type {(group: number) => number} */
  const y = (group) => height - 20 - group * bar;
  const decimals = data.areas[area].pyramids.precision > 1 ? 1 : 0;
  return pyramids.map((pyramid, scenario) => {
    const label = `${data.scenarios[scenario]}: ${word("pyramids", data.years[0], data.years[state.date])}`;
    const chart = svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
    pyramid.forEach((people, sex) => {
      const name = word(sex ? "women" : "men");
      chart.append(svg("text", { x: middle + (sex ? 80 : -80), y: 10, "text-anchor": "middle" }, name));
      marks.forEach((mark, index) => {
        chart.append(svg("line", { class: "grid", x1: x(mark, sex), x2: x(mark, sex), y1: 14, y2: y(0) }));
        if (index % 2 === 0) chart.append(svg("text", { x: x(mark, sex), y: height - 6, "text-anchor": "middle" }, formatNumber(mark)));
      });
      people.forEach((count, group) => {
        const counts = [`${data.years[0]}: ${formatNumber(base[sex][group], decimals)}`, `${data.years[state.date]}: ${formatNumber(count, decimals)}`];
        const box = { x: x(sex ? 0 : count, sex), y: y(group + 1), width: Math.abs(x(count, sex) - x(0, sex)), height: 0.9 * bar };
        chart.append(svg("rect", { ...box, fill: SEX_COLOURS[sex], "data-tip": [`${name} ${data.ages[group]}`, ...counts].join("\n") }));
      });
      const outline = base[sex].map((count, group) => `H${x(count, sex)}V${y(group + 1)}`).join("");
      chart.append(svg("path", { d: `M${x(0, sex)} ${y(0)}${outline}H${x(0, sex)}`, fill: "none", stroke: "#1f2933" }));
    });
    data.ages.forEach((ages, group) => {
      const text = ages.endsWith("+") ? ages : String(parseInt(ages));
      if (parseInt(ages) % 10 === 0) chart.append(svg("text", { x: middle, y: y(group + 0.5) + 3, "text-anchor": "middle", "font-size": 10 }, text));
    });
    return chart;
  });
}

/**
 * One for each scenario, on one scale: gains stacked above zero and losses below.
 * @param {number} area
 * @returns {SVGElement[]}
 */
function componentCharts(area) {
  const components = Object.entries(COMPONENT_COLOURS).map(([name, colour]) => ({ indicator: indicatorNamed(name), colour }));
  /** @type {(scenario: number, date: number) => {from: number, to: number, colour: string}[]} */
  const stack = (scenario, date) => {
    const ends = [0, 0];
    return components.map(({ indicator, colour }) => {
      const value = (valueAt(indicator, area, scenario, date) ?? 0) * (indicator.key === "deaths_per_year" ? -1 : 1);
      const side = Number(value < 0);
      ends[side] += value;
      return { from: ends[side] - value, to: ends[side], colour };
    });
  };
  const stacks = data.scenarios.map((_, scenario) => data.years.map((_, date) => stack(scenario, date)));
  const extremes = [0, ...stacks.flat(2).map(({ to }) => to)];
  return stacks.map((dates, scenario) => {
    const axes = timeAxes(270, 160, extremes, `${data.scenarios[scenario]}: ${word("components")}`);
    const { chart, x, y, slot } = axes;
    dates.forEach((bars, date) => {
      for (const { from, to, colour } of bars) {
        const box = { x: x(date) - 0.4 * slot, y: Math.min(y(from), y(to)), width: 0.8 * slot, height: Math.abs(y(from) - y(to)) };
        chart.append(svg("rect", { ...box, fill: colour, opacity: date === 0 ? 0.5 : 1 }));
      }
    });
    addDateTooltips(axes, (date) => [
      data.periods[date],
      ...components.map(({ indicator }) => `${say(indicator.label)}: ${formatValue(indicator, valueAt(indicator, area, scenario, date))}`),
    ]);
    return chart;
  });
}
