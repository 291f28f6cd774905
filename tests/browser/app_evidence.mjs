// The back-test on the page is that of the command.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { inApp, kohorta, shown } from "./app.mjs";

await inApp(async (page, settled) => {
  await page.click("#tab-evidence");
  await settled();
  await page.click("#backtest");
  await settled();
  execFileSync(kohorta, ["backtest", "."], { stdio: "pipe" });
  const [method, horizon, , cases, error] = readFileSync("out/backtest.csv", "utf8").split("\n")[1].split(",");
  const cells = await page.locator("#accuracy tbody tr").first().locator("th, td").allTextContents();
  assert.deepEqual(cells.slice(0, 4), [method, horizon, cases, shown(Number(error), 2)]);
});
