"""AccessNet's Python API: the names below, and no others, keep working in later releases.

Nothing in this package imports Qt.
"""

from accessnet_gui.core.costing.plan import Cost, FittedRouter, Plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import load_project, save_project
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import (
    Band,
    Card,
    Hub,
    Installed,
    Link,
    Quote,
    Router,
    Site,
    Terminal,
    Uplink,
)
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.solvers.solve import compare, solve

__all__ = [
    "Band",
    "Card",
    "Cost",
    "FittedRouter",
    "Hub",
    "InputError",
    "Installed",
    "Link",
    "Plan",
    "Progress",
    "Project",
    "Quote",
    "Result",
    "Router",
    "Settings",
    "Site",
    "Terminal",
    "Uplink",
    "compare",
    "load_project",
    "new_project",
    "save_project",
    "solve",
]
