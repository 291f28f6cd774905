"""Running a project into a folder, and loading its layers."""

from __future__ import annotations

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

import qgis.utils
from qgis.core import (
    QgsDateTimeRange,
    QgsInterval,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputHtml,
    QgsProcessingOutputMultipleLayers,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFolderDestination,
    QgsProviderRegistry,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDateTime, QTime

from .algorithm import Algorithm, Parameters
from .command import run_command


class AlgorithmWithResults(Algorithm):
    # The dates that the layer by year covers, and the years between them.
    timeline: tuple[QgsDateTimeRange, int] | None = None
    outputs: dict[str, Any]

    def add_results(self, folder_title: str) -> None:
        self.addParameter(QgsProcessingParameterFolderDestination("OUTPUT", folder_title))
        self.addOutput(QgsProcessingOutputMultipleLayers("LAYERS", "A layer for each scenario"))
        self.addOutput(QgsProcessingOutputVectorLayer("BY_YEAR", "The first scenario by year"))
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))

    def prepareAlgorithm(self, parameters: Parameters, context: QgsProcessingContext, _feedback: object) -> bool:
        """Windows cannot replace a file that is open, and elsewhere QGIS would go on showing the old one."""
        self.folder = Path(self.parameterAsString(parameters, "OUTPUT", context)).absolute()
        replaced = self.replaced_folder().resolve()
        for layer in context.project().mapLayers().values() if context.project() else []:
            path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
            if path and replaced in Path(path).resolve().parents:
                raise QgsProcessingException(
                    f'The layer "{layer.name()}" is open from {replaced}. Remove it, or choose another folder.'
                )
        return True

    def replaced_folder(self) -> Path:
        """That whose files a run writes anew."""
        return self.folder / "gis"

    def run_and_load(
        self, project: Path, out: Path, flags: list[str], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        """Loads the levels that `flags` name, or else the one with the most outlines."""
        run_command(["run", str(project), f"--out={out}", "--gis-formats=gpkg,years", *flags], feedback)
        self.outputs = {"OUTPUT": str(self.folder), "REPORT": str(out / "report.html"), "LAYERS": [], "BY_YEAR": None}
        wide, long = out / "gis" / "results.gpkg", out / "gis" / "years.gpkg"
        if not wide.exists():
            feedback.pushWarning(f"The project has no boundaries, so there are no layers. The tables are in {out}.")
            return self.outputs
        names = layer_names(wide, are_all_wanted=bool(flags))
        for name in names:
            layer = open_layer(wide, name)
            title = f"{name}: change to {layer.renderer().classAttribute().rpartition('_')[2]}"
            self.outputs["LAYERS"].append(load(layer, title, "LAYERS", context))
        by_year = open_layer(long, names[0])
        self.timeline = timeline_of(by_year)
        self.outputs["BY_YEAR"] = load(by_year, f"{names[0]}: change by year", "BY_YEAR", context)
        feedback.pushInfo("To step through the years, open View > Panels > Temporal Controller and turn on animation.")
        feedback.setProgress(100)
        return self.outputs

    def postProcessAlgorithm(self, _context: object, _feedback: object) -> dict[str, Any]:
        if qgis.utils.iface and self.timeline:
            controller = qgis.utils.iface.mapCanvas().temporalController()
            extent, step = self.timeline
            controller.setTemporalExtents(extent)
            controller.setFrameDuration(QgsInterval(step, QgsUnitTypes.TemporalUnit.TemporalYears))
        return self.outputs


def timeline_of(by_year: QgsVectorLayer) -> tuple[QgsDateTimeRange, int]:
    first = by_year.minimumValue(by_year.fields().indexOf("valid_from"))
    # The controller has a frame for the very end of its range too, which would be empty.
    last = by_year.maximumValue(by_year.fields().indexOf("valid_to")).addMonths(-6)
    years = sorted(by_year.uniqueValues(by_year.fields().indexOf("year")))
    return QgsDateTimeRange(QDateTime(first, QTime(0, 0)), QDateTime(last, QTime(0, 0))), years[1] - years[0]


def layer_names(package: Path, are_all_wanted: bool) -> list[str]:
    with closing(sqlite3.connect(package)) as database:
        layers = database.execute("select table_name, geometry_type_name from gpkg_geometry_columns order by rowid")
        sizes = {
            name: (kind != "POINT", database.execute(f'select count(geom) from "{name}"').fetchone()[0])
            for name, kind in layers.fetchall()
        }
    largest = max(sizes.values())
    return [name for name, size in sizes.items() if are_all_wanted or size == largest]


def open_layer(package: Path, name: str) -> QgsVectorLayer:
    """With the style that the file holds for it."""
    layer = QgsVectorLayer(f"{package}|layername={name}", name, "ogr")
    if not layer.isValid():
        raise QgsProcessingException(f"QGIS cannot open the layer {name} in {package}.")
    # Opening the layer has applied it, but then switched its time off again.
    layer.loadDefaultStyle()
    return layer


def load(layer: QgsVectorLayer, title: str, output: str, context: QgsProcessingContext) -> str:
    context.temporaryLayerStore().addMapLayer(layer)
    details = QgsProcessingContext.LayerDetails(title, context.project(), output)
    details.forceName = True
    context.addLayerToLoadOnCompletion(layer.id(), details)
    return str(layer.source())
