"""Back-tests, life tables and forecasts of mortality."""

from typing import Literal

from . import _native
from .problems import KohortaWarning
from .table import Table

Sex = Literal["m", "f"]


class Backtest:
    """Projections from past base years, scored against what happened."""

    def __init__(self, native: _native.Backtest) -> None:
        self._native = native
        self.warnings = [KohortaWarning(*fields) for fields in native.warnings()]

    def scores(self) -> Table:
        """The errors of each method, by horizon and size of area."""
        return Table(self._native.scores())

    def errors(self) -> Table:
        """Each method, area, base year and horizon."""
        return Table(self._native.errors())

    def intervals(self) -> Table:
        """How well the intervals held, by indicator and horizon."""
        return Table(self._native.intervals())


class LifeTable:
    """One area's life table, from its deaths by age."""

    def __init__(self, native: _native.LifeTable) -> None:
        self._native = native
        self.warnings = [KohortaWarning(*fields) for fields in native.warnings()]

    def life_expectancy(self, sex: Sex, age: int = 0) -> float | None:
        """None if the age starts no group."""
        return self._native.life_expectancy(sex, age)

    def lines(self) -> Table:
        """With a radix of 100,000."""
        return Table(self._native.lines())


class MortalityForecast:
    """One area's death rates, fitted to its history and carried on to the project's end."""

    def __init__(self, native: _native.MortalityForecast) -> None:
        self._native = native
        self.warnings = [KohortaWarning(*fields) for fields in native.warnings()]

    def life_expectancy(self, sex: Sex, year: int) -> float:
        """At birth, in a calendar year after the history."""
        return self._native.life_expectancy(sex, year)

    def rates(self) -> Table:
        """`year`, `sex`, `age`, `mx` and `qx`."""
        return Table(self._native.rates())
