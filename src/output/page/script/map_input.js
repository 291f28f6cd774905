// Moving about the map, by pointer and by keyboard.

const MOST_ZOOM = 16;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * The nearest area of the level in a direction; any of them if the chosen area is not on the map.
 * @param {Point} direction
 * @returns {number}
 */
function neighbour([dx, dy]) {
  const from = data.areas[state.area].at ?? mapView.centre;
  const onMap = panels[0].shapes.has(state.area);
  let [best, least] = [state.area, Infinity];
  for (const area of panels[0].shapes.keys()) {
    const [x, y] = (data.areas[area].at ?? from).map((position, axis) => position - from[axis]);
    const [ahead, aside] = [x * dx + y * dy, Math.abs(x * dy - y * dx)];
    const cost = Math.abs(ahead) + 2 * aside;
    if ((ahead > 0 || !onMap) && cost < least) [best, least] = [area, cost];
  }
  return best;
}

function listenToMap() {
  const [map, frame] = [byId("map"), byId("map-frame")];
  /** @type {(factor: number) => void} */
  const zoom = (factor) => {
    if (mapView.zoom === 1 && state.area > 0) mapView.centre = data.areas[state.area].at ?? mapView.centre;
    mapView.zoom = Math.min(Math.max(mapView.zoom * factor, 1), MOST_ZOOM);
    frameMap();
  };
  byId("zoom-in").addEventListener("click", () => zoom(2));
  byId("zoom-out").addEventListener("click", () => zoom(0.5));
  let dragged = 0;
  frame.addEventListener("pointerdown", () => (dragged = 0));
  frame.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1 || mapView.zoom === 1) return;
    const pixel = unitsPerPixel();
    dragged += Math.hypot(event.movementX, event.movementY);
    mapView.centre = [mapView.centre[0] - event.movementX * pixel, mapView.centre[1] - event.movementY * pixel];
    frameMap();
  });
  frame.addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    const area = target.getAttribute("data-area") ?? target.getAttribute("data-city");
    if (area !== null && dragged < 5) pickArea(Number(area));
  });
  map.addEventListener("keydown", (event) => {
    if (event.key === "+" || event.key === "-") zoom(event.key === "+" ? 2 : 0.5);
    if (event.key === "Enter") document.getElementById("area-name")?.focus();
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    const area = neighbour(ARROWS[event.key]);
    mapView.centre = data.areas[area].at ?? mapView.centre;
    pickArea(area);
    const box = panels[0].shapes.get(area)?.getBoundingClientRect();
    if (box) showTooltip(areaTooltip(panels[0], area), box.left + box.width / 2, box.top);
  });
  map.addEventListener("blur", () => showTooltip(null));
  new ResizeObserver(([{ contentRect }]) => {
    if (!contentRect.width) return;
    mapView.pixels = [contentRect.width, contentRect.height];
    requestAnimationFrame(frameMap);
  }).observe(map);
  addEventListener("scroll", () => showTooltip(null));
  addEventListener("pointermove", (event) => {
    const target = event.target instanceof Element ? event.target : document.body;
    const [area, panel] = [target.getAttribute("data-area") ?? target.getAttribute("data-city"), panels.find(({ figure }) => figure.contains(target))];
    showTooltip(area !== null && panel ? areaTooltip(panel, Number(area)) : target.getAttribute("data-tip"), event.clientX, event.clientY);
  });
}
