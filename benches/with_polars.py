"""What a user would write instead: population.csv of a project from generate.py, with NumPy and polars."""

import sys
from functools import reduce
from pathlib import Path

import numpy as np
import numpy.typing as npt
import polars as pl

Array = npt.NDArray[np.float64]

BASE_YEAR, STEPS, WINDOW_YEARS = 2011, 10, 5
SEXES = ["m", "f"]
AGES = np.arange(0, 105, 5)
MOTHERS = slice(3, 10)
DECLINE = np.array([0.92, 0.93])[:, None]
BIRTH_SHARES = np.array([0.515, 0.485])
INFANT_SEPARATION = 0.85
HALF_LIVES = {"constant": np.inf, "decay": 10.0}


def read(path: Path, districts: pl.Enum) -> Array:
    """Sums over the years, by district, sex and age."""
    text = pl.String()
    types = {"area": districts, "year": text, "sex": pl.Enum(SEXES), "age": text, "value": pl.Float64()}
    table = pl.read_csv(path, schema=pl.Schema(types))
    labels = sorted(table["age"].unique(), key=lambda label: int(label.split("-")[0].rstrip("+")))
    keys = [table["area"], table["sex"].fill_null("f"), table["age"].cast(pl.Enum(labels))]
    shape = (len(districts.categories), len(SEXES), len(labels))
    cells = np.ravel_multi_index(tuple(key.to_physical().to_numpy() for key in keys), shape)
    return np.bincount(cells, table["value"].to_numpy(), np.prod(shape)).reshape(shape).astype(np.float64)


def survival(probabilities: Array) -> Array:
    """Of the newborn, then of each age group."""
    alive = np.cumprod(1 - probabilities, axis=2)
    alive[..., -1] = 0
    first = 1 - INFANT_SEPARATION + (2 + INFANT_SEPARATION) * alive[..., :1] + 2 * alive[..., 1:2]
    lived = np.concatenate([first, 2.5 * (alive[..., 1:-1] + alive[..., 2:])], axis=2)
    return np.concatenate([first / 5, lived[..., 1:] / lived[..., :-1], np.zeros_like(first)], axis=2)


def fertility(base: Array, progress: float) -> Array:
    half_way = base[0] * (base.sum(axis=1, keepdims=True) / base[0].sum() + 1) / 2
    start, end, weight = (base, half_way, 2 * progress) if progress <= 0.5 else (half_way, base[0], 2 * progress - 1)
    return np.asarray(start + (end - start) * weight)


def project(people: Array, rates: Array, probabilities: Array, migrants: Array, half_life: float) -> Array:
    """By district, date, sex and age."""
    path = [people]
    for step in range(1, STEPS + 1):
        start, ratios = path[-1], survival(probabilities * DECLINE**step)
        half, thirds = migrants * 2 ** (-5 * step / half_life) / 2, np.cbrt(ratios)
        end = half * thirds[..., :-1]
        end[..., 1:] += (start * ratios[..., 1:] + half * thirds[..., 1:] ** 2)[..., :-1]
        women = (start + end.clip(min=0))[:, 1, MOTHERS] / 2
        births = 5 * (fertility(rates, step / STEPS) * women).sum(axis=1)
        end[..., 0] += births[:, None] * BIRTH_SHARES * ratios[..., 0]
        path.append(end.clip(min=0))
    return np.stack(path, axis=1)


def main(folder: Path, out: Path) -> None:
    areas = pl.read_csv(folder / "areas.csv")
    districts = areas.filter(level="district")
    people, births, probabilities, migrants = (
        read(folder / f"{name}.csv", pl.Enum(districts["code"]))
        for name in ["population", "births", "life_table", "migration"]
    )
    rates = births.sum(axis=1) / WINDOW_YEARS / people[:, 1, MOTHERS]
    region_of = districts["parent"].cast(pl.Enum(areas.filter(level="region")["code"])).to_physical().to_numpy()
    first_of_region = np.unique(region_of, return_index=True)[1]
    results = []
    for half_life in HALF_LIVES.values():
        paths = project(people, rates, probabilities, migrants, half_life)
        sums = np.add.reduceat(paths, first_of_region)
        results += [sums.sum(axis=0, keepdims=True), sums, paths]
    keys = [
        pl.LazyFrame({"scenario": list(HALF_LIVES)}),
        areas.lazy().select(area="code", level="level"),
        pl.LazyFrame({"year": BASE_YEAR + 5 * np.arange(STEPS + 1)}),
        pl.LazyFrame({"sex": SEXES}),
        pl.LazyFrame({"age": AGES}),
    ]
    table = reduce(lambda rows, key: rows.join(key, how="cross", maintain_order="left_right"), keys).collect()
    # Rounding first is much quicker than `float_precision`.
    table.with_columns(population=np.concatenate(results).ravel().round(4)).write_csv(out / "population.csv")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
