"""A plan's cost by part: one stacked bar above the amounts."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from accessnet_gui.core.costing.plan import COST_PARTS, Cost, Plan
from accessnet_gui.core.presentation.palette import COST_COLOURS
from accessnet_gui.core.presentation.phrases import money, percent
from accessnet_gui.views.common.text import plain_label, tooltip
from accessnet_gui.views.common.theme import ink
from accessnet_gui.views.results.wording import keyed


def paint_cost(painter: QPainter, area: QRectF, cost: Cost) -> None:
    """Fill an area with the cost's parts, side by side."""
    outline = QPainterPath()
    outline.addRoundedRect(area, 3, 3)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setClipPath(outline)
    painter.fillRect(area, ink(0.1))
    left = area.left()
    for part, amount in cost.by_part().items():
        width = area.width() * amount / cost.total if cost.total else 0
        painter.fillRect(QRectF(left, area.top(), width, area.height()), QColor(COST_COLOURS[part]))
        left += width
    painter.restore()


def describe_parts(plan: Plan) -> str:
    total, currency = plan.cost.total, plan.project.currency
    return "\n".join(
        f"{part.capitalize()}: {money(amount, currency)} ({percent(amount / (total or 1))})"
        for part, amount in plan.cost_by_part.items()
    )


class _Bar(QWidget):
    cost = Cost()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_cost(painter, QRectF(self.rect()), self.cost)


class CostBreakdown(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._bar = _Bar()
        self._bar.setFixedHeight(12)
        self.amounts = {part: plain_label() for part in COST_PARTS}
        self._keys = {p: QLabel(keyed(COST_COLOURS[p], p.capitalize())) for p in COST_PARTS}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 2, 0, 2)
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(4)
        grid.addWidget(self._bar, 0, 0, 1, 5)
        grid.setColumnMinimumWidth(2, 6)
        for place, (part, amount) in enumerate(self.amounts.items()):
            row, column = 1 + place // 2, 3 * (place % 2)
            grid.addWidget(self._keys[part], row, column)
            grid.addWidget(amount, row, column + 1, Qt.AlignmentFlag.AlignRight)
            grid.setColumnStretch(column + 1, 1)

    def show_cost(self, plan: Plan) -> None:
        self._bar.cost, parts = plan.cost, plan.cost_by_part
        self._bar.update()
        for part, label in self.amounts.items():
            label.setText(money(parts.get(part, 0)))
            label.setVisible(part in parts)
            self._keys[part].setVisible(part in parts)
        self.setToolTip(tooltip(describe_parts(plan)))
