// What the tests of the app share. Each is called as: node SCRIPT ADDRESS KOHORTA [MORE]

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { launch } from "./launch.mjs";

export const [address, kohorta, ...more] = process.argv.slice(2);

/** Fails on anything in the console, and on any request that leaves the app. */
export async function inApp(use) {
  const browser = await launch();
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, locale: "en" });
    page.setDefaultTimeout(300_000);
    const problems = [];
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && problems.push(message.text()));
    page.on("pageerror", (error) => problems.push(error.stack));
    page.on("request", (request) => !/^(data|blob):/.test(request.url()) && new URL(request.url()).origin !== new URL(address).origin && problems.push(request.url()));
    const settled = async () => {
      await page.evaluate(() => new Promise(requestAnimationFrame));
      await page.waitForSelector('main[aria-busy="false"]', { state: "attached" });
      assert.deepEqual(problems, []);
    };
    await page.goto(address);
    await settled();
    await use(page, settled);
    assert.doesNotMatch(await page.locator("main").innerHTML(), /NaN|undefined/);
    await page.setViewportSize({ width: 375, height: 740 });
    for (const tab of ["files", "evidence", "scenarios"]) {
      await page.click(`#tab-${tab}`);
      await settled();
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), tab);
    }
    console.log("all checks passed");
  } finally {
    await browser.close();
  }
}

/** Runs the saved project, and gives its indicators by scenario, area and year. */
export function run(project) {
  execFileSync(kohorta, ["run", project, "--only", "tables", "--out", "out"], { stdio: "pipe" });
  const [header, ...rows] = readFileSync("out/indicators.csv", "utf8").trim().split("\n").map((line) => line.split(","));
  return (scenario, area, year, key) => Number(rows.find((row) => row[0] === scenario && row[1] === area && row[4] === String(year))[header.indexOf(key)]);
}

export function shown(value, decimals = 0) {
  return value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).replace("-", "−");
}

export function colours(page) {
  return page.locator("#map [data-area]").evaluateAll((shapes) => shapes.map((shape) => shape.getAttribute("fill")));
}
