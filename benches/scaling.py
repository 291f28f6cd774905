"""Times the tables of some generated districts and of ten times as many, in two ways. For Linux.

A virtual machine may hand idle memory back to its host, and is then slow to fill it. A small run that follows another
finds all its memory ready, and a large one does not. After a rest, both start alike.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from speed import HERE, TABLES, Run, run

FACTOR = 10
SECONDS_OF_REST = 20


def median_of(runs: list[Run]) -> Run:
    return Run(statistics.median(it.seconds for it in runs), statistics.median(it.megabytes for it in runs))


def report(title: str, small: Run, large: Run) -> None:
    seconds = f"{small.seconds:7.2f} s{large.seconds:7.2f} s{large.seconds / small.seconds:6.1f} times"
    memory = f"{small.megabytes:7.0f} MB{large.megabytes:7.0f} MB{large.megabytes / small.megabytes:6.1f} times"
    print(f"  {title:9}{seconds}{memory}", flush=True)


def take_turns(run_small: Callable[[], Run], run_large: Callable[[], Run], each_side: int, rounds: int) -> None:
    """A machine's speed drifts, so each large run stands between small ones."""
    small_runs: list[Run] = []
    large_runs: list[Run] = []
    for number in range(1, rounds + 1):
        small_runs += [run_small() for _ in range(each_side)]
        large_runs.append(run_large())
        small_runs += [run_small() for _ in range(each_side)]
        report(f"round {number}", median_of(small_runs[-2 * each_side :]), large_runs[-1])
    report("medians", median_of(small_runs), median_of(large_runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kohorta", type=Path)
    parser.add_argument("--districts", type=int, default=10_000, help="how many the smaller project has")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        small, large, out = (Path(folder) / name for name in ["small", "large", "out"])

        def running(project: Path, rest: float) -> Callable[[], Run]:
            def run_tables() -> Run:
                shutil.rmtree(out, ignore_errors=True)
                time.sleep(rest)
                return run([arguments.kohorta.resolve(), "run", project, *TABLES, "--out", out])

            return run_tables

        run([sys.executable, HERE / "generate.py", str(arguments.districts), small])
        run([sys.executable, HERE / "generate.py", str(arguments.districts * FACTOR), large])
        title = f"{arguments.districts:,} and {arguments.districts * FACTOR:,} generated districts, tables"
        print(f"{title}, each after a rest")
        take_turns(running(small, SECONDS_OF_REST), running(large, SECONDS_OF_REST), 1, arguments.rounds)
        print(f"{title}, back to back")
        take_turns(running(small, 0), running(large, 0), FACTOR // 2, arguments.rounds)


if __name__ == "__main__":
    main()
