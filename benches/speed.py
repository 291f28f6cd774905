"""Times a release build beside a NumPy and polars script, or beside another build, taking turns. For Linux."""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
KEYS = ["scenario", "area", "level", "year", "sex", "age"]
TABLES = ["--only", "tables"]

Command = list[str | Path]


@dataclass
class Run:
    seconds: float
    megabytes: float


def run(command: Command) -> Run:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024)


def race(title: str, commands: dict[str, Command], out: Path, rounds: int) -> None:
    """Each command ends with the folder that it writes to. The first is the one that the others are measured by."""
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for number in range(rounds):
        for name in list(commands)[:: -1 if number % 2 else 1]:
            shutil.rmtree(out / name, ignore_errors=True)
            (out / name).mkdir()
            runs[name].append(run([*commands[name], out / name]))
    medians = {name: statistics.median(it.seconds for it in own) for name, own in runs.items()}
    print(title)
    for name, own in runs.items():
        times = medians[name] / next(iter(medians.values()))
        print(f"  {name:8}{medians[name]:8.2f} s{max(it.megabytes for it in own):7.0f} MB{times:7.2f} times as long")


def compare(first: Path, second: Path) -> None:
    # Imported last, since a child's memory is counted from its parent's.
    import polars as pl

    ours, theirs = (pl.read_csv(path) for path in [first, second])
    both = ours.join(theirs, on=KEYS, how="full")
    gaps = (both["population"] - both["population_right"]).abs()
    print(f"  {len(gaps):,} rows, {gaps.null_count():,} unmatched, {(gaps > 0.001).sum():,} differ by over 0.001")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kohorta", type=Path)
    parser.add_argument("projects", type=Path, nargs="*", help="to time as well, for the tables and for everything")
    parser.add_argument("--beside", type=Path, help="another build")
    parser.add_argument("--districts", type=int, default=3000, help="how many to generate")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    builds = {"kohorta": arguments.kohorta} | ({"other": arguments.beside} if arguments.beside else {})

    def running(project: Path, options: list[str]) -> dict[str, Command]:
        return {name: [build.resolve(), "run", project, *options, "--out"] for name, build in builds.items()}

    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        for project in arguments.projects:
            race(f"{project.name}, tables", running(project, TABLES), work, arguments.rounds)
            race(f"{project.name}, everything", running(project, []), work, arguments.rounds)
        run([sys.executable, HERE / "generate.py", str(arguments.districts), work])
        script: Command = [sys.executable, HERE / "with_polars.py", work]
        commands = running(work / "project.toml", TABLES) | {"script": script}
        race(f"{arguments.districts:,} generated districts, tables", commands, work, arguments.rounds)
        compare(work / "kohorta/population.csv", work / "script/population.csv")


if __name__ == "__main__":
    main()
