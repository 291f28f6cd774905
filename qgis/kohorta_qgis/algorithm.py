"""What all the algorithms share."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingParameterFile

Parameters = dict[str, Any]


class Algorithm(QgsProcessingAlgorithm):
    key: str
    title: str
    help: str

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return self.title

    def shortHelpString(self) -> str:
        return self.help

    def createInstance(self) -> Algorithm:
        return type(self)()

    def add_project_parameter(self) -> None:
        self.addParameter(QgsProcessingParameterFile("PROJECT", "Project file", fileFilter="Kohorta project (*.toml)"))

    def project_file(self, parameters: Parameters, context: QgsProcessingContext) -> Path:
        return Path(self.parameterAsFile(parameters, "PROJECT", context)).absolute()

    def text(self, parameters: Parameters, name: str, context: QgsProcessingContext) -> str:
        """Empty for an optional parameter that is not set."""
        return str(self.parameterAsString(parameters, name, context)).strip()

    def flags_for(self, parameters: Parameters, context: QgsProcessingContext, **names: str) -> list[str]:
        """The command's flag for each of these parameters that is set."""
        values = {flag: self.text(parameters, name, context) for flag, name in names.items()}
        return [f"--{flag}={value}" for flag, value in values.items() if value]
