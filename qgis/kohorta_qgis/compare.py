from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsFeatureRenderer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProcessingUtils,
    QgsVectorLayer,
)

from .algorithm import Algorithm, Parameters
from .command import run_command
from .results import layer_names, open_layer


class CompareScenarios(Algorithm):
    key = "comparescenarios"
    title = "Compare two scenarios"
    help = (
        "Maps by how much one scenario of a project differs from another, in one indicator and year.\n"
        "The layer has a field with each scenario's figure, and one with the first less the second. An indicator is "
        "a column of indicators.csv, such as population, change_percent, share_65_plus or population_5_14."
    )

    def initAlgorithm(self, _configuration: object = None) -> None:
        self.add_project_parameter()
        for parameter in (
            QgsProcessingParameterString("SCENARIO", "Scenario"),
            QgsProcessingParameterString("MINUS", "Less this scenario"),
            QgsProcessingParameterString("INDICATOR", "Indicator", defaultValue="change_percent"),
            QgsProcessingParameterNumber("YEAR", "Year (not set: the last)", optional=True),
            QgsProcessingParameterString("LEVEL", "Level (empty: the finest)", optional=True),
            QgsProcessingParameterFeatureSink("OUTPUT", "Difference"),
        ):
            self.addParameter(parameter)

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        flags = self.flags_for(
            parameters, context, scenario="SCENARIO", minus="MINUS", indicator="INDICATOR", year="YEAR", level="LEVEL"
        )
        scenario, minus = (self.text(parameters, name, context) for name in ("SCENARIO", "MINUS"))
        if not (scenario and minus):
            raise QgsProcessingException("Name both scenarios.")
        package = Path(tempfile.mkdtemp(dir=QgsProcessingUtils.tempFolder())) / "difference.gpkg"
        run_command(["map", str(self.project_file(parameters, context)), f"--out={package}", *flags], feedback)
        [name] = layer_names(package, are_all_wanted=True)
        layer = open_layer(package, name)
        sink, output = self.parameterAsSink(parameters, "OUTPUT", context, layer.fields(), layer.wkbType(), layer.crs())
        if sink is None:
            raise QgsProcessingException(self.invalidSinkError(parameters, "OUTPUT"))
        if not sink.addFeatures(layer.getFeatures()):
            raise QgsProcessingException(f"The layer cannot be written: {sink.lastError()}")
        if context.willLoadLayerOnCompletion(output):
            details = context.layerToLoadOnCompletionDetails(output)
            details.name = f"{name}: {scenario} minus {minus}"
            details.forceName = True
            details.setPostProcessor(Styler(layer.renderer().clone()))
        feedback.setProgress(100)
        return {"OUTPUT": output}


class Styler(QgsProcessingLayerPostProcessorInterface):
    # QGIS keeps no reference to the Python half of these, which must live until the layer is loaded.
    waiting: ClassVar[list[Styler]] = []

    def __init__(self, renderer: QgsFeatureRenderer) -> None:
        super().__init__()
        self.renderer = renderer
        self.waiting.append(self)

    def postProcessLayer(self, layer: QgsVectorLayer, _context: object, _feedback: object) -> None:
        renderer = self.renderer.clone()
        # A shapefile may have renamed the field.
        renderer.setClassAttribute(layer.fields().names()[-1])
        layer.setRenderer(renderer)
        layer.triggerRepaint()
