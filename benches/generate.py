"""Writes a project of many districts with full evidence, by varying those of the worked case."""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

WORKED_CASE = Path(__file__).parent.parent / "tests/fixtures/worked-case"
DISTRICTS_PER_REGION = 50


def generate(count: int, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    random = np.random.default_rng(1)
    codes = np.array([f"A{index}" for index in range(count)])
    regions = [f"R{index // DISTRICTS_PER_REGION}" for index in range(count)]
    areas = [("T", "Total", "", "country")] + [(code, code, "T", "region") for code in dict.fromkeys(regions)]
    areas += [(code, code, region, "district") for code, region in zip(codes, regions, strict=True)]
    pd.DataFrame(areas, columns=["code", "name", "parent", "level"]).to_csv(folder / "areas.csv", index=False)

    sizes = random.uniform(0.2, 2, count)
    for name in ["population", "births", "life_table", "migration"]:
        models = [rows for _, rows in pd.read_csv(WORKED_CASE / f"{name}.csv", dtype={"age": str}).groupby("area")]
        table = pd.concat(models).iloc[np.arange(count * len(models[0])) % (len(models) * len(models[0]))].copy()
        table["area"] = codes.repeat(len(models[0]))
        varied = table["value"] * random.uniform(0.9, 1.1, len(table))
        if name == "life_table":
            table["value"] = varied.clip(upper=0.99).where(table["value"] < 1, 1).round(6)
        else:
            table["value"] = (varied * sizes.repeat(len(models[0]))).round().astype(int)
        table.to_csv(folder / f"{name}.csv", index=False)
    (folder / "project.toml").write_text((WORKED_CASE / "project.toml").read_text())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("districts", type=int)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    generate(arguments.districts, arguments.folder)
