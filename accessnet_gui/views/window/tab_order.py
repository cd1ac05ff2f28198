"""The order in which Tab goes through the controls: as they are read, row by row.

Qt's own order is that in which they were made, and skips the children of a widget with a proxy.
"""

from collections.abc import Iterator
from functools import cmp_to_key

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLabel, QWidget

_OVERLAY = Qt.WidgetAttribute.WA_TransparentForMouseEvents


def tab_stops(panel: QWidget) -> list[QWidget]:
    return [widget for widget in _in_reading_order(panel) if _takes_tab(widget)]


class TabOrder(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window

    def pass_focus(self, *, forward: bool) -> bool:
        """Say whether any control took it."""
        widgets, current = list(_in_reading_order(self._window)), self._window.focusWidget()
        if not forward:
            widgets.reverse()
        after = widgets.index(current) + 1 if current in widgets else 0
        target = next(filter(_takes_tab, widgets[after:] + widgets[:after]), None)
        if target is None:
            return False
        self._window.setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)  # Styles then show it.
        reason = Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason
        target.setFocus(reason)
        if isinstance(target, QLabel):
            target.installEventFilter(self)
            target.focusNextPrevChild(forward)  # On to its link, where the focus can be seen.
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Qt never lets Shift+Tab out of a label that starts with a link."""
        if event.type() != QEvent.Type.KeyPress:
            return False
        assert isinstance(watched, QLabel)
        assert isinstance(event, QKeyEvent)
        at_start = event.key() == Qt.Key.Key_Backtab and watched.selectionStart() == 0
        return at_start and self.pass_focus(forward=False)


def _takes_tab(widget: QWidget) -> bool:
    if isinstance(widget, QLabel) and "<a href" not in widget.text():
        return False
    return bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus) and not widget.focusProxy()


def _in_reading_order(panel: QWidget) -> Iterator[QWidget]:
    children = panel.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
    usable = [w for w in children if w.isVisible() and w.isEnabled() and not w.isWindow()]
    # An overlay has no place among the rows, and would upset their sorting.
    usable = [w for w in usable if not w.testAttribute(_OVERLAY)]
    for child in sorted(usable, key=cmp_to_key(_compare_places)):
        yield child
        yield from _in_reading_order(child)


def _compare_places(one: QWidget, other: QWidget) -> int:
    a, b = one.geometry(), other.geometry()
    side_by_side = a.top() < b.center().y() < a.bottom() or b.top() < a.center().y() < b.bottom()
    return a.left() - b.left() if side_by_side else a.top() - b.top()
