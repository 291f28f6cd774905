"""What a user would write instead: population.csv of a project from generate.py, with pandas and NumPy."""

import sys
from pathlib import Path

import numpy as np
import numpy.typing as npt
import pandas as pd

Array = npt.NDArray[np.float64]

BASE_YEAR, STEPS, WINDOW_YEARS = 2011, 10, 5
AGES = np.arange(0, 105, 5)
MOTHERS = slice(3, 10)
DECLINE = np.array([0.92, 0.93])[:, None]
BIRTH_SHARES = np.array([0.515, 0.485])
INFANT_SEPARATION = 0.85
HALF_LIVES = {"constant": np.inf, "decay": 10.0}


def read(path: Path, districts: pd.Index) -> Array:
    """Sums over the years, by district, sex and age."""
    table = pd.read_csv(path, dtype={"area": "category", "year": "category", "sex": "category", "age": "category"})
    lower_bounds = table["age"].cat.categories.str.extract(r"(\d+)")[0].astype(int).to_numpy()
    age = lower_bounds.argsort().argsort()[table["age"].cat.codes]
    area = districts.get_indexer(table["area"].cat.categories)[table["area"].cat.codes]
    shape = (len(districts), 2, len(lower_bounds))
    cells = np.ravel_multi_index((area, (table["sex"] == "f").to_numpy(), age), shape)
    return np.bincount(cells, table["value"], np.prod(shape)).reshape(shape).astype(np.float64)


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
    areas = pd.read_csv(folder / "areas.csv")
    districts = areas[areas["level"] == "district"]
    people, births, probabilities, migrants = (
        read(folder / f"{name}.csv", pd.Index(districts["code"]))
        for name in ["population", "births", "life_table", "migration"]
    )
    rates = births.sum(axis=1) / WINDOW_YEARS / people[:, 1, MOTHERS]
    region_of, regions = pd.factorize(districts["parent"])
    codes = pd.Index(["T", *regions, *districts["code"]])
    results = []
    for half_life in HALF_LIVES.values():
        paths = project(people, rates, probabilities, migrants, half_life)
        sums = np.zeros((len(regions), *paths.shape[1:]))
        np.add.at(sums, region_of, paths)
        results += [sums.sum(axis=0, keepdims=True), sums, paths]
    index = pd.MultiIndex.from_product(
        [list(HALF_LIVES), codes, BASE_YEAR + 5 * np.arange(STEPS + 1), ["m", "f"], AGES],
        names=["scenario", "area", "year", "sex", "age"],
    )
    table = pd.DataFrame({"population": np.concatenate(results).ravel().round(4)}, index=index).reset_index()
    table.insert(2, "level", table["area"].map(areas.set_index("code")["level"]))
    table.to_csv(out, index=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
