"""The ways to import: by menu, by dropping a file, and by paste."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu, QWidget

from accessnet_gui.document.document import Document


class ImportActions(QObject):
    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)

    def add_to(self, file_menu: QMenu) -> None: ...

    def add_site_actions(self, edit_menu: QMenu) -> None: ...

    def import_file(self, path: Path) -> None: ...

    def import_text(self, text: str) -> None: ...
