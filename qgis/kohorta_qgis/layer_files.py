"""Open layers, written as the files of a project."""

from __future__ import annotations

import csv
import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDate, QDateTime

from .hierarchy import Area

ROW_NUMBERS = ("fid", "ogc_fid")
DECIMALS_OF_DEGREES = 7


@dataclass(frozen=True)
class AreaFields:
    code: str
    # These two may be empty.
    name: str
    parent: str


def cell(value: object) -> str:
    if value is None or value == NULL or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, QDateTime):
        value = value.date()
    if isinstance(value, QDate):
        return str(value.toString("yyyy-MM-dd"))
    if isinstance(value, float):
        # The exponent keeps a point from being taken for a thousands separator.
        return str(int(value)) if value.is_integer() else f"{value:.16e}"
    return str(value).strip()


def features(source: QgsProcessingFeatureSource, request: Any, feedback: QgsProcessingFeedback) -> Iterator[Any]:
    # The command repairs faulty shapes, whereas skipping them would lose their areas.
    for feature in source.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks):
        if feedback.isCanceled():
            raise QgsProcessingException("Cancelled.")
        yield feature


def write_rows(path: Path, rows: Iterable[Iterable[str]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def write_table(
    path: Path, source: QgsProcessingFeatureSource, layer: QgsVectorLayer | None, feedback: QgsProcessingFeedback
) -> set[str]:
    """Gives all that its cells hold. `layer` is that of the source."""
    names = [name for name in source.fields().names() if name.lower() not in ROW_NUMBERS]
    written = as_written(layer)
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
    rows = []
    for feature in features(source, request, feedback):
        own = written.get(feature.id(), {})
        rows.append([cell(own.get(name, feature[name])) for name in names])
    write_rows(path, [names, *rows])
    return {text for row in rows for text in row}


def as_written(layer: QgsVectorLayer | None) -> dict[int, dict[str, object]]:
    """The cells of a text file, by feature. QGIS's guess of their types makes 1 of the code 01, and 1.5 of 1.500."""
    if layer is None or layer.providerType() != "delimitedtext":
        return {}
    file, _, options = layer.source().partition("?")
    kept = [option for option in options.split("&") if not option.startswith(("detectTypes=", "field=", "subset="))]
    text = QgsVectorLayer(f"{file}?{'&'.join([*kept, 'detectTypes=no'])}", "text", "delimitedtext")
    names = text.fields().names()
    return {feature.id(): dict(zip(names, feature.attributes())) for feature in text.getFeatures()}


def write_boundaries(
    path: Path,
    source: QgsProcessingFeatureSource,
    fields: AreaFields,
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
) -> list[Area]:
    """Gives the areas. Polygons with the same code are one."""
    if not source.sourceCrs().isValid():
        raise QgsProcessingException("The layer of areas has no coordinate system. Set one in its properties.")
    wgs84 = QgsCoordinateReferenceSystem("EPSG:4326")
    request = QgsFeatureRequest().setDestinationCrs(wgs84, context.transformContext())
    areas: dict[str, Area] = {}
    shapes = []
    for feature in features(source, request, feedback):
        area = area_of(feature, fields)
        if areas.setdefault(area.code, area).parent != area.parent:
            raise QgsProcessingException(f'The area "{area.code}" lies in two larger ones, by "{fields.parent}".')
        geometry = json.loads(feature.geometry().asJson(DECIMALS_OF_DEGREES)) if feature.hasGeometry() else None
        shapes.append({"type": "Feature", "properties": {"code": area.code}, "geometry": geometry})
    if not areas:
        raise QgsProcessingException("The layer of areas has no features.")
    path.write_text(json.dumps({"type": "FeatureCollection", "features": shapes}), encoding="utf-8")
    return list(areas.values())


def area_of(feature: Any, fields: AreaFields) -> Area:
    code, name, parent = (cell(feature[field]) if field else "" for field in (fields.code, fields.name, fields.parent))
    if not code:
        raise QgsProcessingException(f'Feature {feature.id()} of the areas has no code in "{fields.code}".')
    return Area(code, name or code, parent)
