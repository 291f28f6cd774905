// Age structures.

const SEX_COLOURS = ["#6ba3cf", "#e8a067"];

/**
 * The first observed structure, in the projection's groups; a five-year group is shared evenly among single ages.
 * @param {number} area
 * @returns {number[][] | null}
 */
function earlierPyramid(area) {
  const { earlier } = data.sheets[area];
  if (!earlier) return null;
  const width = parseInt(data.ages[1]);
  return bySex(unpack(earlier, "people"), area).map((groups) => groups.slice(0, -1).flatMap((people) => Array(5 / width).fill((people * width) / 5)).concat(
    // Its open group may start earlier than the projection's.
    (groups.length - 1) * 5 === parseInt(data.ages[data.ages.length - 1]) ? groups.slice(-1) : [],
  ));
}

/**
 * @param {number} area
 * @returns {string}
 */
function pyramidTitle(area) {
  const { earlier } = data.sheets[area];
  return word("pyramids", data.years[0], data.years[state.date], earlier ? word("dotted", earlier.year) : "");
}

/**
 * One for each scenario, on one scale: the chosen year as bars, and the base and the past as outlines.
 * @param {number} area
 * @param {number[]} scenarios
 * @returns {SVGElement[]}
 */
function pyramidCharts(area, scenarios) {
  const [base, earlier] = [pyramidOf(area, 0, 0), earlierPyramid(area)];
  const pyramids = scenarios.map((scenario) => pyramidOf(area, scenario, state.date));
  const marks = ticks(0, Math.max(...[base, earlier ?? [], ...pyramids].flat(2)), 4);
  const [width, height, middle, half] = [270, 230, 135, 98];
  const bar = (height - 34) / data.ages.length;
  /** @type {(people: number, sex: number) => number} */
  const x = (people, sex) => middle + (sex ? 1 : -1) * (17 + (half * people) / marks[marks.length - 1]);
  /** @type {(group: number) => number} */
  const y = (group) => height - 20 - group * bar;
  /** @type {(people: number[], sex: number, attributes: Attributes) => SVGElement} */
  const outline = (people, sex, attributes) => {
    const steps = people.map((count, group) => `H${x(count, sex)}V${y(group + 1)}`).join("");
    return svg("path", { d: `M${x(0, sex)} ${y(0)}${steps}H${x(0, sex)}`, fill: "none", stroke: OBSERVED_COLOUR, ...attributes });
  };
  const decimals = data.sheets[area].precision > 1 ? 1 : 0;
  return pyramids.map((pyramid, index) => {
    const label = `${data.run.scenarios[scenarios[index]]}: ${pyramidTitle(area)}`;
    const chart = svg("svg", { class: "chart pyramid", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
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
      if (earlier) chart.append(outline(earlier[sex], sex, { class: "observed", "stroke-dasharray": "1 2", "stroke-width": 0.8 }));
      chart.append(outline(base[sex], sex, {}));
    });
    data.ages.forEach((ages, group) => {
      const text = ages.endsWith("+") ? ages : String(parseInt(ages));
      if (parseInt(ages) % 10 === 0) chart.append(svg("text", { x: middle, y: y(group + 0.5) + 3, "text-anchor": "middle", "font-size": 10 }, text));
    });
    return chart;
  });
}
