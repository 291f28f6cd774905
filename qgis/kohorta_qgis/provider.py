"""The entry in the Processing Toolbox, and its one setting."""

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsProcessingProvider

from .command import COMMAND_SETTING
from .compare import CompareScenarios
from .from_layers import ProjectFromLayers
from .run_project import RunProject


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "kohorta"

    def name(self) -> str:
        return "Kohorta"

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        about = "The command (empty: look in the usual places)"
        ProcessingConfig.addSetting(Setting(self.name(), COMMAND_SETTING, about, "", valuetype=Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(COMMAND_SETTING)

    def loadAlgorithms(self) -> None:
        for algorithm in (RunProject(), ProjectFromLayers(), CompareScenarios()):
            self.addAlgorithm(algorithm)
