// How long the app takes from a slider's move to the painted map and charts. Usage: node benches/app.mjs KOHORTA PROJECT AREA

import { spawn } from "node:child_process";
import { once } from "node:events";
import { launch } from "../tests/browser/launch.mjs";

const [kohorta, project, area] = process.argv.slice(2);
const MOVES = 15;

const server = spawn(kohorta, ["app", project, "--no-browser"]);
const [address] = await once(server.stdout, "data");
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(600_000);
  const settled = () => page.waitForSelector('main[aria-busy="false"]', { state: "attached" });
  const start = performance.now();
  await page.goto(`${String(address).trim()}#area=${area}`);
  await settled();
  console.log(`opening: ${Math.round(performance.now() - start)} ms`);
  await page.click("#copy");
  await page.keyboard.press("Enter");
  await settled();
  await page.selectOption("#migration-kind", "fading");
  await settled();

  const move = async (slider) => {
    const start = performance.now();
    slider.value = String(Number(slider.value) + (slider.id === "year-slider" ? -1 : 1) * Number(slider.step || 1));
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    while (document.body.classList.contains("stale")) await new Promise((resolve) => setTimeout(resolve, 1));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - start;
  };
  for (const id of ["half-life", "shift-tfr", "shift-e0_male", "year-slider"]) {
    const times = [];
    while (times.length < (id === "year-slider" ? 5 : MOVES)) times.push(await page.locator(`#${id}`).evaluate(move));
    times.sort((one, other) => one - other);
    console.log(`${id}: median ${Math.round(times[times.length >> 1])} ms, slowest ${Math.round(times.at(-1))} ms`);
  }
} finally {
  await browser.close();
  server.kill();
}
