// Files that the page hands to the browser.

/**
 * @param {string} name
 * @param {Blob} content
 */
function offerFile(name, content) {
  const address = URL.createObjectURL(content);
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

/** Every indicator of the area, as the language's spreadsheets open it. */
function downloadTable() {
  const { code, name } = data.areas[state.area];
  const [separator, point] = state.language === "cs" ? [";", ","] : [",", "."];
  /** @type {(text: string) => string} */
  const quoted = (text) => `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
  /** @type {(indicator: Indicator, value: number | null) => string} */
  const cell = (indicator, value) =>
    value === null ? "" : (indicator.categories[value]?.code ?? String(rounded(value, indicator.decimals)).replace(".", point));
  const rows = data.run.scenarios.flatMap((scenarioName, scenario) =>
    data.years.map((year, date) => [
      ...[scenarioName, code, name].map(quoted),
      year,
      ...data.indicators.map((indicator, position) => cell(indicator, valueAt(position, state.area, scenario, date))),
    ]),
  );
  const header = ["scenario", "area", "name", "year", ...data.indicators.map((indicator) => indicator.key)];
  const text = [header, ...rows].map((row) => `${row.join(separator)}\r\n`).join("");
  offerFile(`${code.replace(/[^\w-]/g, "_")}.csv`, new Blob(["\ufeff", text], { type: "text/csv" }));
}
