"""Small-area population projections with GIS output.

results = kohorta.Project.load("my-project").run()
results.indicators().to_pandas()
results.map("share_65_plus", year=2050)
"""

from ._native import VERSION
from .maps import Map
from .problems import KohortaError, KohortaWarning
from .project import Project
from .results import Results
from .studies import Backtest, LifeTable, MortalityForecast
from .table import Table

__version__ = VERSION
__all__ = [
    "Backtest",
    "KohortaError",
    "KohortaWarning",
    "LifeTable",
    "Map",
    "MortalityForecast",
    "Project",
    "Results",
    "Table",
]
