"""Runs a project, tries what-ifs for one region, and draws a map. Usage: python what_if.py PROJECT

It is written for the bundled example, which `kohorta init example` writes. It needs no package but kohorta.
"""

import sys

import kohorta

REGION = "CZ080"

results = kohorta.Project.load(sys.argv[1]).run()
print(results, *results.remarks, sep="\n")
print(f"As it is: {results.value('decay', REGION, 2050):,.0f} people in 2050")

for migrants in (0, 1000, 2500):
    flows = {"model": "flows", "table": {"area": [REGION], "year": [2020], "value": [migrants]}}
    results.set_scenario("return", extends="decay", areas={REGION: {"migration": flows}})
    print(f"With {migrants:,} net migrants a year: {results.value('return', REGION, 2050):,.0f}")

# With pandas or polars installed: results.indicators().to_pandas(), or .to_polars()
print(results.indicators())
results.map("change_percent", scenario="return", minus="decay", year=2050).save("return.png")
results.write("what-if", only="tables")
