"""What a project and its results both tell."""

from ._native import Project, Results


class Outlined:
    _native: Project | Results

    @property
    def name(self) -> str:
        return self._native.outline()[0]

    @property
    def base_year(self) -> int:
        return self._native.outline()[1]

    @property
    def end_year(self) -> int:
        return self._native.outline()[2]

    @property
    def scenario_names(self) -> list[str]:
        return self._native.outline()[3]

    def __repr__(self) -> str:
        name, base_year, end_year, scenarios = self._native.outline()
        return f"<kohorta.{type(self).__name__} {name!r}, {base_year} to {end_year}: {', '.join(scenarios)}>"
