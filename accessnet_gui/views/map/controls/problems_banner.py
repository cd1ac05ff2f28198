"""Saying on the map that no plan exists, with the way to the reasons."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.views.map.canvas import Canvas
from accessnet_gui.views.map.controls.cards import paint_card


class ProblemsBanner(QLabel):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas, textFormat=Qt.TextFormat.RichText)
        self._canvas = canvas
        self.setContentsMargins(10, 6, 10, 6)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse
            | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self.hide()

    def show_findings(self, findings: Sequence[Finding]) -> None:
        """Also has the map mark the terminals that cannot be connected."""
        errors = [finding for finding in findings if finding.severity == "error"]
        # A crowd at some sites is a matter of room: any one of those terminals could be served.
        stranded = [e for e in errors if not e.sites or len(e.terminals) == 1]
        unreachable = frozenset(terminal for error in stranded for terminal in error.terminals)
        self._canvas.mark_unreachable(unreachable)
        cause = (
            f"{counted(len(unreachable), 'terminal')} cannot be connected to any site."
            if unreachable
            else "No plan can meet the rules."
        )
        self.setText(f'{cause} <a href="problems">See the Problems list</a>')
        self.adjustSize()
        # With no sites, the map's own advice says what to do.
        self.setVisible(bool(errors and self._canvas.project.sites))

    def paintEvent(self, event: QPaintEvent) -> None:
        style = self._canvas.colours
        with QPainter(self) as painter:
            paint_card(painter, QRectF(self.rect()), style, edge=style.alarm)
        super().paintEvent(event)
