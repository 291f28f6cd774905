"""Every scenario of a project, projected."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ._native import Results as NativeResults
from .keys import WGS84, listed, scenario_keys
from .maps import Map
from .optional import needed
from .outline import Outlined
from .problems import KohortaError, KohortaWarning, raise_warnings
from .table import Table


class Results(Outlined):
    """Made by `Project.run`. Its tables are those of `kohorta run`, unrounded. An area is named by code or name."""

    _native: NativeResults

    def __init__(self, native: NativeResults) -> None:
        self._native = native

    @property
    def warnings(self) -> list[KohortaWarning]:
        """All of them, the most serious first."""
        return [KohortaWarning(*fields) for fields in self._native.warnings()]

    @property
    def remarks(self) -> list[str]:
        """What holds for all figures, such as what the intervals rest on."""
        return self._native.remarks()

    def population(self) -> Table:
        """By scenario, area, year, sex and age. Every level has rows, so choose one before adding up."""
        return Table(self._native.population())

    def groups(self) -> Table:
        """The same by population group. It has no rows in a project without any."""
        return Table(self._native.groups())

    def components(self) -> Table:
        """Births, deaths and migration in each step."""
        return Table(self._native.components())

    def indicators(self) -> Table:
        """By scenario, area and year, with a column for each indicator."""
        return Table(self._native.indicators())

    def evidence(self) -> Table:
        """For each area and component, what was observed and what was borrowed from where."""
        return Table(self._native.evidence())

    def shapes(self) -> Table:
        """Each area's outline or point, as WKB in WGS 84."""
        return Table(self._native.shapes())

    def value(self, scenario: str, area: str, year: int, indicator: str = "population") -> float | None:
        """One cell of the indicators. None where it is undefined."""
        return self._native.value(scenario, area, year, indicator)

    def set_scenario(self, name: str, /, **keys: Any) -> None:
        """Adds or replaces a scenario, and projects it and those that extend it. Nothing is read or estimated again."""
        known = self.warnings
        self._native.set_scenario(name, scenario_keys(keys), False)
        raise_warnings(self.warnings, known)

    def change_scenario(self, name: str, /, **keys: Any) -> None:
        """The same, but the scenario keeps the keys that are not given. Each that is given is replaced as a whole."""
        known = self.warnings
        self._native.set_scenario(name, scenario_keys(keys), True)
        raise_warnings(self.warnings, known)

    def layer(self, scenario: str | None = None, level: str | None = None, year: int | None = None) -> Any:
        """The indicators as a `geopandas.GeoDataFrame`: all their rows, or those of one scenario, level or year."""
        geopandas = needed("geopandas", "layer()")
        shapes = self.shapes()
        rows = self.indicators().to_pandas()
        for column, wanted in {"scenario": scenario, "level": level, "year": year}.items():
            if wanted is not None:
                if not (is_wanted := rows[column] == wanted).any():
                    known = ", ".join(map(str, rows[column].unique()))
                    raise KohortaError(f"there is no {column} {wanted!r}", help=f"there are {known}.")
                rows = rows[is_wanted]
        geometries = geopandas.GeoSeries.from_wkb(shapes["geometry"], index=shapes["area"], crs=WGS84)
        return geopandas.GeoDataFrame(rows.reset_index(drop=True), geometry=geometries.loc[rows["area"]].array)

    def map(
        self,
        indicator: str = "change_percent",
        *,
        year: int | Iterable[int] | None = None,
        scenario: str | Iterable[str] | None = None,
        minus: str | None = None,
        level: str | None = None,
        area: str | None = None,
        method: str | None = None,
        classes: int | None = None,
        breaks: Iterable[float] | None = None,
        palette: str | None = None,
        diagram: bool = False,
        title: str | None = None,
        language: str | None = None,
    ) -> Map:
        """As `kohorta map` draws it: by default of the first scenario, in the last year."""
        keys = {
            "indicator": indicator,
            "years": listed(year),
            "scenarios": listed(scenario),
            "minus": minus,
            "level": level,
            "area": area,
            "method": method,
            "classes": classes,
            "breaks": listed(breaks),
            "palette": palette,
            "diagram": diagram,
            "title": title,
            "language": language,
        }
        return Map(self._native.map(keys))

    def write(
        self,
        folder: str | os.PathLike[str],
        *,
        only: str | Iterable[str] | None = None,
        area: str | None = None,
        levels: str | Iterable[str] | None = None,
        years: int | Iterable[int] | None = None,
    ) -> list[Path]:
        """Writes what `kohorta run` does, and gives the files. `only` takes "tables", "gis", "maps" and "report"."""
        root = Path(folder).absolute()
        files, warnings = self._native.write(root, listed(only), area, listed(levels), listed(years))
        raise_warnings([KohortaWarning(*fields) for fields in warnings], self.warnings)
        return [root / file for file in files]
