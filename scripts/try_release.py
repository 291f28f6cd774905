"""Tries what scripts/release.py built, as a user would: far from the source, and with no other package.

Usage: python3 scripts/try_release.py DIST_FOLDER
"""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parent.parent / "examples" / "what_if.py"
# As the Czech Statistical Office published it.
CZECHS_IN_2020 = 10_693_939


def rows_of_decay(folder: Path) -> list[dict[str, str]]:
    with (folder / "population.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["scenario"] == "decay"]


def main() -> None:
    dist = Path(sys.argv[1]).resolve()
    [wheel] = dist.glob("kohorta-*.whl")
    [archive] = [*dist.glob("kohorta-*.tar.gz"), *dist.glob("kohorta-*.zip")]
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary, "příliš dlouhá cesta")
        venv.create(work / "venv", with_pip=True)
        scripts = work / "venv" / ("Scripts" if os.name == "nt" else "bin")
        # So neither Rust nor another kohorta can be found.
        environment = os.environ | {"PATH": str(scripts), "PYTHONUTF8": "1"}

        def run(*command: str | Path) -> None:
            subprocess.run(command, cwd=work, env=environment, check=True, stdout=subprocess.DEVNULL)

        run(scripts / "python", "-m", "pip", "install", "--no-index", wheel)
        run(scripts / "kohorta", "init", "example")
        run(scripts / "kohorta", "run", "example", "--out", "of-wheel")
        run(scripts / "python", shutil.copy(EXAMPLE, work), "example")
        shutil.unpack_archive(archive, work / "unpacked")
        [folder] = (work / "unpacked").iterdir()
        run(folder / "kohorta", "run", "example", "--out", "of-archive", "--only", "tables")

        rows = rows_of_decay(work / "of-wheel")
        people = sum(float(row["population"]) for row in rows if (row["area"], row["year"]) == ("CZ", "2020"))
        if round(people) != CZECHS_IN_2020:
            raise SystemExit(f"The example starts with {people} people.")
        if not rows == rows_of_decay(work / "what-if") == rows_of_decay(work / "of-archive"):
            raise SystemExit("Python, the wheel's command and the archive's do not give the same populations.")
        for picture in ("of-wheel/report.html", "of-wheel/maps/change_decay.png", "return.png"):
            if not (work / picture).stat().st_size:
                raise SystemExit(f"{picture} is empty.")
    print("The wheel and the archive work.")


if __name__ == "__main__":
    main()
