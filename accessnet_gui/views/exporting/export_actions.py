"""The Export menu."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.formats import Format
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.commands import command
from accessnet_gui.views.common.file_dialogs import ask_where_to_save
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.messages import ask, tell
from accessnet_gui.views.exporting.export_run import REFUSED, ExportRun

_GROUPS: tuple[dict[Format, str], ...] = (
    {formats.REPORT: "&Report", formats.WORKBOOK: "&Workbook"},
    {formats.LINKS: "&Links", formats.SITES: "&Sites", formats.BILL: "&Bill of materials"},
    {formats.GEOJSON: "&GIS layer", formats.KML: "Google &Earth layers"},
    {formats.PNG: "Map &picture", formats.SVG: "Map &drawing"},
    {formats.MODEL: "&Integer program"},
)
_SHORTCUTS = {formats.REPORT: ["Ctrl+P"], formats.WORKBOOK: ["Ctrl+E"]}
_MESSAGE_MS = 10_000


class ExportActions(QObject):
    exported = Signal(object)
    """The `Path` of a file that has been written."""

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.menu = QMenu("&Export", window, icon=icon("export"))
        for group in _GROUPS:
            self.menu.addSeparator()
            for chosen, label in group.items():
                text, keys = f"{label} ({chosen.acronym})…", _SHORTCUTS.get(chosen, [])
                run = partial(self.export, chosen)
                self.menu.addAction(command(window, text, run, keys=keys, tip=chosen.summary))

    def add_to(self, file_menu: QMenu) -> None:
        file_menu.addMenu(self.menu)

    def export(self, chosen: Format) -> None:
        """Ask where, then write the plan on the map. Without one, the project is solved first."""
        shown = self._document.shown
        if chosen is formats.MODEL or not (shown and shown.plan) or self._document.current_plan:
            self._ask_where(chosen, None)
            return
        ask(
            self._window,
            "Export",
            "The plan on the map was made under other assumptions than the project has now.",
            {
                "&Solve again and export": partial(self._ask_where, chosen, None),
                "Export it &as it is": partial(self._ask_where, chosen, shown),
            },
        )

    def _ask_where(self, chosen: Format, as_it_is: Result | None) -> None:
        document = self._document
        try:
            formats.check_project((as_it_is or document).project, chosen)
        except InputError as error:
            tell(self._window, REFUSED, str(error))
            return
        ending = f"-{chosen.key}" * (chosen.key in formats.CSV_TABLES)
        source = document.path
        ask_where_to_save(
            self._window,
            f"Export as {chosen.acronym}",
            f"{chosen.acronym} files (*{chosen.suffix})",
            source.with_name(f"{source.stem}{ending}{chosen.suffix}")
            if source
            else document.project.name + ending,
            chosen.suffix,
            partial(self._start, chosen, as_it_is),
        )

    def _start(self, chosen: Format, as_it_is: Result | None, path: Path) -> None:
        run = ExportRun(self._document, self._window, chosen, path)
        run.written.connect(self._announce)
        run.start(as_it_is)

    def _announce(self, path: Path) -> None:
        if isinstance(self._window, QMainWindow):
            self._window.statusBar().showMessage(f"Exported to {path}", _MESSAGE_MS)
        self.exported.emit(path)
