// From an empty folder, CZSO's workbook of municipalities and the districts' shapefile, to a saved scenario for Brno.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { colours, inApp, more, run, shown } from "./app.mjs";

await inApp(async (page, settled) => {
  const files = more.map((file) => [path.basename(file), readFileSync(file).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, content] of files) transfer.items.add(new File([Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0))], name));
    return transfer;
  }, files);
  await page.dispatchEvent(".drop", "drop", { dataTransfer });
  await settled();
  assert.match(await page.textContent(".tiles"), /10,693,939.*6,258/);
  assert.match(await page.textContent("#dating"), /1 January/);

  // The planner wants districts, whose codes are in the first column.
  await page.selectOption("#column-0", "area");
  await settled();
  assert.match(await page.textContent("tr.faulty + tr.cause"), /several rows.*add up over it/);
  await page.selectOption("#column-1", "sum");
  await settled();
  assert.match(await page.textContent(".tiles"), /10,693,939.*77$/);

  await page.click("#entry-1");
  await settled();
  // This file has no shape for Prague.
  assert.deepEqual(await page.locator("#unshaped label > span").allTextContents(), ["CZ0100"]);

  await page.click("#next");
  await settled();
  assert.match(await page.textContent("#legend"), /borrowed/);
  await page.click("#onward");
  await settled();
  await page.fill("#search", "brno-mesto");
  await page.keyboard.press("Enter");
  await settled();
  await page.click("#copy");
  await page.keyboard.type("growth");
  await page.keyboard.press("Enter");
  await settled();
  const before = await colours(page);
  assert.equal(before.length, 76);
  await page.selectOption("#migration-kind", "counted");
  await settled();
  await page.fill("#migrants", "3000");
  await settled();
  assert.notDeepEqual(await colours(page), before);

  await page.click("#save");
  await settled();
  assert.equal(await page.textContent("#save"), "Saved");
  const figure = run("plan");
  assert.equal(figure("growth", "CZ0642", 2020, "population"), 381_346);
  assert.ok(Math.abs(figure("growth", "CZ0642", 2050, "net_migration_per_year") - 3000) < 0.01);
  assert.ok((await page.textContent("#outcome")).includes(`2050: ${shown(figure("growth", "CZ0642", 2050, "population"))} people`));
  for (const [label, key, decimals] of [["Population, people", "population", 0], ["Share aged 65+", "share_65_plus", 1], ["Total fertility", "tfr", 2]]) {
    const cells = await page.locator("#figures tr", { hasText: label }).first().locator("td").allTextContents();
    assert.deepEqual(cells.slice(1), ["baseline", "constant", "closed", "growth"].map((scenario) => shown(figure(scenario, "CZ0642", 2050, key), decimals)));
  }
});
