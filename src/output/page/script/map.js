// The map, and the twin that can stand beside it.

/**
 * @typedef {object} Panel
 * @property {HTMLElement} figure
 * @property {SVGSVGElement} drawing
 * @property {Level | null} level The one that its shapes were made for.
 * @property {Map<number, SVGElement>} shapes
 * @property {SVGElement} overlay
 * @property {string} framing What the overlay was drawn for.
 * @property {Theme | null} theme
 */

/** @type {Panel[]} */
const panels = ["main-map", "twin"].map(byId).map((figure) => {
  const drawing = /** @type {SVGSVGElement} */ (figure.querySelector("svg"));
  return { figure, drawing, level: null, shapes: new Map(), overlay: svg("g"), framing: "", theme: null };
});

const mapView = {
  zoom: 1,
  /** @type {Point} */
  centre: [0, 0],
  /** @type {Point} Its size on the screen. It is observed, since asking would lay the page out in the middle of drawing. */
  pixels: [800, 500],
};

/**
 * @param {Panel} panel
 * @param {number} area
 * @returns {string | null}
 */
function areaTooltip({ theme }, area) {
  const value = theme?.value(area) ?? null;
  return theme && `${data.areas[area].name}\n${value === null ? word("noData") : `${theme.format(value)} ${theme.unit}`}`;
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

/**
 * @param {Panel} panel
 * @param {MapLayout} layout
 */
function buildMap(panel, layout) {
  const level = data.levels[state.level];
  const tops = data.areas.flatMap(({ parent }, area) => (parent === null ? [area] : []));
  const stripes = [svg("rect", { width: 5, height: 5, fill: "white" }), svg("rect", { width: 1.5, height: 5, fill: "#9aa3ac" })];
  [panel.level, panel.framing] = [level, ""];
  panel.shapes = new Map(level.areas.flatMap((area) => shapeOf(area, { "data-area": area }).map((shape) => [area, shape])));
  panel.drawing.replaceChildren(
    svg("pattern", { id: `${panel.figure.id}-hatched`, width: 5, height: 5, patternUnits: "userSpaceOnUse" }, stripes),
    svg("g", { class: "land" }, tops.flatMap((area) => shapeOf(area, {}))),
    svg("g", { class: level.areas.length > 1000 ? "areas many" : "areas" }, [...panel.shapes.values()]),
    svg("g", { class: "outline" }, [...level.regions, ...tops].flatMap((area) => shapeOf(area, {}))),
    svg("g", { class: "outline" }, layout.insets.map(([x, y, size]) => svg("rect", { x, y, width: size, height: size }))),
    panel.overlay,
  );
}

/** Sets the part that is in view, and draws what must keep its size on the screen. */
function frameMap() {
  const layout = data.map;
  if (!layout) return;
  const size = [layout.width / mapView.zoom, layout.height / mapView.zoom];
  const [x, y] = [layout.width, layout.height].map((whole, axis) => Math.min(Math.max(mapView.centre[axis], size[axis] / 2), whole - size[axis] / 2));
  mapView.centre = [x, y];
  const [box, pixel] = [`${x - size[0] / 2} ${y - size[1] / 2} ${size[0]} ${size[1]}`, unitsPerPixel()];
  const km = ticks(0, (300 * pixel) / layout.unitsPerKm, 8)[1];
  byId("scale").style.width = `${(km * layout.unitsPerKm) / pixel}px`;
  byId("scale").textContent = `${formatNumber(km)} km`;
  for (const panel of panels.filter(({ theme }) => theme)) {
    // Touching any of this has the whole map painted again.
    const framing = [box, pixel, state.area, lonePlace() && fillOf(panel, state.area)].join();
    if (panel.framing === framing) continue;
    panel.framing = framing;
    panel.drawing.setAttribute("viewBox", box);
    panel.drawing.classList.toggle("zoomed", mapView.zoom > 1);
    panel.drawing.querySelector("pattern")?.setAttribute("patternTransform", `rotate(45) scale(${pixel})`);
    panel.overlay.replaceChildren(...marker(panel, pixel), cityLabels(layout, pixel));
  }
}

/** @returns {Point | null} Where the chosen area is, if it is a place that the map's level has no shape for. */
function lonePlace() {
  const { path, at } = data.areas[state.area];
  return path || (at && data.levels[state.level].areas.includes(state.area)) ? null : (at ?? data.map?.cities.find(({ area }) => area === state.area)?.at ?? null);
}

/**
 * The chosen area's outline, or a dot in its own colour.
 * @param {Panel} panel
 * @param {number} pixel
 * @returns {SVGElement[]}
 */
function marker(panel, pixel) {
  const at = lonePlace();
  if (at) return [svg("circle", { class: "marked", cx: at[0], cy: at[1], r: 9 * pixel, style: `fill:${fillOf(panel, state.area)}` })];
  return state.area > 0 ? shapeOf(state.area, { class: "marked" }) : [];
}

/**
 * @param {Panel} panel
 * @param {number} area
 * @returns {string}
 */
function fillOf({ theme, figure }, area) {
  return theme?.legend[1][classOf(theme, area)] ?? `url(#${figure.id}-hatched)`;
}

/** @returns {number} */
function unitsPerPixel() {
  const [width, height] = mapView.pixels;
  return Math.max((data.map?.width ?? 1) / width, (data.map?.height ?? 1) / height) / mapView.zoom;
}

/**
 * @param {MapLayout} layout
 * @param {number} pixel
 * @returns {SVGElement}
 */
function cityLabels(layout, pixel) {
  const size = ((layout.width * mapView.zoom) / pixel < 520 ? 9.5 : 12) * pixel;
  const labels = svg("g", { class: "cities", "font-size": size, "stroke-width": 3 * pixel, "text-anchor": "middle" });
  /** @type {{x: number, y: number, reach: number}[]} */
  const placed = [];
  for (const { area, at, isPoint } of layout.cities) {
    const { name, path } = data.areas[area];
    const isSymbol = !path && panels[0].shapes.has(area);
    const reach = 0.28 * size * name.length;
    const isMarked = area === state.area && lonePlace();
    const [x, y] = [at[0], at[1] + (isMarked ? -12 * pixel : isPoint ? -5 * pixel - (isSymbol ? 100 : 0) : size / 3)];
    if (placed.some((other) => Math.abs(other.y - y) < size && Math.abs(other.x - x) < other.reach + reach)) continue;
    placed.push({ x, y, reach });
    if (isPoint && !isSymbol && !isMarked) labels.append(svg("circle", { cx: at[0], cy: at[1], r: 2.4 * pixel, "data-city": area }));
    labels.append(svg("text", { x, y }, name));
  }
  return labels;
}

/**
 * @param {Panel} panel
 * @param {Theme | null} theme None hides it.
 */
function renderPanel(panel, theme) {
  panel.theme = theme;
  panel.figure.hidden = !theme;
  if (!theme) return;
  const [subtitle, legend] = panel.figure.querySelectorAll("figcaption > *");
  subtitle.textContent = [theme.subtitle, theme.unit].filter(Boolean).join(" · ");
  legend.replaceChildren(legendKey(theme));
  if (!data.map) return;
  if (panel.level !== data.levels[state.level]) buildMap(panel, data.map);
  for (const [area, shape] of panel.shapes) {
    const fill = fillOf(panel, area);
    if (shape.getAttribute("fill") !== fill) shape.setAttribute("fill", fill);
  }
}

/**
 * @param {Theme} theme
 * @param {Theme | null} twin
 */
function renderMap(theme, twin = null) {
  const { areas } = data.levels[state.level];
  const unshown = areas.filter((area) => !data.areas[area].at).length;
  const isDrawn = unshown < areas.length;
  byId("overview").classList.toggle("undrawn", !isDrawn);
  byId("map-title").textContent = theme.title;
  byId("map").setAttribute("aria-label", theme.title);
  byId("map-help").textContent = [isDrawn && word("mapHelp"), unshown && word("unshown", unshown)].filter(Boolean).join(" ");
  const isTwinned = isDrawn && twin !== null;
  byId("overview").classList.toggle("twinned", isTwinned);
  byId("ranking").replaceChildren(isTwinned ? "" : ranking(theme));
  renderPanel(panels[0], theme);
  renderPanel(panels[1], isTwinned ? twin : null);
  frameMap();
}
