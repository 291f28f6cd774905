// What the editor shows and writes, with aliases, several top areas, and keys that are set for the one top area.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { inApp, more, run } from "./app.mjs";

async function saved(page, settled) {
  await page.keyboard.press("Control+s");
  await settled();
  const figure = run(".");
  return { keys: JSON.parse(readFileSync("out/run.json", "utf8")).settings.scenarios.mine, figure };
}

async function withSeveralTops(page, settled) {
  await page.locator('#map [data-area="0"]').click();
  await settled();
  assert.equal(await page.textContent("#scope h3"), "Changes for: Alfa");
  assert.deepEqual([await page.inputValue("#half-life"), await page.inputValue("#development-0-number")], ["30", "1000"]);
  assert.match(await page.textContent("#changed"), /Alfa/);
  await page.fill("#half-life", "20");
  await settled();

  await page.locator('#map [data-area="1"]').click();
  await settled();
  await page.selectOption("#migration-kind", "housed");
  await page.fill("#dwellings-now", "9000");
  await page.keyboard.press("Enter");
  await settled();

  await page.locator('#map [data-area="0"]').click();
  await settled();
  // Saved without being confirmed.
  await page.locator("#shift-tfr-number").selectText();
  await page.keyboard.type("0.7");
  const { keys, figure } = await saved(page, settled);
  const added = (area) => figure("mine", area, 2030, "tfr") - figure("origin", area, 2030, "tfr");
  assert.deepEqual([added("A").toFixed(2), added("B").toFixed(2)], ["0.70", "0.00"]);
  assert.equal(keys.areas.A.migration.half_life, 20);
  const { trend, half_life, long_run_share } = keys.areas.B.migration;
  assert.deepEqual([trend, half_life, long_run_share], ["decay", 2, 0.5]);
}

async function withOneTop(page, settled) {
  assert.deepEqual([await page.inputValue("#migration-kind"), await page.inputValue("#half-life")], ["fading", "30"]);
  await page.fill("#half-life", "20");
  await page.fill("#shift-tfr", "0.5");
  await settled();
  const { keys, figure } = await saved(page, settled);
  assert.equal(keys.migration.half_life, 20);
  assert.equal((figure("mine", "A", 2030, "tfr") - figure("origin", "A", 2030, "tfr")).toFixed(2), "0.30");
}

await inApp(async (page, settled) => {
  await page.selectOption("#scenario", { label: "mine" });
  await settled();
  await (more[0] === "several" ? withSeveralTops : withOneTop)(page, settled);
});
