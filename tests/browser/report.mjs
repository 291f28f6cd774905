// Uses the report of a Czech project as a reader would. Usage: node report.mjs OUTPUT_FOLDER

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "./launch.mjs";

const folder = process.argv[2];
const address = pathToFileURL(path.join(folder, "report.html")).href;
const [header, ...rows] = readFileSync(path.join(folder, "indicators.csv"), "utf8").trim().split("\n").map((line) => line.split(","));

function expected(scenario, area, year, key, decimals) {
  const row = rows.find((row) => row[0] === scenario && row[1] === area && row[4] === String(year));
  const options = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return Number(row[header.indexOf(key)]).toLocaleString("en", options).replace("-", "−");
}

const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  const problems = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => !request.url().startsWith(address) && !/^(data|blob):/.test(request.url()) && problems.push(request.url()));
  await page.goto(address);
  const options = (id) => page.locator(`#${id} option`).allTextContents();
  const scenarios = await options("scenario");
  const colours = () => page.locator("#map [data-area]").evaluateAll((shapes) => shapes.map((shape) => shape.getAttribute("fill")).join());

  const before = await colours();
  await page.selectOption("#scenario", { label: "closed" });
  assert.notEqual(await colours(), before);
  await page.selectOption("#year", { label: "2045" });
  await page.fill("#search", "ostrava");
  await page.keyboard.press("Enter");
  assert.equal(await page.textContent("#area-name"), "Ostrava");
  for (const [label, key, decimals] of [["Population, people", "population", 0], ["Population change, %", "change_percent", 1], ["Share aged 65+", "share_65_plus", 1], ["Total fertility", "tfr", 2]]) {
    const cells = await page.locator("#figures tr", { hasText: label }).first().locator("td").allTextContents();
    assert.deepEqual(cells.slice(1), scenarios.map((scenario) => expected(scenario, "554821", 2045, key, decimals)));
  }

  // One band, that of the recommended projection, whichever scenario is chosen.
  const bands = new Set();
  const chosen = await page.inputValue("#scenario");
  for (const label of await options("scenario")) {
    await page.selectOption("#scenario", { label });
    bands.add(await page.locator("#area .band").first().getAttribute("points"));
  }
  assert.equal(bands.size, 1);
  await page.selectOption("#scenario", chosen);

  const story = await page.textContent("#story");
  assert.ok(story.includes(`Between 2020 and 2045 the population falls from 287,968 to ${expected("closed", "554821", 2045, "population", 0)}`), story);
  assert.ok((await page.locator("#area .observed circle").count()) > 1);
  await page.fill("#compare-search", "zlín");
  await page.keyboard.press("Enter");
  assert.equal(await page.locator("#compare .projected").count(), await page.locator("#compare tbody tr").count());
  assert.match(await page.textContent("#compare tbody"), /Ostrava.*Zlín/);

  // Each year's legend has just the colours on its map, and a colour keeps its meaning.
  const meanings = new Map();
  for (const label of ["2025", "2070", "2045"]) {
    await page.selectOption("#year", { label });
    const legend = await page.locator("#legend .swatch").evaluateAll((all) => all.map((it) => [it.getAttribute("style").split(":")[1], it.parentNode.textContent]));
    const dot = (await page.locator("#map circle.marked").getAttribute("style")).split(":")[1];
    assert.deepEqual(new Set(legend.map(([colour]) => colour)), new Set([...(await colours()).split(","), dot]));
    for (const [colour, words] of legend) assert.equal(meanings.get(colour) ?? meanings.set(colour, words).get(colour), words);
  }

  await page.selectOption("#minus", { label: "constant" });
  const [largest, difference] = await page.locator("#ranking tbody tr").first().locator("th, td").allTextContents();
  const change = (scenario) => Number(rows.findLast((row) => row[0] === scenario && row[2] === largest && row[4] === "2045")[header.indexOf("change_percent")]);
  assert.ok(Math.abs(Number(difference) - (change("closed") - change("constant"))) < 0.061, difference);
  await page.selectOption("#minus", { index: 0 });

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  const people = expected("closed", "554821", 2045, "population", 0).replaceAll(",", "");
  assert.ok(readFileSync(await download.path(), "utf8").includes(`"closed","554821","Ostrava",2045,${people},`));

  const link = page.url();
  await page.goto("about:blank");
  await page.goto(link);
  assert.equal(await page.textContent("#area-name"), "Ostrava");
  assert.match(await page.textContent("#map-title"), /2045/);

  await page.focus("#map");
  await page.keyboard.press("ArrowLeft");
  const reached = new URLSearchParams(page.url().split("#")[1]).get("area");
  assert.notEqual(reached, "554821");
  await page.locator("#map [data-area]").nth(3).hover();
  const [name, value] = (await page.textContent("#tooltip")).split("\n");
  assert.equal(value, `${expected("closed", rows.findLast((row) => row[2] === name)[1], 2045, "change_percent", 1)} %`);

  for (const id of ["level", "indicator"]) {
    for (const label of await options(id)) await page.selectOption(`#${id}`, { label });
  }
  assert.doesNotMatch(await page.locator("main").innerHTML(), /NaN|undefined/);
  assert.equal((await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g).length, 2);

  await page.click("#language");
  assert.match(await page.textContent("#area"), /Počet obyvatel/);
  await page.setViewportSize({ width: 375, height: 740 });
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  assert.deepEqual(problems, []);
  console.log("all checks passed");
} finally {
  await browser.close();
}
