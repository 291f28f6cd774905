// Changes the example without a pointer, and finds in a run what each slider said.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { inApp, run, shown } from "./app.mjs";

await inApp(async (page, settled) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    await settled();
  };
  const tabTo = async (selector) => {
    for (let stops = 0; !(await page.evaluate((selector) => document.activeElement.matches(selector), selector)); stops++) {
      assert.ok(stops < 150, `Tab never reaches ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  const enter = async (selector, text = "") => {
    await tabTo(selector);
    await page.keyboard.type(text);
    await press("Enter");
  };
  const focused = () => page.evaluate(() => document.activeElement.id);

  await enter("#example");
  await enter("#copy");
  await enter("#new-name", "mine");
  const origin = await page.textContent("#outcome");
  await tabTo("#half-life");
  await press("ArrowRight", "ArrowRight", "ArrowRight");
  assert.equal(await focused(), "half-life");
  assert.match(await page.textContent("#levers-migration > .now"), /half-life of 13 years/);
  await press("Control+z");
  assert.equal(await page.textContent("#outcome"), origin);
  await press("Control+y");
  await enter("#long-run-number", "50");
  await enter("#shift-tfr-number", "0.3");
  await enter("#shift-e0_male-number", "2");

  await enter("#search", "CZ080");
  await enter("#add-development");
  await enter("#development-0-number", "5000");
  await tabTo("#map");
  await press("ArrowLeft");
  const neighbour = new URLSearchParams(page.url().split("#")[1]).get("area");
  assert.notEqual(neighbour, "CZ080");
  await enter("#model-mortality");
  await tabTo("dialog select");
  await press("ArrowDown");
  await enter("dialog [name=male]", "0.8");

  await enter("#search", "CZ041");
  await tabTo("#migration-kind");
  await press("End");
  await enter("#dwellings-now", "140000");
  await enter("#dwellings-number", "700");
  await press("Control+s");
  const saved = readFileSync("example/project.toml", "utf8");
  assert.ok(saved.includes("# Net migration halves every ten years."));
  assert.ok(saved.includes('migration = { model = "decay", half_life = 13, long_run_share = 0.5 }'), saved);
  assert.ok(saved.includes(`areas.${neighbour}.mortality = { model = "decline", male = 0.8 }`), saved);
  assert.match(saved, /\[\[scenarios.mine.developments\]\]\narea = "CZ080"\nyears = \[2020, 2024\]\npeople = 5000/);
  const figure = run("example");
  assert.ok(Math.abs(figure("mine", "CZ041", 2030, "new_dwellings_per_year") - 700) < 0.01);
  for (const [key, added] of [["tfr", 0.3], ["e0_male", 2], ["e0_female", 0]]) {
    assert.ok(Math.abs(figure("mine", "CZ010", 2070, key) - figure("decay", "CZ010", 2070, key) - added) < 0.001, key);
  }
  assert.ok((await page.textContent("#outcome")).includes(shown(figure("mine", "CZ041", 2070, "population"))));

  await enter("#export");
  const [download] = await Promise.all([page.waitForEvent("download"), enter("#export-svg")]);
  assert.match(readFileSync(await download.path(), "utf8"), /scenario mine minus decay/);
  assert.equal((await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g).length, 2);
  await enter("#language");
  assert.match(await page.textContent("#editor"), /Naděje dožití/);
  const unworded = await page.evaluate(`(() => {
    const keys = (schema) => typeof schema !== "object" ? [] : [...Object.keys(schema.properties ?? {}), ...(schema.const ? [schema.const] : []), ...Object.values(schema).flatMap(keys)];
    return keys(["scenario", "mortality", "fertility", "migration", "constraint", "development", "shift", "boundaries"].map((name) => given.schema.$defs[name])).filter((key) => !(key in KEY_WORDS));
  })()`);
  assert.deepEqual(unworded, []);
});
