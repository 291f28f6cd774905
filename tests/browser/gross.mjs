// Compares an area's gross flows in the report with the table. Usage: node gross.mjs OUTPUT_FOLDER

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "./launch.mjs";

const folder = process.argv[2];
const lastStep = readFileSync(path.join(folder, "gross_migration.csv"), "utf8").trim().split("\n").at(-1).split(",");
const browser = await launch();
try {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(path.join(folder, "report.html")).href);
  await page.fill("#search", lastStep[1]);
  await page.keyboard.press("Enter");
  const shown = await page.locator("#gross td").allTextContents();
  const perYear = lastStep.slice(5, 8).map((people) => Math.round(people / 5).toLocaleString("en"));
  assert.deepEqual(shown.slice(0, 3), perYear);
  console.log("all checks passed");
} finally {
  await browser.close();
}
