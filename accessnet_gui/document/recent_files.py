"""The projects last opened or saved, shared by every window."""

import json
from pathlib import Path

from accessnet_gui.document.preferences import preferences

_KEY = "files/recent"
_MOST = 10


def recent_files() -> list[Path]:
    """The latest first."""
    try:
        return [Path(name) for name in json.loads(str(preferences().value(_KEY, "[]")))]
    except (ValueError, TypeError):
        return []


def remember_file(path: Path) -> None:
    _store([path, *(other for other in recent_files() if other != path)])


def forget_file(path: Path) -> None:
    _store([other for other in recent_files() if other != path])


def forget_all_files() -> None:
    _store([])


def _store(paths: list[Path]) -> None:
    preferences().setValue(_KEY, json.dumps([str(path) for path in paths[:_MOST]]))
