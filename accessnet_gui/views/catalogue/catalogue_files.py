"""Loading a catalogue into the project, and saving the project's own."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from accessnet_gui.core.files.catalogue_file import (
    load_catalogue,
    save_catalogue,
    shipped_catalogues,
)
from accessnet_gui.core.model.catalogue_edits import (
    NOUNS,
    Catalogue,
    catalogue_of,
    installations,
    lacking,
    merge_catalogue,
    replace_catalogue,
)
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.link_references import references
from accessnet_gui.core.presentation.phrases import counted, listed
from accessnet_gui.document.document import Document
from accessnet_gui.views.catalogue.successor_dialog import SuccessorDialog
from accessnet_gui.views.common.messages import tell
from accessnet_gui.views.common.text import menu_text


class CatalogueFiles(QObject):
    def __init__(self, document: Document, owner: QWidget) -> None:
        super().__init__(owner)
        self._document, self._owner = document, owner

    def fill_load_menu(self, menu: QMenu) -> None:
        menu.addAction("From a &file or another project…", self._ask_to_load)
        menu.addSeparator()
        menu.addAction("Standard (2M to 1G)", lambda: self._offer(catalogue_of(new_project())))
        for path in shipped_catalogues():
            name = menu_text(path.stem.replace("-", " ").capitalize())
            menu.addAction(name).triggered.connect(lambda _=False, path=path: self.load(path))

    def load(self, path: Path) -> None:
        """In a task, as it may be a project with 100,000 terminals."""
        refuse = partial(self._refuse, "The catalogue was not loaded")
        self._document.tasks.start(lambda _: load_catalogue(path), self._offer, on_refusal=refuse)

    def ask_to_save(self) -> None:
        dialog = self._file_dialog("Save the catalogue", "Catalogues (*.json)", self._save)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("json")
        dialog.selectFile("catalogue.json")
        dialog.open()

    def _ask_to_load(self) -> None:
        kinds = "Catalogues and projects (*.json *.accessnet *.xz);;All files (*)"
        dialog = self._file_dialog("Load a catalogue", kinds, self.load)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.open()

    def _file_dialog(self, title: str, kinds: str, use: Callable[[Path], None]) -> QFileDialog:
        folder = self._document.path.parent if self._document.path else ""
        dialog = QFileDialog(self._owner, title, str(folder), kinds)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(lambda name: use(Path(name)))
        return dialog

    def _save(self, path: Path) -> None:
        try:
            save_catalogue(catalogue_of(self._document.project), path)
        except InputError as error:
            self._refuse("The catalogue was not saved", error)

    def _refuse(self, title: str, error: InputError) -> None:
        tell(self._owner, title, str(error))

    def _offer(self, catalogue: Catalogue) -> None:
        project = self._document.project
        SuccessorDialog(
            self._document,
            "Load a catalogue",
            self._consequences(catalogue),
            lacking(project, catalogue, "links"),
            catalogue.links,
            {
                "Replace mine": partial(replace_catalogue, project, catalogue),
                "Add to mine": lambda _: merge_catalogue(project, catalogue),
            },
            self._owner,
        ).open()

    def _consequences(self, catalogue: Catalogue) -> str:
        project = self._document.project
        held = [
            counted(len(rows), noun)
            for table, noun in NOUNS.items()
            if (rows := getattr(catalogue, table)) or table != "uplinks"
        ]
        name = catalogue.name[:80] or "This catalogue"
        parts = [f"{name} holds {listed(held)}. {catalogue.description[:400]}".rstrip()]
        if catalogue.currency not in ("", project.currency):
            parts.append(
                f"Its prices are in {catalogue.currency[:20]}, but the project's are in "
                f"{project.currency}. They are not converted."
            )
        parts.append("Adding it keeps your own models, except those with the same names.")
        forgotten = [
            sentence
            for table in ("routers", "cards")
            for sentence in installations(project, table, lacking(project, catalogue, table))
        ]
        if forgotten:
            parts.append(" ".join(("Replacing forgets equipment that it lacks.", *forgotten[:6])))
        offered = {link.id: link.alternatives for link in catalogue.links}
        if poorer := [k.id for k in project.links if {*k.alternatives} - {*offered.get(k.id, ())}]:
            parts.append(f"Replacing forgets alternatives that you gave to {listed(poorer)}.")
        if lost := lacking(project, catalogue, "uplinks"):
            parts.append(
                f"Replacing forgets your uplink types {listed(lost)}."
                if catalogue.uplinks
                else "It has no uplink types, so yours stay either way."
            )
        going = lacking(project, catalogue, "links")
        if any(references(project, link, catalogue.links) for link in going):
            parts.append("Replacing leaves these in need of another link type:")
        return "\n\n".join(parts)
