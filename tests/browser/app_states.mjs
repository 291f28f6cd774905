// Odd names, a slow answer, a failed run, and an edit made outside.

import assert from "node:assert/strict";
import { appendFileSync, readFileSync } from "node:fs";
import { inApp } from "./app.mjs";

await inApp(async (page, settled) => {
  await page.click("#copy");
  await page.keyboard.press("Enter");
  await settled();
  await page.locator("#map [data-area]").first().click();
  await settled();
  assert.match(await page.textContent("#scope"), /<\/script><img src=x>/);

  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route("**/call", (route) => held.then(() => route.continue()));
  const opacity = () => page.locator("#results .live").evaluate((element) => Number(getComputedStyle(element).opacity));
  await page.fill("#shift-tfr", "0.5");
  await page.waitForSelector("#busy");
  assert.ok((await opacity()) < 0.5);
  release();
  await settled();
  assert.equal(await opacity(), 1);

  const outcome = await page.textContent("#outcome");
  await page.fill("#shift-tfr-number", "99");
  await page.keyboard.press("Enter");
  await settled();
  assert.match(await page.textContent("#failure"), /from -3 to 3/);
  assert.ok(!(await page.isVisible("#outcome")) && !(await page.isVisible("#map")) && (await page.isDisabled("#export")));
  await page.click("#undo-failure");
  await settled();
  assert.equal(await page.textContent("#outcome"), outcome);
  assert.equal(await page.inputValue("#shift-tfr-number"), "0.5");

  appendFileSync("project.toml", "# Theirs.\n");
  await page.click("#save");
  await settled();
  assert.match(readFileSync("project.toml", "utf8"), /Theirs/);
  await page.click("#overwrite");
  await settled();
  assert.match(readFileSync("project.toml", "utf8"), /what if/);

  for (const tab of ["files", "evidence", "scenarios"]) {
    await page.click(`#tab-${tab}`);
    await settled();
  }
  assert.equal(await page.locator("img").count(), 0);
});
