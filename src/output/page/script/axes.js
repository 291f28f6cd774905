// The axes that charts over time share.

/** @typedef {{chart: SVGElement, x: (time: number) => number, y: (value: number) => number}} Axes */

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
 * A chart with a value axis on the left, and the years before the base shaded.
 * @param {Point} size
 * @param {Point[]} points All that must fit, each a time and a value.
 * @param {string} label
 * @returns {Axes}
 */
function timeAxes([width, height], points, label) {
  const values = points.map(([, value]) => value);
  const marks = values.length ? ticks(Math.min(...values), Math.max(...values), 5) : [0, 1];
  const [base, end] = [data.years[0], data.years[data.years.length - 1]];
  const start = Math.floor(Math.min(base, ...points.map(([time]) => time)));
  const left = 10 + 6.2 * Math.max(...marks.map((mark) => formatNumber(mark).length));
  /** @type {(time: number) => number} */
  const x = (time) => left + ((width - left - 16) * (time - start)) / (end - start);
  /** @type {(value: number) => number} */
  const y = (value) => 8 + ((height - 30) * (marks[marks.length - 1] - value)) / (marks[marks.length - 1] - marks[0]);
  const chart = svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
  chart.append(svg("rect", { class: "past", x: left, y: 8, width: x(base) - left, height: height - 30 }));
  for (const mark of marks) {
    chart.append(
      svg("line", { class: mark === 0 ? "zero" : "grid", x1: left, x2: x(end), y1: y(mark), y2: y(mark) }),
      svg("text", { x: left - 5, y: y(mark) + 4, "text-anchor": "end" }, formatNumber(mark)),
    );
  }
  const every = [1, 2, 5, 10, 20, 50].find((years) => x(start + years) - left >= 34) ?? 100;
  for (let year = Math.ceil(start / every) * every; year <= end; year += every) {
    chart.append(svg("text", { x: x(year), y: height - 6, "text-anchor": "middle" }, String(year)));
  }
  return { chart, x, y };
}

/**
 * Makes the chart show the figures of the time that is nearest to the pointer.
 * @param {Axes} axes
 * @param {{time: number, lines: string[]}[]} tips
 */
function addTooltips({ chart, x }, tips) {
  const places = tips.sort((one, other) => one.time - other.time).map(({ time }) => x(time));
  tips.forEach(({ lines }, index) => {
    const [from, to] = [places[index - 1] ?? places[index] - 20, places[index + 1] ?? places[index] + 20].map((next) => (next + places[index]) / 2);
    chart.append(svg("rect", { x: from, y: 0, width: to - from, height: "100%", fill: "transparent", "data-tip": lines.join("\n") }));
  });
}
