"""The log of the program's own faults, for whoever will mend them."""

import platform
import sys
import traceback
from datetime import datetime
from pathlib import Path

from accessnet_gui import __version__
from accessnet_gui.core.system.folders import log_folder

_MOST_BYTES = 2**20


def describe_fault(error: BaseException) -> str:
    versions = f"AccessNet {__version__}, Python {platform.python_version()}"
    if qt := sys.modules.get("PySide6"):
        versions += f", PySide6 {qt.__version__}"
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S} {versions}, {platform.system()}"
    return f"{heading}\n{''.join(traceback.format_exception(error))}"


def log_fault(description: str) -> Path | None:
    """Append to the log and return its path, or None if it cannot be written."""
    path = log_folder() / "accessnet.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{description}\n")
    except OSError:
        return None
    return path
