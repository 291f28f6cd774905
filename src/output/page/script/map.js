// The interactive map, its legend, and the ranked list beside it.

const NO_DATA = "#c9cdd1";
const MOST_ZOOM = 16;
const MOST_RANKED = 300;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const mapView = {
  level: -1,
  zoom: 1,
  /** @type {Point} */
  centre: [(data.map?.width ?? 0) / 2, (data.map?.height ?? 0) / 2],
  /** @type {Map<number, SVGElement>} */
  shapes: new Map(),
  overlay: svg("g"),
};

/**
 * @param {number} area
 * @returns {number | null}
 */
function shownValue(area) {
  return valueAt(data.indicators[state.indicator], area, state.scenario, state.date);
}

/** @returns {Legend} */
function shownLegend() {
  return data.levels[state.level].legends[state.indicator][state.date];
}

/**
 * @param {number} area
 * @returns {string}
 */
function colourOf(area) {
  const [[breaks, colours], value] = [shownLegend(), shownValue(area)];
  return value === null ? NO_DATA : colours[breaks.filter((edge) => edge <= value).length];
}

/**
 * @param {number} area
 * @returns {string}
 */
function areaTooltip(area) {
  const indicator = data.indicators[state.indicator];
  return `${data.areas[area].name}\n${formatValue(indicator, shownValue(area))} ${say(indicator.unit)}`;
}

/**
 * @param {number} area
 * @param {Attributes} attributes
 * @returns {SVGElement[]} Empty if the area has no shape.
 */
function shapeOf(area, attributes) {
  const { path, at } = data.areas[area];
  if (path) return [svg("path", { d: path, ...attributes })];
  return at ? [svg("circle", { cx: at[0], cy: at[1], r: 110, ...attributes })] : [];
}

/** @param {MapLayout} layout */
function buildMap(layout) {
  const level = data.levels[state.level];
  const tops = data.areas.flatMap(({ parent }, area) => (parent === null ? [area] : []));
  mapView.level = state.level;
  mapView.shapes = new Map(level.areas.flatMap((area) => shapeOf(area, { "data-area": area }).map((shape) => [area, shape])));
  byId("map").replaceChildren(
    svg("g", { class: "land" }, tops.flatMap((area) => shapeOf(area, {}))),
    svg("g", { class: level.areas.length > 1000 ? "areas many" : "areas" }, [...mapView.shapes.values()]),
    svg("g", { class: "outline" }, [...level.regions, ...tops].flatMap((area) => shapeOf(area, {}))),
    svg("g", { class: "outline" }, layout.insets.map(([x, y, size]) => svg("rect", { x, y, width: size, height: size }))),
    mapView.overlay,
  );
}

/**
 * Sets the part that is in view, and draws what must keep its size on the screen.
 * @param {MapLayout} layout
 */
function frameMap(layout) {
  const map = byId("map");
  const size = [layout.width / mapView.zoom, layout.height / mapView.zoom];
  const [x, y] = [layout.width, layout.height].map((whole, axis) => Math.min(Math.max(mapView.centre[axis], size[axis] / 2), whole - size[axis] / 2));
  mapView.centre = [x, y];
  map.setAttribute("viewBox", `${x - size[0] / 2} ${y - size[1] / 2} ${size[0]} ${size[1]}`);
  map.classList.toggle("zoomed", mapView.zoom > 1);
  const pixel = unitsPerPixel();
  const km = ticks(0, (300 * pixel) / layout.unitsPerKm, 8)[1];
  byId("scale").style.width = `${(km * layout.unitsPerKm) / pixel}px`;
  byId("scale").textContent = `${formatNumber(km)} km`;
  mapView.overlay.replaceChildren(...shapeOf(state.area, { class: "marked" }).filter(() => state.area > 0), cityLabels(layout, pixel));
}

/** @returns {number} */
function unitsPerPixel() {
  const map = /** @type {SVGSVGElement} */ (document.querySelector("#map"));
  return 1 / (map.getScreenCTM()?.a || 0.1);
}

/**
 * @param {MapLayout} layout
 * @param {number} pixel
 * @returns {SVGElement}
 */
function cityLabels(layout, pixel) {
  const size = (innerWidth < 600 ? 9.5 : 12) * pixel;
  const labels = svg("g", { class: "cities", "font-size": size, "stroke-width": 3 * pixel, "text-anchor": "middle" });
  /** @type {{x: number, y: number, reach: number}[]} */
  const placed = [];
  for (const { area, at, isPoint } of layout.cities) {
    const { name, path } = data.areas[area];
    const isSymbol = !path && mapView.shapes.has(area);
    const reach = 0.28 * size * name.length;
    const [x, y] = [at[0], at[1] + (isPoint ? -5 * pixel - (isSymbol ? 100 : 0) : size / 3)];
    if (placed.some((other) => Math.abs(other.y - y) < size && Math.abs(other.x - x) < other.reach + reach)) continue;
    placed.push({ x, y, reach });
    if (isPoint && !isSymbol) labels.append(svg("circle", { cx: at[0], cy: at[1], r: 2.4 * pixel, "stroke-width": 2 }));
    labels.append(svg("text", { x, y }, name));
  }
  return labels;
}

/** @returns {HTMLElement} */
function legendKey() {
  const [indicator, [breaks, colours]] = [data.indicators[state.indicator], shownLegend()];
  const edges = breaks.map((edge) => formatNumber(edge));
  /** @type {(index: number) => string} */
  const label = (index) => {
    const category = indicator.categories[index];
    if (category) return `${category.code}: ${say(category)}`;
    if (index === 0) return edges.length ? `< ${edges[0]}` : word("allValues");
    return index === edges.length ? `≥ ${edges[index - 1]}` : word("range", edges[index - 1], edges[index]);
  };
  /** @type {[string, string][]} */
  const items = colours.map((colour, index) => [colour, label(index)]);
  if (data.levels[state.level].areas.some((area) => shownValue(area) === null)) items.push([NO_DATA, word("noValue")]);
  return key(items);
}

/** @returns {HTMLElement} */
function ranking() {
  const indicator = data.indicators[state.indicator];
  const ranked = [...data.levels[state.level].areas].sort((a, b) => (shownValue(b) ?? -1e18) - (shownValue(a) ?? -1e18));
  const left = ranked.splice(MOST_RANKED / 2, Math.max(0, ranked.length - MOST_RANKED), ...(ranked.length > MOST_RANKED ? [-1] : []));
  /** @type {(area: number) => Child[]} */
  const row = (area) =>
    area < 0 ? [word("more", formatNumber(left.length)), ""] : [html("span", {}, swatch(colourOf(area)), areaLink(area)), formatValue(indicator, shownValue(area))];
  return table([word("area"), word("value")], ranked.map(row), ranked.indexOf(state.area));
}

function renderMap() {
  const [indicator, level] = [data.indicators[state.indicator], data.levels[state.level]];
  const title = `${say(indicator.label)}, ${when(indicator, state.date)}`;
  byId("map-title").textContent = title;
  byId("map").setAttribute("aria-label", title);
  byId("map-subtitle").textContent = [`${word("scenario")} ${data.scenarios[state.scenario]}`, say(indicator.unit)].filter(Boolean).join(" · ");
  byId("legend").replaceChildren(legendKey());
  byId("ranking").replaceChildren(ranking());
  const unshown = level.areas.filter((area) => !data.areas[area].at).length;
  byId("map-frame").hidden = unshown === level.areas.length;
  byId("ranking").style.minHeight = byId("map-frame").hidden ? "320px" : "";
  byId("map-help").textContent = [unshown < level.areas.length && word("mapHelp"), unshown && word("unshown", unshown)].filter(Boolean).join(" ");
  if (!data.map) return;
  if (mapView.level !== state.level) buildMap(data.map);
  mapView.shapes.forEach((shape, area) => shape.setAttribute("fill", colourOf(area)));
  frameMap(data.map);
}

/**
 * The nearest area of the level in a direction; any of them if the chosen area is not on the map.
 * @param {Point} direction
 * @returns {number}
 */
function neighbour([dx, dy]) {
  const from = data.areas[state.area].at ?? mapView.centre;
  const onMap = mapView.shapes.has(state.area);
  let [best, least] = [state.area, Infinity];
  for (const area of mapView.shapes.keys()) {
    const [x, y] = (data.areas[area].at ?? from).map((position, axis) => position - from[axis]);
    const [ahead, aside] = [x * dx + y * dy, Math.abs(x * dy - y * dx)];
    const cost = Math.abs(ahead) + 2 * aside;
    if ((ahead > 0 || !onMap) && cost < least) [best, least] = [area, cost];
  }
  return best;
}

/** @param {MapLayout} layout */
function listenToMap(layout) {
  const map = byId("map");
  /** @type {(factor: number) => void} */
  const zoom = (factor) => {
    if (mapView.zoom === 1 && state.area > 0) mapView.centre = data.areas[state.area].at ?? mapView.centre;
    mapView.zoom = Math.min(Math.max(mapView.zoom * factor, 1), MOST_ZOOM);
    frameMap(layout);
  };
  byId("zoom-in").addEventListener("click", () => zoom(2));
  byId("zoom-out").addEventListener("click", () => zoom(0.5));
  let dragged = 0;
  map.addEventListener("pointerdown", () => (dragged = 0));
  map.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1 || mapView.zoom === 1) return;
    const pixel = unitsPerPixel();
    dragged += Math.hypot(event.movementX, event.movementY);
    mapView.centre = [mapView.centre[0] - event.movementX * pixel, mapView.centre[1] - event.movementY * pixel];
    frameMap(layout);
  });
  map.addEventListener("click", (event) => {
    const area = /** @type {Element} */ (event.target).getAttribute("data-area");
    if (area !== null && dragged < 5) update({ area: Number(area) });
  });
  map.addEventListener("keydown", (event) => {
    if (event.key === "+" || event.key === "-") zoom(event.key === "+" ? 2 : 0.5);
    if (event.key === "Enter") byId("area-name").focus();
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    const area = neighbour(ARROWS[event.key]);
    mapView.centre = data.areas[area].at ?? mapView.centre;
    update({ area });
    const box = mapView.shapes.get(area)?.getBoundingClientRect();
    if (box) showTooltip(areaTooltip(area), box.left + box.width / 2, box.top);
  });
  map.addEventListener("blur", () => showTooltip(null));
}
