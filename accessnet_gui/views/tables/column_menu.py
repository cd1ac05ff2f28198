"""Choosing which columns a table shows. The choice is remembered."""

from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtWidgets import QMenu

from accessnet_gui.document.preferences import preferences
from accessnet_gui.views.common.commands import finish_typing
from accessnet_gui.views.common.text import menu_text
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.sheet_view import SheetView

_LONGEST_NAME = 40


class ColumnMenu(QObject):
    """Opens on a right click of the header, and fills any other menu too."""

    filter_requested = Signal(str)
    """The key of the column to filter by."""

    def __init__(self, view: SheetView) -> None:
        super().__init__(view)
        self._view, self._cells = view, view.cells
        self._preference = f"tables/hidden_{view.sheet.table}"
        saved = preferences().value(self._preference, [], list)
        self._cells.hidden = set(map(str, saved)) if isinstance(saved, list) else set()
        header = view.horizontalHeader()
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._open)

    def fill(self, menu: QMenu) -> None:
        cells = self._cells
        menu.addAction("&Fit columns to their contents", self._view.widths.reset)
        everything = menu.addAction("Show &all columns", lambda: self._hide(set()))
        everything.setEnabled(len(cells.fields) < len(cells.all_fields))
        menu.addSeparator()
        for field in cells.all_fields:
            action = menu.addAction(_name(field), partial(self._toggle, field.key))
            action.setCheckable(True)
            action.setChecked(field.key not in cells.hidden)
            action.setEnabled(self._may_toggle(field))

    def _open(self, pixel: QPoint) -> None:
        finish_typing()
        header, menu = self._view.horizontalHeader(), QMenu(self._view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if (column := header.logicalIndexAt(pixel.x() - self._view.shift_at(pixel.x()))) >= 0:
            field = self._cells.fields[column]
            hide = menu.addAction(f"&Hide {_name(field)}", partial(self._toggle, field.key))
            hide.setEnabled(self._may_toggle(field))
            menu.addAction(
                f"Fi&lter by {_name(field)}", lambda: self.filter_requested.emit(field.key)
            )
        self.fill(menu)
        menu.popup(header.mapToGlobal(pixel))

    def _may_toggle(self, field: Field) -> bool:
        """One column that names the rows always stays."""
        return set(self._view.sheet.naming) - self._cells.hidden != {field.key}

    def _toggle(self, key: str) -> None:
        self._hide(self._cells.hidden ^ {key})

    def _hide(self, keys: set[str]) -> None:
        self._cells.hidden = keys
        preferences().setValue(self._preference, sorted(keys))
        self._view.in_sight.request()


def _name(field: Field) -> str:
    return menu_text(" ".join(field.label.split())[:_LONGEST_NAME])
