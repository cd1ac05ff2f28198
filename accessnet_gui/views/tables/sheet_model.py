"""A sheet as a Qt model. It sorts and filters itself: a proxy would call Python for every cell."""

from collections.abc import Collection, Sequence
from difflib import SequenceMatcher
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont

from accessnet_gui.views.common.text import tooltip
from accessnet_gui.views.common.theme import ink
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.row_order import matching_rows, named_column, sorted_rows
from accessnet_gui.views.tables.sheet import Sheet

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class SheetModel(QAbstractTableModel):
    """A "position" is a row's place in the sheet, and a "line" its place on the screen.

    As in a spreadsheet, an edited row stays on its line until the next sort or filter.
    """

    def __init__(self, sheet: Sheet, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.sheet = sheet
        self._spell_out = sheet.compact
        self.rows: Sequence[Any] = ()
        self.all_fields: list[Field] = []
        self.hidden: set[str] = set()
        """The keys of the fields that get no column."""
        self.fields: list[Field] = []
        """Those of the columns."""
        self.positions: Sequence[int] = ()
        """The position of the row on each line."""
        self._arranged: Sequence[int] = ()
        self._sort_key: str | None = None
        self._descending = False
        self._query = ""
        self._query_key: str | None = None

    def refresh(self, *, rearrange: bool = False) -> None:
        """Catch up with the document."""
        rows, old = self.sheet.rows, self.rows
        self.all_fields = [field for field in self.sheet.fields() if not field.unused]
        fields = [field for field in self.all_fields if field.key not in self.hidden]
        if rearrange or not self.fields or (len(rows) != len(old) and rows[: len(old)] != old):
            self.beginResetModel()
            self.rows, self.fields = rows, fields
            self.positions = self._arranged = self._arrangement()
            self.endResetModel()
            return
        self.rows = rows
        self._take_columns(fields)
        if added := range(len(old), len(rows)):  # They show at the end, whatever the filter.
            self.beginInsertRows(ROOT, len(self.positions), len(self.positions) + len(added) - 1)
            self.positions, self._arranged = [*self.positions, *added], [*self._arranged, *added]
            self.endInsertRows()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(fields) - 1)
        if self.positions:
            last = self.index(len(self.positions) - 1, len(fields) - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def _take_columns(self, fields: list[Field]) -> None:
        """With no reset, so that the selection and an open editor outlive a plan's arrival."""
        by_key = {field.key: field for field in self.all_fields}
        self.fields = [by_key.get(field.key, field) for field in self.fields]
        old, new = ([field.key for field in each] for each in (self.fields, fields))
        changes = SequenceMatcher(a=old, b=new, autojunk=False).get_opcodes()
        for change, start, end, first, last in reversed(changes):
            if change in ("delete", "replace"):
                self.beginRemoveColumns(ROOT, start, end - 1)
                del self.fields[start:end]
                self.endRemoveColumns()
            if change in ("insert", "replace"):
                self.beginInsertColumns(ROOT, start, start + last - first - 1)
                self.fields[start:start] = fields[first:last]
                self.endInsertColumns()

    def column_of(self, key: str | None) -> int:
        """-1 if the field has no column."""
        return next((n for n, field in enumerate(self.fields) if field.key == key), -1)

    @property
    def sort_column(self) -> int:
        return self.column_of(self._sort_key)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sort_key = self.fields[column].key if 0 <= column < len(self.fields) else None
        self._descending = order == Qt.SortOrder.DescendingOrder
        self.refresh(rearrange=True)

    def filter(self, query: str, key: str | None = None) -> None:
        """Show the rows that match in the field `key`, or in any."""
        self._query, self._query_key = query.strip(), key
        self.refresh(rearrange=True)

    def put_first(self, first: Collection[int]) -> None:
        """Gather the rows at these positions on the top lines. With none, put them back."""
        positions = sorted(self._arranged, key=first.__contains__, reverse=True) if first else None
        if positions or self.positions != self._arranged:
            self.beginResetModel()
            self.positions = positions or self._arranged
            self.endResetModel()

    def _arrangement(self) -> Sequence[int]:
        by_key = {field.key: field for field in self.all_fields}
        positions: Sequence[int] = range(len(self.rows))
        if self._query:
            named, query = named_column(self.all_fields, self._query)
            chosen = named or by_key.get(self._query_key or "")
            positions = matching_rows(self.rows, [chosen] if chosen else self.fields, query)
        if self._sort_key in by_key:
            field = by_key[self._sort_key]
            positions = sorted_rows(self.rows, positions, field, descending=self._descending)
        return positions

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.positions)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.fields)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return (
            _EDITABLE if index.isValid() and not self.fields[index.column()].derived else _READ_ONLY
        )

    def row_on(self, line: int) -> Any:
        return self.rows[self.positions[line]]

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        field = self.fields[index.column()]
        if role == _Role.DisplayRole:
            return field.show(self.row_on(index.row())) or (field.empty if self._spell_out else "")
        if role == _Role.ForegroundRole and self._spell_out and field.empty:
            return None if field.show(self.row_on(index.row())) else ink(0.5)
        if role == _Role.TextAlignmentRole:
            return _RIGHT if field.numeric else _LEFT
        if role == _Role.EditRole:
            return field.text(self.row_on(index.row()))
        if role == _Role.ToolTipRole and self.sheet.compact and not field.numeric:
            return tooltip(field.show(self.row_on(index.row())))  # Its column may cut it short.
        return _derived_style(field, role) if field.derived else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            shown = role == _Role.DisplayRole and section < len(self.positions)
            return str(self.positions[section] + 1) if shown else None
        if not 0 <= section < len(self.fields):
            return None
        field = self.fields[section]
        if role == _Role.DisplayRole:
            return f" {field.label} \n {field.unit} " if self.sheet.compact else f" {field.title} "
        if role == _Role.TextAlignmentRole:
            return _RIGHT if field.numeric else _LEFT
        return tooltip(field.help) if role == _Role.ToolTipRole else None


def _derived_style(field: Field, role: int) -> Any:
    if role == _Role.BackgroundRole:
        return ink(0.05)
    if field.out_of_date and role == _Role.ForegroundRole:
        return ink(0.55)
    if field.out_of_date and role == _Role.FontRole:
        font = QFont()
        font.setItalic(True)
        return font
    return None
