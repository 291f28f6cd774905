"""Builds the wheel, an archive of the binary and the QGIS plugin's zip, for the system that it runs on.

Usage: python3 scripts/release.py [--out DIR] [--profile dev] [--tag vVERSION]

It needs Rust, Python 3.11 and maturin (`pip install maturin`).
"""

import argparse
import configparser
import json
import platform
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PLUGIN = ROOT / "qgis" / "kohorta_qgis"
# The bundled data have terms of their own, which go wherever the binary does.
NOTICES = {"LICENSE": "LICENSE", "regions/README.md": "bundled-figures.md", "shapes/README.md": "bundled-shapes.md"}


def common_version(tag: str | None) -> str:
    metadata = configparser.ConfigParser()
    metadata.read(PLUGIN / "metadata.txt", encoding="utf-8")
    versions = {"qgis/kohorta_qgis/metadata.txt": metadata["general"]["version"]}
    for manifest in ("Cargo.toml", "python/Cargo.toml"):
        versions[manifest] = tomllib.loads((ROOT / manifest).read_text(encoding="utf-8"))["package"]["version"]
    if tag:
        versions["the tag"] = tag.removeprefix("v")
    if len(set(versions.values())) > 1:
        raise SystemExit(f"The versions differ: {versions}")
    return versions["Cargo.toml"]


def build_wheel(out: Path, profile: str) -> None:
    maturin = [sys.executable, "-m", "maturin", "build", "--locked", "--profile", profile, "--out", str(out)]
    subprocess.run(maturin, cwd=ROOT / "python", check=True)


def build_binary(profile: str) -> Path:
    # With both packages named, the dependencies have the features that they had for the wheel, and are not built again.
    cargo = ["cargo", "build", "--locked", "--profile", profile, "--workspace", "--bin", "kohorta"]
    cargo.append("--message-format=json-render-diagnostics")
    messages = subprocess.run(cargo, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    [binary] = filter(None, (json.loads(line).get("executable") for line in messages))
    return Path(binary)


def archive_binary(binary: Path, out: Path, version: str) -> None:
    system = {"Darwin": "macos"}.get(platform.system(), platform.system().lower())
    name = f"kohorta-{version}-{system}-{platform.machine().lower()}"
    with tempfile.TemporaryDirectory() as work:
        folder = Path(work, name)
        shutil.copytree(ROOT / "docs", folder / "docs")
        shutil.copy(binary, folder)
        shutil.copy(ROOT / "README.md", folder)
        for source, notice in NOTICES.items():
            shutil.copy(ROOT / source, folder / notice)
        shutil.make_archive(str(out / name), "zip" if system == "windows" else "gztar", work, name)


def archive_plugin(out: Path, version: str) -> None:
    with tempfile.TemporaryDirectory() as work:
        folder = shutil.copytree(PLUGIN, Path(work, PLUGIN.name), ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "LICENSE", folder)
        # QGIS takes the plugin's name from the one folder in the zip.
        shutil.make_archive(str(out / f"{PLUGIN.name}-{version}"), "zip", work, PLUGIN.name)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "dist")
    parser.add_argument("--profile", default="dist", help="cargo's profile; dev is quick to build and slow to run")
    parser.add_argument("--tag", help="fail unless this is the version")
    args = parser.parse_args()
    version = common_version(args.tag)
    out = args.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    build_wheel(out, args.profile)
    archive_binary(build_binary(args.profile), out, version)
    archive_plugin(out, version)
    print(*sorted(out.iterdir()), sep="\n")


if __name__ == "__main__":
    main()
