import datetime
import decimal
import sys

import geopandas
import kohorta
import pandas
import polars
import pyarrow
import pytest
import shapely
from conftest import flat


def run(**data):
    return kohorta.Project.build(end_year=2030, data=data).run()


def in_two_batches(columns):
    table = pyarrow.table(columns)
    return pyarrow.concat_tables([table.slice(0, 2), table.slice(2)])


MAKES = {
    "columns": dict,
    "rows": lambda columns: polars.DataFrame(columns, strict=False).to_dicts(),
    "pandas": pandas.DataFrame,
    "polars": lambda columns: polars.DataFrame(columns, strict=False),
    "pyarrow": in_two_batches,
    "table": kohorta.Table,
    "with keys": lambda columns: {"path": pandas.DataFrame(columns), "header": 1},
}


@pytest.mark.parametrize("make", MAKES.values(), ids=MAKES)
def test_every_make_of_table_gives_the_same_people(make, areas, people):
    results = run(areas=make(areas), population=make(people))
    assert results.value("baseline", "Žďár", 2020) == pytest.approx(4200)
    assert results.value("baseline", "02", 2020) == pytest.approx(107.772)


def test_pandas_mixed_cells_categories_dates_and_an_index_are_read(areas, people):
    frame = pandas.DataFrame(people)
    frame["age"] = [age if age < 100 else "100+" for age in frame["age"]]
    frame["value"] = ["100" if value == 100 else decimal.Decimal("2.566") for value in frame["value"]]
    frame["sex"] = frame["sex"].astype("category")
    frame["year"] = pandas.Timestamp("2019-12-31")
    results = run(areas=areas, population=frame.set_index(["area", "sex"]))
    assert results.value("baseline", "T", 2020) == pytest.approx(4307.772)


def test_arrows_other_types_are_read_and_odd_columns_do_no_harm(areas, people):
    frame = polars.DataFrame(people, strict=False).with_columns(
        polars.col("sex").cast(polars.Categorical),
        polars.col("area").cast(polars.Enum(["02", "01"])),
        polars.col("age").cast(polars.UInt8),
        polars.col("value").cast(polars.Decimal(10, 3)),
        year=datetime.date(2020, 1, 1),
        odd=polars.struct(a=1),
        long=datetime.timedelta(days=1),
    )
    assert run(areas=areas, population=frame).value("baseline", "T", 2020) == pytest.approx(4307.772)


@pytest.mark.parametrize("missing", [None, float("nan"), pandas.NA])
def test_a_missing_age_or_sex_is_a_total(missing, areas, people):
    births = pandas.DataFrame({"area": ["01", "02"], "year": "2015-2019", "sex": missing, "age": missing})
    results = run(areas=areas, population=people, births=births.assign(value=[200, 5]))
    assert results.value("baseline", "01", 2020, "births_per_year") == pytest.approx(40)


def test_nan_from_arrow_is_blank_too(areas, people):
    births = polars.DataFrame({"area": ["01", "02"], "year": "2015-2019", "age": float("nan"), "value": [200, 5]})
    assert run(areas=areas, population=people, births=births).value("baseline", "01", 2020, "births_per_year") == 40


@pytest.mark.parametrize("shaped", [lambda counts: counts, lambda counts: counts.reset_index()])
def test_what_groupby_counts_is_the_value_and_no_age(shaped, areas, people):
    moves = pandas.DataFrame({"area": ["01"] * 70 + ["02"], "year": 2019})
    given = {"area": ["01", "02"], "year": [2019, 2019], "value": [70, 1]}
    counted = run(areas=areas, population=people, migration=shaped(moves.groupby(["area", "year"]).size()))
    assert counted.population().to_dict() == run(areas=areas, population=people, migration=given).population().to_dict()


def test_the_first_of_several_columns_of_ages_may_be_called_0(areas):
    ages = {0: 20, "1-4": 80} | {f"{age}-{age + 4}": 100 for age in range(5, 85, 5)} | {"85+": 100}
    wide = pandas.DataFrame([{"area": area, "year": 2020, "sex": sex} | ages for area in ("01", "02") for sex in "mf"])
    assert run(areas=areas, population=wide).value("baseline", "01", 2020) == pytest.approx(3600)


def test_series_in_different_orders_are_refused(areas, people):
    frame = pandas.DataFrame(people)
    with pytest.raises(ValueError, match='"value" has another index than "area"'):
        run(areas=areas, population=dict(frame.items()) | {"value": frame["value"].sort_values()})


def test_a_fraction_can_be_a_label(areas, people):
    both = pandas.concat([pandas.DataFrame(people).assign(variant=variant) for variant in (1.5, 2.5)])
    results = run(areas=areas, population={"path": both, "filter": {"variant": ["1.5"]}})
    assert results.value("baseline", "01", 2020) == pytest.approx(4200)


def test_a_list_of_tables_and_a_path_are_one_table(areas, tmp_path):
    pandas.DataFrame(flat({"02": 10})).to_csv(tmp_path / "beta.csv", index=False)
    assert run(areas=areas, population=[flat({"01": 100}), tmp_path / "beta.csv"]).value("baseline", "T", 2020) == 4620


def test_what_is_no_table_is_refused(areas, people):
    with pytest.raises(ValueError, match='"year" has 1 rows, but "area" has 84'):
        run(areas=areas, population=people | {"year": [2020]})
    with pytest.raises(TypeError, match="`population` cannot be a object"):
        run(areas=areas, population=object())


def test_every_reader_gets_the_same_table(example):
    table = example.run().indicators()
    columns = table.to_dict()
    assert len(table) == 3 * 11 * len(set(columns["area"]))
    assert pyarrow.table(table).to_pydict() == columns
    assert table.to_polars().to_dict(as_series=False) == columns
    assert table.to_pandas()["population"].tolist() == columns["population"]
    assert None in columns["support_ratio_growth"]
    assert table._repr_html_().count("<tr>") == 11


def test_pandas_needs_no_pyarrow_and_a_missing_package_is_named(example, monkeypatch):
    table = example.run().indicators()
    with_arrow = table.to_pandas()
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    pandas.testing.assert_frame_equal(table.to_pandas(), with_arrow, check_dtype=False)
    monkeypatch.setitem(sys.modules, "polars", None)
    with pytest.raises(ModuleNotFoundError, match="pip install polars"):
        table.to_polars()


def test_a_table_without_rows_keeps_its_columns(example):
    assert example.run().groups().to_polars().shape == (0, 8)


def test_a_geodataframe_goes_in_and_comes_out_in_its_place(areas, people):
    # Squares of 10 km in an equal-area system, in the other order than the areas.
    squares = [shapely.box(x, 3_000_000, x + 10_000, 3_010_000) for x in (4_610_000, 4_600_000)]
    shapes = geopandas.GeoDataFrame({"kod": ["02", "01"]}, geometry=squares, crs=3035)
    project = kohorta.Project.build(data={"areas": areas, "population": people}, boundaries=shapes.set_index("kod"))
    results = project.run()
    layer = results.layer(level="district", year=2020).set_index("area").to_crs(3035)
    assert layer.loc["01", "density"] == pytest.approx(42, rel=1e-3)
    assert layer.loc["01", "geometry"].bounds == pytest.approx(squares[1].bounds, abs=0.1)
    assert results.layer().to_crs(3035).query("area == 'T'").area.tolist() == pytest.approx([2e8] * 7, rel=1e-5)
    lone = kohorta.Project.build(
        data={"areas": areas, "population": people}, boundaries=shapes.set_index("kod").geometry
    )
    assert lone.run().shapes().to_dict() == results.shapes().to_dict()
    with pytest.raises(kohorta.KohortaError, match="no year 2021"):
        results.layer(year=2021)
