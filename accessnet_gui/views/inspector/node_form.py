"""The inspector's fields for the selected nodes of one kind."""

from collections.abc import Collection

from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.views.common.text import heading
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.field_form import FieldForm
from accessnet_gui.views.tables.network_fields import extra_fields
from accessnet_gui.views.tables.network_sheets import NodeSheet
from accessnet_gui.views.tables.value_edit import ValueEdit

_OWN_TO_EACH = ("id", "name", "x", "y")
_MOST_IMPORTED = 30


class _Part(QWidget):
    def __init__(self, sheet: NodeSheet) -> None:
        super().__init__()
        self.caption: QLabel = heading()
        self.form = FieldForm(sheet)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.caption)
        column.addWidget(self.form)

    def show_rows(self, caption: str, fields: list[Field], positions: list[int]) -> None:
        self.caption.setText(caption)
        self.caption.setVisible(bool(caption))
        self.form.show_rows(fields, positions)
        self.setVisible(bool(positions and fields))


class NodeForm:
    """In two parts, so that the plan's equipment can come between them without scrolling."""

    def __init__(self, sheet: NodeSheet, main_keys: Collection[str]) -> None:
        self._sheet, self._main_keys = sheet, main_keys
        self.main, self.rest = _Part(sheet), _Part(sheet)

    @property
    def editors(self) -> dict[str, ValueEdit]:
        return self.main.form.editors | self.rest.form.editors

    def refresh(self, among_others: bool) -> str:
        """Show the selected nodes, and say what they are; nothing if there are none."""
        sheet, positions = self._sheet, self._sheet.selected()
        if not positions:
            for part in (self.main, self.rest):
                part.form.forget_rows()
                part.hide()
            return ""
        fields = self._fields(positions)
        main = [field for field in fields if field.key in self._main_keys]
        rest = [field for field in fields if field.key not in self._main_keys]
        kind = sheet.noun + "s" * (len(positions) > 1)
        self.main.show_rows(kind.capitalize() if among_others else "", main, positions)
        self.rest.show_rows(f"More about the {kind}", rest, positions)
        if len(positions) > 1:
            return counted(len(positions), sheet.noun)
        return f"{sheet.noun.capitalize()} {sheet.rows[positions[0]].label[:80]}"

    def _fields(self, positions: list[int]) -> list[Field]:
        rows, fields = self._sheet.rows, self._sheet.own_fields()
        imported = extra_fields([rows[position] for position in positions])[:_MOST_IMPORTED]
        if len(positions) > 1:
            return [field for field in fields if field.key not in _OWN_TO_EACH] + imported
        planned = [field for field in self._sheet.plan_fields() if field.key in self._main_keys]
        return fields + [field for field in planned if field.show(rows[positions[0]])] + imported
