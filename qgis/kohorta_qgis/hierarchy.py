"""The table of areas: the polygons, the larger areas that a field names, and all together."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import QgsProcessingException


@dataclass(frozen=True)
class Area:
    code: str
    name: str
    # May be empty.
    parent: str


def likeness(label: str) -> str:
    """The same for labels that a table may have for one another."""
    return label.casefold().lstrip("0")


class Hierarchy:
    def __init__(self, areas: list[Area], whole: str) -> None:
        self.areas = areas
        self.whole = whole
        taken = {likeness(label) for area in areas for label in (area.code, area.name)}
        if likeness(whole) in taken:
            raise QgsProcessingException(f'"{whole}" is one of the areas. Give all of them together another code.')
        labels = dict.fromkeys(area.parent for area in areas if area.parent)
        # A district is often called after its town, whose rows it would then take.
        self.namesakes = [label for label in labels if likeness(label) in taken or label == whole]
        self.parent_codes = {label: f"region_{label}" if label in self.namesakes else label for label in labels}

    def rows(self) -> list[list[str]]:
        parents = self.parent_codes
        return [
            ["code", "name", "parent", "level"],
            [self.whole, self.whole, "", "whole"],
            *([code, code, self.whole, "region"] for code in parents.values()),
            *([area.code, area.name, parents.get(area.parent, self.whole), "area"] for area in self.areas),
        ]

    def larger_codes(self) -> list[str]:
        return [self.whole, *self.parent_codes.values()]
