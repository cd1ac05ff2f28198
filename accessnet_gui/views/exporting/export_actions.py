"""The Export menu."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from accessnet_gui.core.costing.carry_over import why_invalid
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.formats import Format
from accessnet_gui.core.files.exporting.report_sections import USUAL_SECTIONS
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.solvers.methods import MANUAL
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.commands import command
from accessnet_gui.views.common.file_dialogs import ask_where_to_save
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.messages import ask, tell
from accessnet_gui.views.exporting.export_run import REFUSED, ExportRun
from accessnet_gui.views.exporting.report_dialog import ReportDialog

_GROUPS: tuple[dict[Format, str], ...] = (
    {formats.REPORT: "&Report", formats.WORKBOOK: "&Workbook"},
    {formats.LINKS: "&Links", formats.SITES: "&Sites", formats.BILL: "&Bill of materials"},
    {
        formats.GEOPACKAGE: "GeoPac&kage",
        formats.GEOJSON: "&GIS layer",
        formats.KML: "Google &Earth layers",
    },
    {formats.PNG: "Map &picture", formats.SVG: "Map &drawing"},
    {formats.MODEL: "&Integer program"},
)
_SHORTCUTS = {formats.REPORT: ["Ctrl+P"], formats.WORKBOOK: ["Ctrl+E"]}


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
        document, shown = self._document, self._document.shown
        if chosen is formats.MODEL or shown is None or shown.plan is None:
            self._ask_what(chosen, None)
            return
        as_it_is, solve = (partial(self._ask_what, chosen, result) for result in (shown, None))
        by_hand = shown.method == MANUAL.key
        if document.is_current(shown) and (by_hand or not shown.repriced):
            as_it_is()
        elif by_hand:
            broken = why_invalid(shown, document.project)
            text = (
                "The plan on the map was edited by hand, under other assumptions than the project "
                f"has now. {broken}\n\nExport it with those assumptions, or a new plan by Auto, "
                "which has none of your hand edits?"
            )
            choices = {"Export it &as it is": as_it_is, "Export Auto's plan &instead": solve}
            ask(self._window, "Export", text, choices)
        else:
            text = (
                "The plan on the map was priced again after your edits. A cheaper one may exist."
                if document.is_current(shown)
                else "The plan on the map was made under other assumptions than the project's."
            )
            choices = {"&Solve again and export": solve, "Export it &as it is": as_it_is}
            ask(self._window, "Export", text, choices)

    def _ask_what(self, chosen: Format, as_it_is: Result | None) -> None:
        project = (as_it_is or self._document).project
        try:
            formats.check_project(project, chosen)
        except InputError as error:
            tell(self._window, REFUSED, str(error))
            return
        if chosen is formats.REPORT:
            dialog = ReportDialog(project, self._window)
            dialog.chosen.connect(partial(self._ask_where, chosen, as_it_is))
            dialog.open()
        else:
            self._ask_where(chosen, as_it_is, USUAL_SECTIONS)

    def _ask_where(self, chosen: Format, as_it_is: Result | None, sections: frozenset[str]) -> None:
        document = self._document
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
            partial(self._start, chosen, as_it_is, sections),
        )

    def _start(
        self, chosen: Format, as_it_is: Result | None, sections: frozenset[str], path: Path
    ) -> None:
        run = ExportRun(self._document, self._window, chosen, path)
        run.written.connect(self._announce)
        run.start(as_it_is, sections)

    def _announce(self, path: Path) -> None:
        self._document.noticed.emit(f"Exported to {path}")
        self.exported.emit(path)
