"""These tests need the installed wheel, with pandas, polars, pyarrow and geopandas beside it."""

from pathlib import Path

import kohorta
import pytest

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "czech-regions"
AGES = range(0, 105, 5)


def flat(people, years=(2020,)):
    """Columns with so many in each of an area's 42 cells."""
    rows = [(area, year, sex, age, n) for area, n in people.items() for year in years for sex in "mf" for age in AGES]
    return dict(zip(["area", "year", "sex", "age", "value"], map(list, zip(*rows, strict=True)), strict=True))


@pytest.fixture
def areas():
    return {
        "code": ["T", "01", "02"],
        "name": ["Total", "Žďár", "Beta"],
        "parent": [None, "T", "T"],
        "level": ["country", "district", "district"],
    }


@pytest.fixture
def people():
    """Žďár has 4,200 and Beta 107.772, in figures that could pass for thousands."""
    return flat({"01": 100, "02": 2.566})


@pytest.fixture
def example():
    return kohorta.Project.load(EXAMPLE)
