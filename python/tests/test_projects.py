import math
import pickle
import subprocess
import sys
import warnings

import kohorta
import polars
import pytest
from conftest import AGES, EXAMPLE, flat


def test_the_tables_are_those_of_the_command(example, tmp_path):
    command = [sys.executable, "-m", "kohorta", "run", EXAMPLE, "--only", "tables", "--out", tmp_path]
    subprocess.run(command, check=True, capture_output=True)
    results = example.run()
    for name, column in [("population", "population"), ("components", "births"), ("indicators", "median_age")]:
        written = polars.read_csv(tmp_path / f"{name}.csv", schema_overrides={"area": polars.String})
        table = getattr(results, name)()
        assert (table.columns, table["area"]) == (written.columns, written["area"].to_list())
        assert table[column] == pytest.approx(written[column].to_list(), abs=1e-4)


@pytest.mark.parametrize(("arguments", "status"), [(["--version"], 0), (["run", "nowhere"], 1), (["walk"], 2)])
def test_the_command_keeps_its_exit_status(arguments, status):
    done = subprocess.run([sys.executable, "-m", "kohorta", *arguments], check=False, capture_output=True)
    assert done.returncode == status


def test_a_changed_scenario_keeps_its_other_keys_and_its_heirs_follow(example):
    results = example.run()
    flows = {"model": "flows", "table": {"area": ["CZ"], "year": [2020], "value": [25_000]}}
    results.change_scenario("constant", migration=flows)
    results.change_scenario("decay", fertility={"model": "target", "tfr": {2020: 2.0, 2070: 2.0}})
    assert results.value("constant", "CZ", 2050, "net_migration_per_year") == pytest.approx(25_000)
    assert results.value("constant", "CZ", 2050, "tfr") == pytest.approx(2.0, abs=0.02)

    example.change_scenario("constant", migration=flows)
    example.change_scenario("decay", fertility={"model": "target", "tfr": 2})
    assert example.run().population()["population"] == pytest.approx(results.population()["population"])
    results.change_scenario("constant", migration=None)
    assert results.value("constant", "CZ", 2050) == results.value("decay", "CZ", 2050)
    results.set_scenario("constant", migration={"model": "none"})
    assert results.value("constant", "CZ", 2050, "tfr") < 1.9


def test_a_wrong_scenario_changes_nothing(example):
    results = example.run()
    before = results.value("decay", "CZ", 2050)
    with pytest.raises(kohorta.KohortaError, match="half_life") as raised:
        results.change_scenario("decay", migration={"model": "decay", "halflife": 5})
    assert raised.value.kind == "settings"
    assert results.value("decay", "CZ", 2050) == before


def test_errors_have_file_and_line(areas, people, tmp_path):
    people["area"][3] = "03"
    people["value"][5] = -1
    with pytest.raises(kohorta.KohortaError, match='data.population, line 5: area "03"') as raised:
        kohorta.Project.build(data={"areas": areas, "population": people})
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.kind, error.file, error.line, error.others[0].line) == ("table", "data.population", 5, 7)

    (tmp_path / "project.toml").write_text("format = 1\nend_yaer = 2050\n")
    with pytest.raises(kohorta.KohortaError, match="end_year") as raised:
        kohorta.Project.load(tmp_path)
    assert (raised.value.file, raised.value.line) == (str(tmp_path / "project.toml"), 2)


def test_warnings_are_pythons_point_at_the_caller_and_are_not_repeated(areas, people):
    project = kohorta.Project.build(data={"areas": areas, "population": people})
    with pytest.warns(kohorta.KohortaWarning) as caught:
        results = project.run()
    [standard] = [it for it in caught if it.message.kind == "standard_mortality"]
    assert (standard.message.rank, standard.filename) == ("serious", __file__)
    with warnings.catch_warnings(action="error"):
        results.set_scenario("closed", migration={"model": "none"})
    evidence = results.evidence().to_polars().filter(area="01", component="mortality")
    assert "standard" in evidence["evidence"].item()


def test_a_back_test_scores_a_known_miss(areas):
    history = [flat({"01": 500, "02": 500}, [2010, 2015]), flat({"01": 400, "02": 400})]
    project = kohorta.Project.build(data={"areas": areas, "population": history})
    assert project.backtest(2015, 5).scores().to_polars().filter(method="no change", size="all")["mape"].item() == 25
    theirs = {"area": ["01", "02"], "year": [2020, 2020], "value": [42 * 440, 42 * 440]}
    assert project.backtest([2015], 5, against=theirs).errors()["error_percent"][-1] == pytest.approx(10)


def test_life_tables_and_forecasts_follow_the_deaths(areas):
    years = range(1995, 2021)
    people = flat({"01": 50_000, "02": 50_000}, years)
    level = people | {"value": [50_000 * 0.04] * len(people["value"])}
    table = kohorta.Project.build(data={"areas": areas, "population": people, "deaths": level}).life_table("01", 2019)
    assert table.life_expectancy("f") == pytest.approx(1 / 0.04, abs=0.5)
    assert len(table.lines()) >= 2 * len(AGES)

    def rate(age, year):
        return 5e-5 * math.exp(0.09 * age - 0.02 * (year - 1995))

    falling = people | {"value": [50_000 * rate(*it) for it in zip(people["age"], people["year"], strict=True)]}
    project = kohorta.Project.build(data={"areas": areas, "population": people, "deaths": falling})
    rates = project.forecast_mortality("Žďár", "lee_carter").rates().to_polars()
    assert rates.filter(year=2040, sex="m", age="60-64")["mx"].item() == pytest.approx(rate(60, 2040), rel=0.01)


def test_maps_show_in_a_notebook_and_outputs_are_written(example, tmp_path):
    results = example.run()
    drawn = results.map("share_65_plus", year=2050, palette="yellow_brown", language="cs")
    assert "2050</title>" in drawn.svg() and "Zdroj" in drawn.svg()
    assert drawn._repr_png_()[0].startswith(b"\x89PNG")
    with pytest.raises(ValueError, match="palette must be one of"):
        results.map(palette="plaid")
    files = results.write(tmp_path, only="tables", levels="region", years=2050)
    assert tmp_path / "population.csv" in files
    assert polars.read_csv(tmp_path / "indicators.csv").height == 3 * 14
