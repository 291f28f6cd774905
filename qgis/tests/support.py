"""Starts QGIS without a screen, and installs the plugin from its zip into a new profile.

The tests need Debian's python3-qgis, KOHORTA_PLUGIN (the zip), and the command on PATH.
"""

import atexit
import csv
import os
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

os.environ["QT_QPA_PLATFORM"] = "offscreen"
HOME = tempfile.TemporaryDirectory()
atexit.register(HOME.cleanup)
os.environ["QGIS_CUSTOM_CONFIG_PATH"] = os.environ["XDG_CONFIG_HOME"] = os.environ["XDG_RUNTIME_DIR"] = HOME.name

import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.PyQt.QtCore import QSize

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "czech-regions" / "project.toml"

APPLICATION = QgsApplication([], True)
APPLICATION.initQgis()
atexit.register(APPLICATION.exitQgis)
sys.path.append(os.path.join(QgsApplication.pkgDataPath(), "python", "plugins"))

import processing
from processing.core.Processing import Processing
from processing.gui.Postprocessing import handleAlgorithmResults

Processing.initialize()
PLUGINS = Path(HOME.name, "plugins")
with zipfile.ZipFile(os.environ["KOHORTA_PLUGIN"]) as archive:
    archive.extractall(PLUGINS)
sys.path.append(str(PLUGINS))
qgis.utils.plugin_paths = [str(PLUGINS)]
qgis.utils.updateAvailablePlugins()
assert qgis.utils.loadPlugin("kohorta_qgis") and qgis.utils.startProcessingPlugin("kohorta_qgis")


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.percents, self.warnings, self.summary = [], [], ""
        self.progressChanged.connect(self.percents.append)

    def pushWarning(self, text):
        self.warnings.append(text)

    def pushConsoleInfo(self, text):
        self.summary += text

    def reportError(self, text, fatalError=False):
        self.warnings.append(text)


class InQgis(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="výsledky ")
        self.addCleanup(folder.cleanup)
        self.addCleanup(QgsProject.instance().clear)
        self.folder, self.log = Path(folder.name), Log()

    def run_algorithm(self, name, **parameters):
        """As the toolbox does, which loads the results. Gives the project's layers by name."""
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
        parameters = {key: str(value) if isinstance(value, Path) else value for key, value in parameters.items()}
        processing.run(f"kohorta:{name}", parameters, handleAlgorithmResults, self.log, context)
        return {layer.name(): layer for layer in QgsProject.instance().mapLayers().values()}


def indicators(out):
    with (out / "indicators.csv").open(encoding="utf-8") as file:
        return {(row["scenario"], row["area"], int(row["year"])): row for row in csv.DictReader(file)}


def rendered(layer, name, during=None, extent=None):
    """Gives the colour at a point in degrees. With KOHORTA_PICTURES, the picture is kept in that folder."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    settings.setOutputSize(QSize(900, 540))
    settings.setExtent(extent or settings.fullExtent())
    if during:
        settings.setIsTemporal(True)
        settings.setTemporalRange(during)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    if folder := os.environ.get("KOHORTA_PICTURES"):
        image.save(f"{folder}/{name}.png")
    degrees = QgsCoordinateReferenceSystem("EPSG:4326")
    to_map = QgsCoordinateTransform(degrees, settings.destinationCrs(), QgsProject.instance())

    def colour(longitude, latitude):
        pixel = settings.mapToPixel().transform(to_map.transform(longitude, latitude))
        return image.pixelColor(int(pixel.x()), int(pixel.y()))

    return colour
