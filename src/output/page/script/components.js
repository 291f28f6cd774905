// Births, deaths and migration over time.

const COMPONENT_COLOURS = { births_per_year: "#009e73", deaths_per_year: "#6b7682", net_migration_per_year: "#e69f00" };

/** @typedef {{span: Point, label: string, kind: "observed" | "estimated" | "projected", values: (number | null)[]}} Column */

/**
 * A column for each year that was observed. What the data window lacks is shown as it was estimated.
 * @param {number[]} components
 * @param {number} area
 * @returns {Column[]}
 */
function pastColumns(components, area) {
  const pasts = components.map((indicator) => pastOf(indicator, area));
  const [from, to] = data.spans[0];
  /** @type {Column[]} */
  const columns = [];
  for (let year = Math.min(data.firstPastYear, from); year < data.years[0]; year++) {
    const counted = pasts.map((past) => past.find((it) => it.year === year)?.value ?? null);
    const isEstimated = from <= year && year < to && counted.includes(null);
    const values = isEstimated ? counted.map((value, index) => value ?? valueAt(components[index], area, 0, 0)) : counted;
    const kind = isEstimated ? "estimated" : "observed";
    if (values.some((value) => value !== null)) columns.push({ span: [year, year + 1], label: `${year}, ${word(kind)}`, kind, values });
  }
  return columns;
}

/**
 * One for each scenario, on one scale: gains stacked above zero and losses below.
 * @param {number} area
 * @param {number[]} scenarios
 * @returns {SVGElement[]}
 */
function componentCharts(area, scenarios) {
  const [components, colours] = [Object.keys(COMPONENT_COLOURS).map(indicatorNamed), Object.values(COMPONENT_COLOURS)];
  /** @type {(column: Column) => Point[]} Each bar's two ends. */
  const stack = ({ values }) => {
    const ends = [0, 0];
    return values.map((count, index) => {
      const value = (count ?? 0) * (data.indicators[components[index]].key === "deaths_per_year" ? -1 : 1);
      const side = Number(value < 0);
      ends[side] += value;
      return [ends[side] - value, ends[side]];
    });
  };
  /** @type {(scenario: number, date: number) => Column} */
  const projected = (scenario, date) => {
    const values = components.map((indicator) => valueAt(indicator, area, scenario, date));
    return { span: data.spans[date], label: data.periods[date], kind: "projected", values };
  };
  const past = pastColumns(components, area);
  const all = scenarios.map((scenario) => [...past, ...[...data.years.keys()].slice(1).map((date) => projected(scenario, date))]);
  const extremes = all.flat().flatMap((column) => stack(column).flat().map((end) => /** @type {Point} */ ([column.span[0], end])));
  return all.map((columns, index) => {
    const axes = timeAxes([270, 160], extremes, `${data.run.scenarios[scenarios[index]]}: ${word("components")}`);
    const { chart, x, y } = axes;
    for (const column of columns) {
      const [left, right] = column.span.map(x);
      stack(column).forEach(([from, to], component) => {
        const box = { x: left, y: Math.min(y(from), y(to)), width: (right - left) * 0.88, height: Math.abs(y(from) - y(to)) };
        chart.append(svg("rect", { ...box, class: column.kind, fill: colours[component] }));
      });
    }
    /** @type {(values: (number | null)[]) => string[]} */
    const lines = (values) => components.map((indicator, index) => `${say(data.indicators[indicator].label)}: ${formatValue(indicator, values[index])}`);
    addTooltips(axes, columns.map(({ span, label, values }) => ({ time: (span[0] + span[1]) / 2, lines: [label, ...lines(values)] })));
    return chart;
  });
}
