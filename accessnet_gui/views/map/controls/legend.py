"""The key to the symbols that are on the map now."""

from functools import partial
from typing import get_args

from PySide6.QtCore import QLineF, QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QFontMetrics,
    QHideEvent,
    QMoveEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QShowEvent,
)
from PySide6.QtWidgets import QToolButton, QWidget

from accessnet_gui.core.basemap.legend_entries import LegendEntry, legend_entries
from accessnet_gui.core.basemap.symbology import SiteRule
from accessnet_gui.views.map.canvas import Canvas
from accessnet_gui.views.map.controls.cards import paint_card
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import Drawing, draw_at
from accessnet_gui.views.map.painting.failure_layer import failure_symbols
from accessnet_gui.views.map.painting.lettering import Lettering, font_for
from accessnet_gui.views.map.painting.style import Style, blend, faded

_ROW, _PADDING, _SYMBOL_WIDTH, _WIDEST_TEXT = 18, 6, 26, 190
_FEW_ROWS = 10


class Legend(QWidget):
    resized = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.setAccessibleName("Legend")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._canvas = canvas
        self.entries: list[LegendEntry] = []
        self.listed: list[LegendEntry] = []
        """The entries in sight: all of them, unless the legend is folded."""
        # The legend lets clicks through to the map, as any child of it would.
        self.more = QToolButton(canvas, autoRaise=True)
        self.more.setCheckable(True)
        self.more.hide()
        self.more.setAccessibleName("Show the whole legend")
        self.more.setCursor(Qt.CursorShape.ArrowCursor)
        self.more.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.more.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.more.toggled.connect(self.refresh)
        self._most_rows, self._rows, self._column_width = 100, 1, 0
        self._later = QTimer(self, singleShot=True, interval=0)
        self._later.timeout.connect(self.refresh)
        canvas.picture_changed.connect(self._later.start)

    def keep_within(self, height: int) -> None:
        """Entries that would not fit are folded away, until a button opens further columns."""
        if (rows := (height - 2 * _PADDING) // _ROW) != self._most_rows:
            self._most_rows = rows
            self._later.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._later.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self.more.hide()

    def moveEvent(self, event: QMoveEvent) -> None:
        self._place_button()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.entries:
            return
        with QPainter(self) as painter:
            paint_card(painter, QRectF(self.rect()), self._canvas.colours)
            painter.setFont(font_for(self._lettering()))
            for number, entry in enumerate(self.listed):
                column, row = divmod(number, self._rows)
                left, top = _PADDING + column * self._column_width, _PADDING + row * _ROW
                draw_at(painter, left + 11, top + _ROW / 2, _drawing(entry, self._canvas.colours))
                line = painter.fontMetrics().elidedText(
                    entry.text, Qt.TextElideMode.ElideRight, _WIDEST_TEXT
                )
                painter.setPen(QColor(self._lettering().colour))
                painter.drawText(
                    QRect(left + _SYMBOL_WIDTH, top, self.width(), _ROW),
                    Qt.AlignmentFlag.AlignVCenter,
                    line,
                )

    def _lettering(self) -> Lettering:
        style = self._canvas.colours
        return Lettering(blend(style.ink, style.quiet_ink, 0.3), style.card, 0.88)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        usual = legend_entries(self._canvas.network.symbology)
        failure = self._canvas.failure.key if self._canvas.failure else []
        self.listed = self.entries = usual + failure
        self.setAccessibleDescription(", ".join(entry.text for entry in self.entries))
        room = max(self._most_rows, _FEW_ROWS)
        too_long = len(self.entries) > room
        if too_long:
            room -= 1  # For the button.
            if not self.more.isChecked():
                self.listed = usual[: room - len(failure)] + failure
        font = font_for(self._lettering())
        metrics = QFontMetrics(font)
        widest = max((metrics.horizontalAdvance(entry.text) for entry in self.listed), default=0)
        columns = max(1, -(-len(self.listed) // room))
        self._rows = -(-len(self.listed) // columns)
        self._column_width = min(widest, _WIDEST_TEXT) + _SYMBOL_WIDTH + _PADDING
        height = (self._rows + too_long) * _ROW
        self.resize(columns * self._column_width + 2 * _PADDING, height + 2 * _PADDING)
        folded = len(self.entries) - len(self.listed)
        self.more.setText(f"Show {folded} more" if folded else "Show fewer")
        self.more.setFont(font)
        self.more.setVisible(too_long)
        self._place_button()
        self.resized.emit()
        self.update()

    def _place_button(self) -> None:
        top = self.y() + _PADDING + self._rows * _ROW
        self.more.setGeometry(self.x() + _PADDING, top, self._column_width, _ROW + 2)


def _drawing(entry: LegendEntry, style: Style) -> Drawing:
    colour = style.category(entry.colour)

    def ruled_site(rule: SiteRule, painter: QPainter) -> None:
        symbols.draw_closed_site(style, colour, 7, painter)
        symbols.draw_site_rule(style, rule, 0.62, painter)

    def pinned(painter: QPainter) -> None:
        painter.translate(0, 6)
        symbols.draw_pin(style, 0.9, painter)

    def barred(painter: QPainter) -> None:
        _line(symbols.bar_pen(style), painter)
        symbols.draw_cross(style, 3, painter)

    terminal = partial(symbols.draw_shape, style, entry.shape, colour, entry.diameter, 1)

    def shape(painter: QPainter) -> None:
        painter.scale(0.9, 0.9)
        if not entry.shape.is_body:
            symbols.draw_terminal(style, colour, entry.diameter, painter)
        terminal(painter)

    drawings: dict[str, Drawing] = {
        "always": partial(symbols.draw_share, style, 1, 0.65),
        "sometimes": partial(symbols.draw_share, style, 0.35, 0.8),
        "open site": partial(symbols.draw_open_site, style, colour, 12),
        "closed site": partial(symbols.draw_closed_site, style, colour, 9),
        "candidate site": partial(symbols.draw_closed_site, style, colour, 11),
        **{rule: partial(ruled_site, rule) for rule in get_args(SiteRule)},
        "hub": partial(symbols.draw_hub, style, colour, 15),
        "uplink": partial(_line, symbols.uplink_pen(style, 1)),
        "link": partial(_line, symbols.link_pen(entry.line, QColor(colour), 1.4)),
        "faint link": partial(_line, symbols.link_pen(entry.line, faded(colour, 0.35), 1.4)),
        "terminal": terminal,
        "shape": shape,
        "unreachable": partial(symbols.draw_unreachable, style, 0.8),
        "pin": pinned,
        "bar": barred,
        "type bar": partial(_line, symbols.bar_pen(style, partly=True)),
        "zone": partial(symbols.draw_zone_mate, style, 13),
        **failure_symbols(style),
        "none": lambda _: None,
    }
    return drawings[entry.symbol]


def _line(stroke: QPen, painter: QPainter) -> None:
    painter.setPen(stroke)
    painter.drawLine(QLineF(-9, 0, 9, 0))
