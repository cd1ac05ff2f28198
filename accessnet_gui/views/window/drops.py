"""Files and text that are dropped on the window or pasted into it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData

from accessnet_gui.views.importing.import_actions import ImportActions
from accessnet_gui.views.window.opening import PROJECT_SUFFIXES, Opening


def way_to_take(
    offer: QMimeData, opening: Opening, imports: ImportActions
) -> Callable[[], None] | None:
    """A project is opened; any other file, and text, is imported. None if there is neither."""
    paths = [Path(url.toLocalFile()) for url in offer.urls() if url.isLocalFile()]
    if not paths:
        has_text = offer.hasText() and not offer.hasUrls() and offer.text().strip()
        return partial(imports.import_text, offer.text()) if has_text else None
    for path in paths:
        if path.name.lower().endswith(PROJECT_SUFFIXES):
            return partial(opening.open_file, path)
    # A shapefile is often dragged together with its side files.
    return partial(imports.import_file, min(paths, key=lambda path: path.suffix.lower() != ".shp"))
