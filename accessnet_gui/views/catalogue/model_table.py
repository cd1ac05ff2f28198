"""A table of link types, uplink types, cards or routers, with its buttons."""

from collections.abc import Collection

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from accessnet_gui.core.model.catalogue_edits import remove_models, uses
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.views.catalogue.catalogue_sheets import CatalogueSheet
from accessnet_gui.views.catalogue.successor_dialog import SuccessorDialog
from accessnet_gui.views.common.text import heading, hint
from accessnet_gui.views.tables.sheet_view import SheetView
from accessnet_gui.views.tables.tool_row import action_button, stack_under, tool_row

_MOST_USES_TOLD = 10


class ModelTable(QWidget):
    def __init__(self, sheet: CatalogueSheet, note: str = "") -> None:
        super().__init__()
        self._sheet = sheet
        self.view = SheetView(sheet, f"No {sheet.noun}s yet. Add one, or load a catalogue.")
        self.view.remove_rows = self._remove
        self.view.add_action.setIconText("Add")
        self.duplicate_action = self.view.command("D&uplicate", self._duplicate, "Ctrl+U")
        actions = self.view.add_action, self.duplicate_action, self.view.delete_action
        self._buttons: list[QWidget] = [*map(action_button, actions)]
        self._tools = tool_row([heading(f"{sheet.noun.capitalize()}s")], self._buttons)
        stack_under(self, self._tools, self.view, *([hint(note)] if note else []))

    def add_button(self, action: QAction) -> None:
        self._tools.insertWidget(self._tools.indexOf(self._buttons[0]), action_button(action))

    def _duplicate(self) -> None:
        self.view.append(lambda: self._sheet.duplicate(self.view.selected_positions()))

    def _remove(self, positions: Collection[int]) -> None:
        sheet, document = self._sheet, self._sheet.document
        project, ids = document.project, [sheet.rows[position].id for position in positions]
        title = f"Delete {counted(len(ids), sheet.noun)}"
        sentences = uses(project, sheet.table, ids)
        if not sentences:
            document.edit(title, remove_models(project, sheet.table, ids, {}))
            return
        if (untold := len(sentences) - _MOST_USES_TOLD) > 0:
            sentences[_MOST_USES_TOLD:] = [f"And {counted(untold, 'more use')}."]
        going = ids if sheet.table == "links" else []
        SuccessorDialog(
            document,
            title,
            "\n".join(sentences),
            going,
            [link for link in project.links if link.id not in going],
            {"Delete": lambda successors: remove_models(project, sheet.table, ids, successors)},
            self,
        ).open()
