"""The project that is written from layers, in a folder where it replaces nothing of the user's."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingException

PROJECT_FILE = "project.toml"
# Lists what was written, with checksums.
RECORD = ".kohorta-from-layers"
SCENARIOS = """
# The recommended models throughout.
[scenarios.baseline]

# Net migration stays as it was in the last five years.
[scenarios.constant]
migration = { model = "constant" }

# Nobody moves.
[scenarios.closed]
migration = { model = "none" }
"""


def checksum(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def move_in(staged: Path, folder: Path) -> None:
    """Over the files of an earlier run only if they are as it left them."""
    folder.mkdir(parents=True, exist_ok=True)
    record = folder / RECORD
    earlier = json.loads(record.read_text(encoding="utf-8")) if record.exists() else {}
    files = sorted(staged.iterdir())
    for file in files:
        there = folder / file.name
        if there.exists() and earlier.get(file.name) != checksum(there):
            raise QgsProcessingException(f"{there} is in the way, or has been edited. Choose another folder.")
    for file in files:
        (folder / file.name).write_bytes(file.read_bytes())
    record.write_text(json.dumps(earlier | {file.name: checksum(file) for file in files}), encoding="utf-8")


def project_text(keys: dict[str, Any], tables: list[str], skips_other_areas: bool) -> str:
    """Keys that are empty are left out. JSON's text and numbers are TOML's too."""
    others = ', other_areas = "skip"' if skips_other_areas else ""
    lines = [
        "# Made from layers in QGIS. `kohorta app` opens it, to correct columns and to add scenarios.",
        "format = 1",
        *(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in keys.items() if value),
        '\n[data]\nareas = "areas.csv"',
        *(f'{table} = {{ path = "{table}.csv"{others} }}' for table in tables),
        '\n[boundaries]\npath = "boundaries.geojson"\nkey = "code"',
    ]
    return "\n".join([*lines, SCENARIOS])
