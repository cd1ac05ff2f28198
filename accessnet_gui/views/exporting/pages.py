"""A4 pages that are filled from the top down."""

from PySide6.QtCore import QMarginsF, QRectF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from accessnet_gui.views.exporting.print_style import ACCENT, DPI, FAINT, TextStyle, rule

BODY, NOTE = TextStyle(11), TextStyle(10, FAINT)
_HEADING, _SUBHEADING = TextStyle(15, ACCENT, bold=True), TextStyle(11, ACCENT, bold=True)
_FOOTER = TextStyle(9, FAINT)
_MARGINS = QMarginsF(60, 54, 60, 70)


def set_up_paper(writer: QPdfWriter) -> None:
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(DPI)


class Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, footer: str) -> None:
        self.painter = painter
        self._writer, self._footer = writer, footer
        self._body = QRectF(0, 0, writer.width(), writer.height()).marginsRemoved(_MARGINS)
        self._number = 0
        self._start_page()

    @property
    def width(self) -> float:
        return self._body.width()

    @property
    def room(self) -> float:
        """The height still free on this page."""
        return self._body.bottom() - self._y

    def keep_together(self, height: float) -> bool:
        """Turn the page unless this much more fits on it, and say whether it was turned."""
        if height <= self.room or self._y == self._body.top():
            return False
        self._writer.newPage()
        self._start_page()
        return True

    def take(self, height: float) -> QRectF:
        self.keep_together(height)
        self._y += height
        return QRectF(self._body.left(), self._y - height, self.width, height)

    def skip(self, height: float) -> None:
        self._y += height

    def add_text(
        self, text: str, style: TextStyle = BODY, after: float = 8, most: int = 30
    ) -> None:
        for line in style.wrapped(text, self.width, most):
            area = self.take(style.leading)
            style.draw(self.painter, area.left(), area.top(), line)
        self.skip(after)

    def add_heading(self, text: str, room_below: float = 130) -> None:
        self.skip(10)
        self.keep_together(_HEADING.leading + room_below)
        self.add_text(text, _HEADING, after=5)

    def add_subheading(self, text: str, room_below: float = 110) -> None:
        self.keep_together(_SUBHEADING.leading + room_below)
        self.add_text(text, _SUBHEADING, after=4)

    def _start_page(self) -> None:
        self._number += 1
        self._y = self._body.top()
        left, right, y = self._body.left(), self._body.right(), self._body.bottom() + 18
        rule(self.painter, left, right, y)
        _FOOTER.draw(self.painter, left, y + 5, _FOOTER.elided(self._footer, self.width - 80))
        _FOOTER.draw(self.painter, right, y + 5, f"Page {self._number}", anchor=1)
