"""Areas, tables and scenarios, read and checked."""

import os
from collections.abc import Iterable
from typing import Any

from ._native import Project as NativeProject
from .keys import listed, plain, plain_keys, project_keys, scenario_keys
from .outline import Outlined
from .problems import raise_warnings
from .results import Results
from .studies import Backtest, LifeTable, MortalityForecast


class Project(Outlined):
    """Made by `load` or `build`. Bad input raises a `KohortaError`."""

    _native: NativeProject

    def __init__(self, native: NativeProject) -> None:
        if not isinstance(native, NativeProject):
            raise TypeError("make a project with Project.load(path) or Project.build(data=...)")
        self._native = native

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Project":
        """From a project file, or its folder."""
        # A notebook may change its working directory before a scenario names another file.
        return cls(NativeProject.load(os.path.abspath(path)))

    @classmethod
    def build(cls, **keys: Any) -> "Project":
        """From the keys of a project file, with a data frame wherever that has a table's path.

        Project.build(end_year=2050, data={"areas": areas, "population": people}, boundaries=geodataframe)
        """
        return cls(NativeProject.build(project_keys(keys)))

    def set_scenario(self, name: str, /, **keys: Any) -> None:
        """Adds a scenario with the keys of `[scenarios.NAME]`, or replaces the one of this name."""
        self._native.set_scenario(name, scenario_keys(keys), False)

    def change_scenario(self, name: str, /, **keys: Any) -> None:
        """Replaces these keys of a scenario, each as a whole, and keeps its others. None takes one away."""
        self._native.set_scenario(name, scenario_keys(keys), True)

    def run(self) -> Results:
        """Estimates the base rates and projects every scenario. Nothing is written."""
        results = Results(self._native.run())
        raise_warnings(results.warnings)
        return results

    def backtest(self, base_years: int | Iterable[int] = (), horizon: int = 20, against: Any = None) -> Backtest:
        """Projects from past years, by default every fifth. `against` is a table with someone else's projection."""
        rival = None if against is None else plain(against, "against", may_be_table=True)
        test = Backtest(self._native.backtest(listed(base_years), horizon, rival))
        raise_warnings(test.warnings)
        return test

    def life_table(self, area: str, first_year: int, last_year: int | None = None) -> LifeTable:
        """From the deaths by age of one year, or of all from the first to the last."""
        table = LifeTable(self._native.life_table(area, first_year, first_year if last_year is None else last_year))
        raise_warnings(table.warnings)
        return table

    def forecast_mortality(self, area: str, model: str = "lee_carter", **keys: Any) -> MortalityForecast:
        """Fits a model to the area's deaths. The keys are those that the model has in a project file."""
        forecast = MortalityForecast(self._native.forecast_mortality(area, model, plain_keys(keys)))
        raise_warnings(forecast.warnings)
        return forecast
