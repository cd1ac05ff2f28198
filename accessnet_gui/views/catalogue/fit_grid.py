"""The grid of which cards fit which routers."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QRect, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionButton,
    QStyleOptionViewItem,
    QTableView,
)

from accessnet_gui.core.model.catalogue_edits import with_fit
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.palette import WARNING
from accessnet_gui.core.presentation.phrases import rate
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.text import tooltip
from accessnet_gui.views.tables.in_sight import WhenInSight
from accessnet_gui.views.tables.sheet_model import ROOT, Index
from accessnet_gui.views.tables.value_edit import ENTER_KEYS

_Role = Qt.ItemDataRole
_FITS = _Role.UserRole


class _Fits(QAbstractTableModel):
    """A row for each card, and a column for each router."""

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self.project = project

    def show(self, project: Project) -> None:
        old = self.project
        if (old.card_by_id.keys(), old.router_by_id.keys()) == (
            project.card_by_id.keys(),
            project.router_by_id.keys(),
        ):
            self.project = project
            self.layoutChanged.emit()
        else:
            self.beginResetModel()
            self.project = project
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.project.cards)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.project.routers)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        card, router = self.project.cards[index.row()], self.project.routers[index.column()]
        fits = router.takes(card.id)
        overloads = fits and card.mbps > router.mbps
        if role == _FITS:
            return fits
        if role == _Role.BackgroundRole and overloads:
            colour = QColor(WARNING)
            colour.setAlphaF(0.3)
            return colour
        if role in (_Role.ToolTipRole, _Role.AccessibleTextRole):
            text = f"{card.id} {'fits' if fits else 'does not fit'} {router.id}"
            if overloads:
                text += f", but its load of {rate(card.mbps)} exceeds {rate(router.mbps)}"
            return tooltip(f"{text}.") if role == _Role.ToolTipRole else text
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        models = self.project.routers if across else self.project.cards
        shown = role == _Role.DisplayRole and section < len(models)
        return models[section].id[:30] if shown else None


class _Tick(QStyledItemDelegate):
    """Qt would put a check box at the cell's edge, and heed only clicks on the box itself."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        style, box = option.widget.style(), QStyleOptionButton()
        box.initFrom(option.widget)
        side = style.pixelMetric(QStyle.PixelMetric.PM_IndicatorWidth)
        area = QRect(0, 0, side, side)
        area.moveCenter(option.rect.center())
        box.rect = area
        ticked = QStyle.StateFlag.State_On if index.data(_FITS) else QStyle.StateFlag.State_Off
        box.state = QStyle.StateFlag.State_Enabled | ticked
        style.drawPrimitive(QStyle.PrimitiveElement.PE_IndicatorCheckBox, box, painter)


class FitGrid(QTableView):
    """A click turns a cell over; Space or Enter turns over all the selected ones."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._fits = _Fits(document.project, self)
        self.setModel(self._fits)
        self.setItemDelegate(_Tick(self))
        self.setAccessibleName("Which cards fit which routers")
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setMinimumSectionSize(48)
        self.clicked.connect(self._turn_clicked)
        WhenInSight(self, lambda: self._fits.show(document.project), document.project_changed)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, *ENTER_KEYS) and self.currentIndex().isValid():
            self._turn(self.selectedIndexes() or [self.currentIndex()])
        else:
            super().keyPressEvent(event)

    def _turn_clicked(self, cell: QModelIndex) -> None:
        if self.selectedIndexes() == [cell]:  # Otherwise the click was to extend the selection.
            self._turn([cell])

    def _turn(self, cells: list[QModelIndex]) -> None:
        project = self._document.project
        fits = not all(cell.data(_FITS) for cell in cells)
        pairs = [(project.routers[c.column()].id, project.cards[c.row()].id) for c in cells]
        self._document.edit("Change which cards fit", with_fit(project, pairs, fits=fits))
