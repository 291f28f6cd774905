from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProcessingParameterString

from .algorithm import Parameters
from .results import AlgorithmWithResults


class RunProject(AlgorithmWithResults):
    key = "runproject"
    title = "Run a project"
    help = (
        "Projects every scenario of a project file, and writes tables, layers, maps and a report into a folder.\n"
        "It loads a styled layer for each scenario, with a field for each indicator and year, and one layer that "
        "steps through the years with the Temporal Controller. The folder gis has the other levels and scenarios.\n"
        "Read the log: it says what was observed, and what had to be borrowed."
    )

    def initAlgorithm(self, _configuration: object = None) -> None:
        self.add_project_parameter()
        about = "Only these levels, separated by commas (empty: write all, and load the finest)"
        self.addParameter(QgsProcessingParameterString("LEVELS", about, optional=True))
        self.add_results("Folder for the results")

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        levels = [level.strip() for level in self.text(parameters, "LEVELS", context).split(",")]
        flags = [f"--levels={level}" for level in levels if level]
        return self.run_and_load(self.project_file(parameters, context), self.folder, flags, context, feedback)
