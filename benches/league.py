"""Prints the league of docs/accuracy.md: back-tests on ten panels, beside LIN/EXP.

Usage: python3 benches/league.py PATH_TO_KOHORTA DATA_FOLDER [--events] [--boundaries] [--bands]

The data folder holds france/, sweden/ and panels/, each with areas.csv and a table of populations.
"""

import argparse
import csv
import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean

HORIZONS = (5, 10)
EVENTS = ("births", "deaths", "migration")

Row = dict[str, str]


@dataclass(frozen=True)
class Panel:
    name: str
    folder: str
    bases: tuple[int, ...]
    # A file within the data folder, and its field of codes.
    boundaries: tuple[str, str] | None = None


PANELS = (
    Panel("Czech municipalities", "panels/cz-obce", (2005, 2010, 2015), ("czechia/municipalities.topojson", "kod")),
    Panel("Australian SA2s", "panels/au-sa2", (2001, 2006, 2011)),
    Panel("Finnish municipalities", "panels/fi-kunnat", (2001, 2006, 2011)),
    Panel("US counties", "panels/us-counties", (1980, 1990, 2000, 2010)),
    Panel("Norwegian municipalities", "panels/no-kommuner", (2011, 2016, 2021)),
    Panel("Bavarian districts", "panels/de-bayern", (2006, 2011, 2016)),
    Panel("Colorado's counties", "panels/us-colorado", (1995, 2000, 2005)),
    Panel("Vienna's districts", "panels/at-wien", (2007, 2012, 2017)),
    Panel("French départements", "france", (1990, 1995, 2000, 2005, 2010), ("france/departements.geojson", "code")),
    Panel("Swedish counties", "sweden", (1986, 1991, 1996, 2001, 2006)),
)


@dataclass(frozen=True)
class Scores:
    """One panel's rows of backtest.csv for all sizes, by method and horizon, and those of backtest_intervals.csv."""

    by_method: dict[tuple[str, int], Row]
    intervals: list[Row]

    def figure(self, column: str, horizon: int, method: str = "recommended") -> float | None:
        text = self.by_method.get((method, horizon), {}).get(column, "")
        return float(text) if text else None

    def both(self, column: str, method: str = "recommended") -> list[float | None]:
        return [self.figure(column, horizon, method) for horizon in HORIZONS]


def tables(folder: Path, *names: str) -> list[str]:
    return [str(path) for name in names for path in folder.glob(f"{name}.csv*")]


def project(panel: Panel, data: Path, events: bool, boundaries: bool) -> str:
    folder = data / panel.folder
    base = max(panel.bases)
    lines = [f"base_year = {base}", f"end_year = {base + 10}", "[data]"]
    files = {"areas": tables(folder, "areas"), "population": tables(folder, "population", "national_ages")}
    files |= {kind: tables(folder, kind) for kind in EVENTS if events}
    lines += [f"{key} = {json.dumps(paths)}" for key, paths in files.items() if paths]
    if boundaries and panel.boundaries:
        path, key = panel.boundaries
        lines += ["[boundaries]", f"path = {json.dumps(str(data / path))}", f'key = "{key}"']
    return "\n".join(lines) + "\n"


def read(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def backtest(kohorta: str, panel: Panel, project_text: str) -> Scores:
    with tempfile.TemporaryDirectory() as work:
        file, out = Path(work, "project.toml"), Path(work, "out")
        file.write_text(project_text, encoding="utf-8")
        bases = ",".join(map(str, panel.bases))
        command = [kohorta, "backtest", str(file), "--bases", bases, "--horizon", "10", "--out", str(out)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            raise SystemExit(f"{panel.name}: {done.stderr}")
        rows = [row for row in read(out / "backtest.csv") if row["size"] == "all"]
        return Scores({(row["method"], int(row["horizon"])): row for row in rows}, read(out / "backtest_intervals.csv"))


def pair(figures: list[float | None], decimals: int) -> str:
    return " / ".join("" if figure is None else f"{figure:.{decimals}f}" for figure in figures).strip(" /")


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*titles: str) -> None:
    print_row(*titles)
    print("|---" * len(titles) + "|")


# Title, method, column of backtest.csv, decimals, and whether it is a ratio, which takes the geometric mean.
COLUMNS = (
    ("Error, %", "recommended", "mape", 2, False),
    ("To LIN/EXP", "recommended", "mape_ratio_lin_exp", 2, True),
    ("CSP-VSG to LIN/EXP", "CSP-VSG", "mape_ratio_lin_exp", 2, True),
    ("Ages, to Hamilton-Perry", "recommended", "age_error_ratio", 2, True),
    ("In 80%", "recommended", "coverage_80", 0, False),
    ("In 95%", "recommended", "coverage_95", 0, False),
    ("Interval score", "recommended", "interval_score_80", 1, False),
)


def print_means(league: list[Scores]) -> None:
    cells = []
    for _, method, column, decimals, is_ratio in COLUMNS:
        means: list[float | None] = []
        for horizon in HORIZONS:
            known = [it for scores in league if (it := scores.figure(column, horizon, method)) is not None]
            means.append((geometric_mean(known) if is_ratio else fmean(known)) if known else None)
        cells.append(pair(means, decimals + is_ratio))
    print_row("**Mean**", *cells)


def print_bands(league: list[Scores]) -> None:
    print()
    print_header("Indicator", "Panels", "Error, %", "In 80%", "In 95%", "Lowest panel in 80%")
    rows = [row for scores in league for row in scores.intervals]
    for indicator in dict.fromkeys(row["indicator"] for row in rows):
        own = [[it for it in rows if (it["indicator"], int(it["horizon"])) == (indicator, h)] for h in HORIZONS]
        cells = [
            pair([summary([float(row[column]) for row in panels]) for panels in own], decimals)
            for column, summary, decimals in (
                ("mape", fmean, 1),
                ("coverage_80", fmean, 0),
                ("coverage_95", fmean, 0),
                ("coverage_80", min, 0),
            )
        ]
        print_row(f"`{indicator}`", str(len(own[0])), *cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kohorta")
    parser.add_argument("data", type=Path)
    parser.add_argument("--events", action="store_true", help="give the runs births, deaths and migration too")
    parser.add_argument("--boundaries", action="store_true", help="give them boundaries, where there are any")
    parser.add_argument("--bands", action="store_true", help="also print how the intervals of ages and births held")
    parser.add_argument("--only", nargs="+", default=[], metavar="FOLDER", help="panels, such as cz-obce")
    args = parser.parse_args()

    print_header("After 5 / 10 years", *(column[0] for column in COLUMNS))
    league = []
    for panel in PANELS:
        if not args.only or Path(panel.folder).name in args.only:
            scores = backtest(args.kohorta, panel, project(panel, args.data.resolve(), args.events, args.boundaries))
            print_row(panel.name, *(pair(scores.both(key, method), places) for _, method, key, places, _ in COLUMNS))
            league.append(scores)
    print_means(league)
    if args.bands:
        print_bands(league)


if __name__ == "__main__":
    main()
