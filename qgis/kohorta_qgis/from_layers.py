from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorLayer,
)

from .algorithm import Parameters
from .command import find_command
from .hierarchy import Hierarchy
from .layer_files import AreaFields, write_boundaries, write_rows, write_table
from .project_folder import PROJECT_FILE, move_in, project_text
from .results import AlgorithmWithResults

OPTIONAL_TABLES = {"births": "Births", "deaths": "Deaths", "migration": "Migration"}
MOST_NAMED = 5


class ProjectFromLayers(AlgorithmWithResults):
    key = "projectfromlayers"
    title = "Project from layers"
    help = (
        "Projects the areas of a polygon layer from tables that are open in QGIS, with the recommended models, with "
        "constant migration and with none.\n"
        "A table has the fields area, year, sex, age and value, or a statistical office's own titles. Only the "
        "population is needed, best in several years; the log says what had to be borrowed.\n"
        "The folder gets an ordinary project, which <i>kohorta app</i> opens for correcting columns and adding "
        "scenarios. Line 2 of a table there is its layer's first feature."
    )

    def initAlgorithm(self, _configuration: object = None) -> None:
        polygons, tables = [QgsProcessing.SourceType.TypeVectorPolygon], [QgsProcessing.SourceType.TypeVector]

        def field(name: str, title: str, optional: bool) -> QgsProcessingParameterField:
            return QgsProcessingParameterField(name, title, parentLayerParameterName="AREAS", optional=optional)

        for parameter in (
            QgsProcessingParameterFeatureSource("AREAS", "Areas", polygons),
            field("CODE", "Field with their codes", optional=False),
            field("NAME", "Field with their names", optional=True),
            field("PARENT", "Field with the larger area that each lies in", optional=True),
            QgsProcessingParameterFeatureSource("POPULATION", "Population", tables),
            *(
                QgsProcessingParameterFeatureSource(table.upper(), title, tables, optional=True)
                for table, title in OPTIONAL_TABLES.items()
            ),
            QgsProcessingParameterString("WHOLE", "Code of all areas together, as the tables have it", "ALL"),
            QgsProcessingParameterBoolean("SKIP", "Skip rows of other areas", defaultValue=False),
            QgsProcessingParameterNumber("BASE_YEAR", "Base year (not set: the latest)", optional=True),
            QgsProcessingParameterNumber("END_YEAR", "End year (not set: 30 years on)", optional=True),
            QgsProcessingParameterString("COUNTRY", "Country whose figures fill gaps, such as CZ", optional=True),
        ):
            self.addParameter(parameter)
        self.add_results("Folder for the project and its results")

    def replaced_folder(self) -> Path:
        return self.folder / "out" / "gis"

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        # Before the layers are written in vain.
        find_command()
        feedback.setProgressText("Writing the layers as a project")
        try:
            with tempfile.TemporaryDirectory() as staged:
                self.write_project(Path(staged), parameters, context, feedback)
                move_in(Path(staged), self.folder)
        except OSError as error:
            raise QgsProcessingException(f"The project cannot be written: {error}") from error
        feedback.pushInfo(f"The project is {self.folder / PROJECT_FILE}")
        return self.run_and_load(self.folder / PROJECT_FILE, self.folder / "out", [], context, feedback)

    def write_project(
        self, folder: Path, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        polygons = self.parameterAsSource(parameters, "AREAS", context)
        fields = AreaFields(*(self.text(parameters, name, context) for name in ("CODE", "NAME", "PARENT")))
        areas = write_boundaries(folder / "boundaries.geojson", polygons, fields, context, feedback)
        hierarchy = Hierarchy(areas, self.text(parameters, "WHOLE", context) or "ALL")
        write_rows(folder / "areas.csv", hierarchy.rows())
        if hierarchy.namesakes:
            feedback.pushWarning(
                f"Some larger areas are called as one of the areas is: {some_of(hierarchy.namesakes)}. "
                "Rows with such a label are taken as the small area's, and the larger one's code starts with \"region_\"."
            )
        skips_other_areas = self.parameterAsBoolean(parameters, "SKIP", context)
        tables = []
        for table in ("population", *OPTIONAL_TABLES):
            source = self.parameterAsSource(parameters, table.upper(), context)
            if source is None:
                continue
            tables.append(table)
            cells = write_table(folder / f"{table}.csv", source, layer_of(parameters[table.upper()], context), feedback)
            larger = [code for code in hierarchy.larger_codes() if code in cells]
            if skips_other_areas and larger:
                feedback.pushWarning(
                    f"Check {table}: its rows for {some_of(larger)} are taken as sums of the projected areas alone. "
                    "If they count skipped areas too, the results are too large; filter those rows out."
                )
        keys = {
            "name": polygons.sourceName(),
            "base_year": self.parameterAsInt(parameters, "BASE_YEAR", context),
            "end_year": self.parameterAsInt(parameters, "END_YEAR", context),
            "country": self.text(parameters, "COUNTRY", context),
        }
        text = project_text(keys, tables, skips_other_areas)
        (folder / PROJECT_FILE).write_text(text, encoding="utf-8")


def layer_of(value: object, context: QgsProcessingContext) -> QgsVectorLayer | None:
    """Of a parameter, which may be a layer, its name, or a choice among its features."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    if isinstance(value, QgsProperty):
        value, _ = value.value(context.expressionContext())
    return QgsProcessingUtils.mapLayerFromString(value, context) if isinstance(value, str) else value


def some_of(labels: list[str]) -> str:
    return ", ".join(labels[:MOST_NAMED]) + (" and others" if len(labels) > MOST_NAMED else "")
