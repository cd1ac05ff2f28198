"""Asking for a file without blocking, starting in the folder last used."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from accessnet_gui.document.preferences import preferences
from accessnet_gui.views.common.messages import ask

_KEY = "files/folder"
_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x1f]')


def ask_which_to_open(
    parent: QWidget, title: str, kinds: str, on_chosen: Callable[[Path], object]
) -> QFileDialog:
    """`kinds` is Qt's name filter, such as "Tables (*.csv);;All files (*)"."""
    dialog = _dialog(parent, title, kinds, on_chosen)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.open()
    return dialog


def ask_where_to_save(
    parent: QWidget,
    title: str,
    kinds: str,
    suggestion: Path | str,
    suffix: str,
    on_chosen: Callable[[Path], object],
) -> QFileDialog:
    """`suggestion` is a path, or any text to name the file after. The path ends in `suffix`."""

    def complete(path: Path) -> None:
        # Qt adds no suffix to a name such as "plan v1.2", and so checks the wrong file.
        whole = path.with_name(path.name + suffix)
        if path == suggestion or path.suffix.lower() == suffix:
            on_chosen(path)
        elif whole.exists():
            text = f"{whole.name} already exists."
            ask(parent, title, text, {"&Replace it": lambda: on_chosen(whole)})
        else:
            on_chosen(whole)

    dialog = _dialog(parent, title, kinds, complete)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    if isinstance(suggestion, Path):
        dialog.selectFile(str(suggestion))
    else:
        dialog.selectFile(_NOT_IN_FILE_NAMES.sub("-", suggestion)[:100] + suffix)
    dialog.open()
    return dialog


def _dialog(
    parent: QWidget, title: str, kinds: str, on_chosen: Callable[[Path], object]
) -> QFileDialog:
    def choose() -> None:
        path = Path(dialog.selectedFiles()[0])
        preferences().setValue(_KEY, str(path.parent))
        on_chosen(path)

    dialog = QFileDialog(parent, title, str(preferences().value(_KEY, "")), kinds)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(choose)
    return dialog
