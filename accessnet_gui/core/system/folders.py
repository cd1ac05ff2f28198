"""Where the program keeps its own files. A folder is made by whoever first writes to it."""

import os
from pathlib import Path

from platformdirs import PlatformDirs

HOME_VARIABLE = "ACCESSNET_HOME"
"""Names one folder to hold them all, for tests and portable installs."""

_USUAL = PlatformDirs("accessnet", appauthor=False)


def cache_folder() -> Path:
    return _folder("cache", _USUAL.user_cache_path)


def log_folder() -> Path:
    return _folder("logs", _USUAL.user_log_path)


def recovery_folder() -> Path:
    return _folder("recovery", _USUAL.user_state_path / "recovery")


def lock_folder() -> Path:
    return _folder("locks", _USUAL.user_state_path / "locks")


def settings_folder() -> Path:
    return _folder("settings", _USUAL.user_config_path)


def _folder(name: str, usual: Path) -> Path:
    home = os.environ.get(HOME_VARIABLE)
    return Path(home, name) if home else usual
