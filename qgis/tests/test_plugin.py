import contextlib
import csv
import os
import shutil
import time
from unittest import mock

from support import EXAMPLE, InQgis, indicators, rendered  # isort: skip

import qgis.utils
from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRectangle,
    QgsTemporalNavigationObject,
    QgsVectorLayer,
    QgsVectorLayerTemporalContext,
)
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QEventLoop

CENTRAL_BOHEMIA, MORAVIA_SILESIA = (14.5, 49.7), (17.7, 49.85)


def is_red(colour):
    return colour.red() > colour.blue()


class RunProject(InQgis):
    def test_layers_are_styled_and_have_the_tables_figures(self):
        layers = self.run_algorithm("runproject", PROJECT=EXAMPLE, OUTPUT=self.folder)
        wide = [f"{scenario}_region: change to 2070" for scenario in ("decay", "constant", "closed")]
        self.assertCountEqual(layers, [*wide, "decay_region: change by year"])
        table = indicators(self.folder)
        for feature in layers[wide[1]].getFeatures():
            self.assertEqual(feature["population_2050"], float(table["constant", feature["code"], 2050]["population"]))
        colour = rendered(layers[wide[0]], "change")
        self.assertEqual([is_red(colour(*CENTRAL_BOHEMIA)), is_red(colour(*MORAVIA_SILESIA))], [False, True])
        self.assertIn("what was borrowed", self.log.summary)
        # QGIS then counts anew, as it loads the layers.
        percents = self.log.percents[: self.log.percents.index(100)]
        self.assertEqual(percents, sorted(percents))
        self.assertGreater(len(percents), 10)

    def test_each_frame_of_the_temporal_controller_has_each_area_once_in_its_year(self):
        canvas, controller = QgsMapCanvas(), QgsTemporalNavigationObject()
        canvas.setTemporalController(controller)
        with mock.patch.object(qgis.utils, "iface", mock.Mock(mapCanvas=lambda: canvas)):
            layer = self.run_algorithm("runproject", PROJECT=EXAMPLE, OUTPUT=self.folder)[
                "decay_region: change by year"
            ]
        table, context = indicators(self.folder), QgsVectorLayerTemporalContext()
        context.setLayer(layer)
        frames = {year: controller.dateTimeRangeForFrameNumber(nth) for nth, year in enumerate(range(2020, 2075, 5))}
        self.assertEqual(controller.totalFrameCount(), len(frames))
        for year, frame in frames.items():
            features = list(layer.getFeatures(layer.temporalProperties().createFilterString(context, frame)))
            self.assertEqual([feature["year"] for feature in features], [year] * 14)
            for feature in features:
                self.assertEqual(feature["median_age"], float(table["decay", feature["code"], year]["median_age"]))
        early, late = (rendered(layer, f"year_{year}", frames[year])(*MORAVIA_SILESIA) for year in (2030, 2070))
        self.assertTrue(is_red(early) and late.lightness() < early.lightness())
        # Without the controller, the last year is on top, also where the spatial index gives another order.
        part = QgsRectangle(1_500_000, 6_300_000, 2_000_000, 6_500_000)
        always, last = rendered(layer, "part", extent=part), rendered(layer, "part_2070", frames[2070], part)
        for point in (CENTRAL_BOHEMIA, MORAVIA_SILESIA):
            self.assertEqual(always(*point), last(*point))

    def test_it_runs_in_the_background_and_loads_the_levels_asked_for(self):
        context, waiting = QgsProcessingContext(), QEventLoop()
        context.setProject(QgsProject.instance())
        algorithm = QgsApplication.processingRegistry().createAlgorithmById("kohorta:runproject")
        parameters = {"PROJECT": str(EXAMPLE), "LEVELS": "city, country", "OUTPUT": "TEMPORARY_OUTPUT"}
        task, outcomes = QgsProcessingAlgRunnerTask(algorithm, parameters, context, self.log), []
        task.executed.connect(lambda *outcome: (outcomes.append(outcome), waiting.quit()))
        QgsApplication.taskManager().addTask(task)
        waiting.exec()
        [(has_succeeded, outputs)] = outcomes
        self.assertTrue(has_succeeded, self.log.warnings)
        self.assertTrue(os.path.exists(outputs["REPORT"]))
        counts = [context.getMapLayer(layer).featureCount() for layer in context.layersToLoadOnCompletion()]
        self.assertCountEqual(counts, [1, 1, 1, 11, 11, 11, 11])

    def test_open_results_are_not_replaced(self):
        self.run_algorithm("runproject", PROJECT=EXAMPLE, OUTPUT=self.folder)
        with self.assertRaises(QgsProcessingException):
            self.run_algorithm("runproject", PROJECT=EXAMPLE, OUTPUT=self.folder)
        self.assertIn("choose another folder", " ".join(self.log.warnings))

    def test_an_error_names_its_file_and_line(self):
        (self.folder / "plán.toml").write_text("format = 1\nend_yaer = 2050\n")
        with self.assertRaisesRegex(QgsProcessingException, r"(?s)plán.toml, line 2.*end_year"):
            self.run_algorithm("runproject", PROJECT=self.folder / "plán.toml", OUTPUT=self.folder / "out")

    def test_cancelling_ends_the_command_and_leaves_no_results(self):
        project = self.folder / "long.toml"
        text = EXAMPLE.read_text().replace("end_year = 2070", "end_year = 2320\nstep = 1")
        shutil.copytree(EXAMPLE.parent, self.folder, dirs_exist_ok=True)
        project.write_text(text.replace("../..", str(EXAMPLE.parents[2])))
        cancelled = []
        self.log.progressChanged.connect(lambda _: (cancelled.append(time.monotonic()), self.log.cancel()))
        with self.assertRaisesRegex(QgsProcessingException, "Cancelled"):
            self.run_algorithm("runproject", PROJECT=project, OUTPUT=self.folder / "out")
        self.assertLess(time.monotonic() - cancelled[0], 2)
        self.assertFalse((self.folder / "out" / "population.csv").exists())

    def test_a_missing_command_is_explained_and_can_be_chosen(self):
        command = shutil.which("kohorta")
        self.addCleanup(ProcessingConfig.setSettingValue, "KOHORTA_COMMAND", "")
        is_explained = self.assertRaisesRegex(QgsProcessingException, "not found.*pip install")
        with mock.patch("shutil.which", return_value=None), is_explained:
            self.run_algorithm("runproject", PROJECT=EXAMPLE, OUTPUT=self.folder)
        ProcessingConfig.setSettingValue("KOHORTA_COMMAND", command)
        with mock.patch.dict(os.environ, PATH="", PYTHONHOME="/nowhere"):
            self.assertEqual(len(self.run_algorithm("runproject", PROJECT=EXAMPLE, OUTPUT=self.folder)), 4)


class CompareScenarios(InQgis):
    def test_the_difference_is_the_first_less_the_second(self):
        self.run_algorithm("runproject", PROJECT=EXAMPLE, OUTPUT=self.folder)
        parameters = {"SCENARIO": "constant", "MINUS": "closed", "INDICATOR": "population", "YEAR": 2050}
        output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", QgsProject.instance())
        layers = self.run_algorithm("comparescenarios", PROJECT=EXAMPLE, OUTPUT=output, **parameters)
        layer, table = layers["population_2050: constant minus closed"], indicators(self.folder)
        self.assertEqual(layer.featureCount(), 14)
        for feature in layer.getFeatures():
            first, second = (float(table[name, feature["code"], 2050]["population"]) for name in ("constant", "closed"))
            self.assertEqual([feature["constant"], feature["closed"]], [first, second])
            self.assertAlmostEqual(feature["difference"], first - second, places=3)
        colour = rendered(layer, "difference")
        self.assertEqual([is_red(colour(*CENTRAL_BOHEMIA)), is_red(colour(*MORAVIA_SILESIA))], [False, True])


def memory_layer(definition, rows, shapes=()):
    layer = QgsVectorLayer(definition, 'Obce "Žďár"', "memory")
    for nth, row in enumerate(rows):
        feature = QgsFeature(layer.fields())
        feature.setAttributes(list(row))
        if shapes:
            feature.setGeometry(QgsGeometry.fromRect(shapes[nth]))
        assert layer.dataProvider().addFeature(feature)
    return layer


class ProjectFromLayers(InQgis):
    def layers(self):
        """Squares of 10 km in an equal-area system, of which Beta has two. Its 2.566 could pass for thousands."""
        squares = [QgsRectangle(x, 3_000_000, x + 10_000, 3_010_000) for x in range(4_600_000, 4_630_000, 10_000)]
        towns = [(101.0, "Žďár", "West"), (102.0, "Beta", "East"), (102.0, "Beta", "East")]
        cells = [(sex, age) for sex in "mf" for age in range(0, 105, 5)]
        people = [(area, 2020, *cell, value) for area, value in [(101, 100.0), (102, 2.566)] for cell in cells]
        fields = "field=area:integer&field=year:integer&field=sex:string&field=age:integer&field=value:double"
        return {
            "AREAS": memory_layer("Polygon?crs=EPSG:3035&field=kod:double&field=nazev&field=okres", towns, squares),
            "CODE": "kod",
            "NAME": "nazev",
            "PARENT": "okres",
            "POPULATION": memory_layer(f"None?{fields}", people),
            "BIRTHS": memory_layer(f"None?{fields}", [(101, year, None, None, 40.0) for year in range(2015, 2020)]),
            "END_YEAR": 2040,
            "OUTPUT": self.folder,
        }

    def test_open_layers_become_a_project_and_its_results(self):
        layers = self.run_algorithm("projectfromlayers", **self.layers())
        towns = {feature["name"]: feature for feature in layers["baseline_area: change to 2040"].getFeatures()}
        self.assertEqual([towns["Žďár"]["code"], towns["Žďár"]["population_2020"]], ["101", 4200])
        self.assertEqual(towns["Žďár"]["births_per_year_2020"], 40)
        self.assertAlmostEqual(towns["Beta"]["density_2020"], 107.772 / 200, places=3)
        table = indicators(self.folder / "out")
        self.assertEqual(
            [table["closed", code, 2020]["population"] for code in ("East", "ALL")], ["107.7720", "4307.7720"]
        )
        self.assertTrue(any("standard" in warning for warning in self.log.warnings))

    def test_a_towns_rows_do_not_go_to_the_district_of_its_name(self):
        layers = self.layers()
        layers["AREAS"].dataProvider().changeAttributeValues({nth: {2: "Žďár"} for nth in (1, 2, 3)})
        moves = [(name, year, net) for name, net in [("Žďár", 100), ("Beta", 2)] for year in range(2015, 2020)]
        layers["MIGRATION"] = memory_layer("None?field=area&field=year:integer&field=value:integer", moves)
        self.run_algorithm("projectfromlayers", **layers)
        table = indicators(self.folder / "out")
        nets = [float(table["constant", code, 2020]["net_migration_per_year"]) for code in ("101", "region_Žďár")]
        self.assertEqual(nets, [100, 102])
        self.assertTrue(any("called as one of the areas" in warning for warning in self.log.warnings))

    def test_a_text_file_is_read_as_it_is_written_with_its_selection(self):
        layers = self.layers()
        people = {("101", 2020): "1.500", ("102", 2020): "12.345.678", ("101", 2021): "7"}
        file = self.folder / "people.txt"
        file.write_text("area;year;value\n" + "".join(f"{a};{y};{value}\n" for (a, y), value in people.items()))
        births = self.folder / "born.txt"
        births.write_text("area;year;value\n101;2019;15\n102;2019;120.000\n")
        table, born = (
            QgsVectorLayer(f"{path.as_uri()}?delimiter=;&geomType=none&detectTypes=yes", "text", "delimitedtext")
            for path in (file, births)
        )
        QgsProject.instance().addMapLayer(table)
        table.selectByExpression("year = 2020")
        layers["POPULATION"] = QgsProcessingFeatureSourceDefinition(table.id(), True)
        self.run_algorithm("projectfromlayers", **layers | {"BIRTHS": None})
        self.assertEqual(float(indicators(self.folder / "out")["closed", "101", 2020]["population"]), 1500)
        self.assertNotIn("2021", (self.folder / "population.csv").read_text())
        QgsProject.instance().clear()
        # QGIS takes this for 120.
        with contextlib.suppress(QgsProcessingException):
            self.run_algorithm("projectfromlayers", **self.layers() | {"BIRTHS": born})
        self.assertIn("102,2019,120.000", (self.folder / "births.csv").read_text())

    def test_rows_of_the_whole_beside_skipped_ones_get_a_warning(self):
        births = memory_layer("None?field=area&field=year:integer&field=value:integer", [("ALL", 2019, 50)])
        self.run_algorithm("projectfromlayers", **self.layers() | {"BIRTHS": births, "SKIP": True})
        self.assertTrue(any("Check births: its rows for ALL" in warning for warning in self.log.warnings))

    def test_it_replaces_its_own_project_but_no_edited_one(self):
        layers = self.layers()
        layers["BIRTHS"].dataProvider().changeAttributeValues({2: {0: 999}})
        with self.assertRaisesRegex(QgsProcessingException, 'births.csv, line 3: area "999"'):
            self.run_algorithm("projectfromlayers", **layers)
        self.run_algorithm("projectfromlayers", **layers, SKIP=True)
        self.assertTrue(any("999" in warning for warning in self.log.warnings))
        QgsProject.instance().clear()
        with (self.folder / "areas.csv").open("a") as file:
            csv.writer(file).writerow(["103", "Gamma", "East", "area"])
        with self.assertRaisesRegex(QgsProcessingException, "areas.csv is in the way"):
            self.run_algorithm("projectfromlayers", **layers)
        self.assertIn("Gamma", (self.folder / "areas.csv").read_text())
