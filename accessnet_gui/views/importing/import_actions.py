"""The ways to import (by menu, by dropping a file, by paste), and to make candidate sites."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from accessnet_gui.core.files.importing import SUFFIXES
from accessnet_gui.core.files.importing.choices import ImportChoices, ImportKind
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.route_edits import without_roads
from accessnet_gui.core.model.site_suggestions import add_sites_at
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.commands import command
from accessnet_gui.views.common.file_dialogs import ask_which_to_open
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.messages import tell
from accessnet_gui.views.common.text import menu_text
from accessnet_gui.views.importing.suggestion_dialog import SuggestionDialog, add_sites

_PATTERNS = " ".join(f"*{suffix}" for suffix in SUFFIXES)
_KINDS_OF_FILE = f"Spreadsheets and GIS files ({_PATTERNS});;All files (*)"
_FROM_FILE: dict[ImportKind, tuple[str, list[str]]] = {
    "terminals": ("&Terminals…", ["Ctrl+I"]),
    "sites": ("Candidate &sites…", ["Ctrl+Shift+I"]),
    "hubs": ("&Hubs…", []),
    "quotes": ("&Quotes…", []),
}
_FROM_KEPT: dict[str, tuple[ImportKind, str]] = {
    "weight": ("terminals", "&Weights from the column"),
    "zone": ("sites", "&Zones from the column"),
}
_MOST_COLUMNS = 40


class ImportActions(QObject):
    project_started = Signal(object)
    """A `Project` that an import has made, to take the place of the open one."""

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.menu = QMenu("&Import", window, icon=icon("import"))
        for kind, (text, keys) in _FROM_FILE.items():
            tip = f"Add {kind} from a spreadsheet or a GIS file"
            self.menu.addAction(
                command(window, text, partial(self.choose_file, kind), keys=keys, tip=tip)
            )
        self.roads = command(
            window,
            "&Roads…",
            lambda: ask_which_to_open(window, "Import roads", _KINDS_OF_FILE, self.import_roads),
            tip="Add roads from an OpenStreetMap extract, or any layer of lines",
        )
        self.remove_roads = command(
            window,
            "Remove the r&oads",
            lambda: document.edit("Remove the roads", without_roads(document.project)),
            tip="Take the roads out of the project, and measure every link type directly",
        )
        self.menu.addAction(self.roads)
        self.menu.addSeparator()
        keys_text = QKeySequence(QKeySequence.StandardKey.Paste).toString(
            QKeySequence.SequenceFormat.NativeText
        )
        self.paste = command(
            window,
            f"From the &clipboard…\t{keys_text}",
            self._paste,
            tip="Add rows copied from a spreadsheet, or a copied file",
        )
        self.menu.addAction(self.paste)
        self.menu.addSeparator()
        self.from_kept = {
            field: self.menu.addMenu(title) for field, (_, title) in _FROM_KEPT.items()
        }
        self.menu.aboutToShow.connect(self._list_kept_columns)
        self.sites_at_terminals = command(
            window,
            "Add sites at the selected ter&minals",
            self._add_sites_at_selection,
            tip="Make each selected terminal's place a candidate site",
        )
        self.suggest_sites = command(
            window,
            "Suggest &candidate sites…",
            lambda: SuggestionDialog(document, window).open(),
            tip="Spread some number of candidate sites among the terminals",
        )
        # As a shortcut, Paste would clash with that of the tables. This sees only unused keys.
        window.installEventFilter(self)
        document.project_changed.connect(self._enable)
        document.selection.changed.connect(self._enable)
        self._enable()

    def add_to(self, file_menu: QMenu) -> None:
        file_menu.addMenu(self.menu)

    def add_site_actions(self, edit_menu: QMenu) -> None:
        edit_menu.addActions([self.sites_at_terminals, self.suggest_sites, self.remove_roads])

    def choose_file(self, kind: ImportKind) -> None:
        on_chosen = partial(self.import_file, kind=kind)
        ask_which_to_open(self._window, f"Import {kind}", _KINDS_OF_FILE, on_chosen)

    def import_file(self, path: Path, kind: ImportKind | None = None) -> None:
        """Without a `kind`, the dialog guesses it."""
        self._open_dialog(path, kind)

    def import_roads(self, path: Path) -> None:
        from accessnet_gui.views.importing.roads_dialog import RoadsDialog

        RoadsDialog(self._document, path, self._window).open()

    def import_text(self, text: str) -> None:
        self._open_dialog(text, None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_press = event.type() == QEvent.Type.KeyPress
        if (
            is_press
            and isinstance(event, QKeyEvent)
            and event.matches(QKeySequence.StandardKey.Paste)
        ):
            self._paste()
            return True
        return False

    def _open_dialog(self, origin: Path | str | ImportChoices, kind: ImportKind | None) -> None:
        # The readers are not needed for the window to appear.
        from accessnet_gui.views.importing.import_dialog import ImportDialog

        dialog = ImportDialog(self._document, origin, kind, self._window)
        dialog.project_started.connect(self.project_started)
        dialog.open()

    def _list_kept_columns(self) -> None:
        from accessnet_gui.core.files.importing.kept_columns import kept_headers
        from accessnet_gui.core.files.importing.nodes.weights_and_zones import holds_numbers

        for field, (kind, _) in _FROM_KEPT.items():
            menu, nodes = self.from_kept[field], getattr(self._document.project, kind)
            menu.clear()
            extras = [node.extra for node in nodes[:: 1 + len(nodes) // 1000] if node.extra]
            headers = kept_headers(nodes)
            if field == "weight":
                headers = [h for h in headers if holds_numbers([e.get(h, "") for e in extras])]
            for header in headers[:_MOST_COLUMNS]:
                choices = ImportChoices(kind, columns={field: header})
                menu.addAction(menu_text(header[:60]), partial(self._open_dialog, choices, kind))
            menu.menuAction().setVisible(bool(headers))

    def _paste(self) -> None:
        offer = QGuiApplication.clipboard().mimeData()
        files = [url.toLocalFile() for url in offer.urls() if url.isLocalFile()] if offer else []
        if files:
            self.import_file(Path(files[0]))
        elif offer and offer.text().strip():
            self.import_text(offer.text())
        else:
            text = "The clipboard has no text. Copy some rows, with their header, and paste again."
            tell(self._window, "Nothing to import", text)

    def _add_sites_at_selection(self) -> None:
        document = self._document
        try:
            add_sites(document, add_sites_at(document.project, document.selection.terminals))
        except InputError as error:
            tell(self._window, "No sites were added", str(error))

    def _enable(self) -> None:
        self.remove_roads.setVisible(self._document.project.roads is not None)
        self.sites_at_terminals.setEnabled(bool(self._document.selection.terminals))
        self.suggest_sites.setEnabled(bool(self._document.project.terminals))
