"""What a user does to tables, forms and menus, by real clicks and keys."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
CTRL = Qt.KeyboardModifier.ControlModifier


def shown(qtbot, widget, width=1300, height=600):
    qtbot.addWidget(widget)
    widget.resize(width, height)
    widget.show()
    _activate(widget)
    return widget


def _activate(widget):
    """Offscreen, no window manager does it, and a closed menu does not hand the focus back."""
    QApplication.processEvents()
    widget.window().windowHandle().requestActivate()
    QApplication.processEvents()


def column_of(view, key):
    return [field.key for field in view.cells.fields].index(key)


def texts(view, key):
    column = column_of(view, key)
    return [view.cells.index(line, column).data() for line in range(view.cells.rowCount())]


def click(widget):
    QTest.mouseClick(widget, LEFT)


def click_index(view, index, modifier=PLAIN):
    _activate(view)
    view.scrollTo(index)
    QTest.mouseClick(view.viewport(), LEFT, modifier, view.visualRect(index).center())


def click_cell(view, line, key, modifier=PLAIN):
    click_index(view, view.cells.index(line, column_of(view, key)), modifier)


def click_header(header, section):
    place, middle = header.sectionViewportPosition(section) + 12, header.rect().center()
    if header.orientation() == Qt.Orientation.Horizontal:
        middle.setX(place)
    else:
        middle.setY(place)
    QTest.mouseClick(header.viewport(), LEFT, PLAIN, middle)


def _listener():
    return QApplication.activePopupWidget() or QApplication.focusWidget()


def press(keys):
    combination = QKeySequence(keys)[0]
    QTest.keyClick(_listener(), combination.key(), combination.keyboardModifiers())
    QApplication.processEvents()


def type_text(text):
    for character in text:
        QTest.keyClicks(_listener(), character)


def enter(view, line, key, text):
    click_cell(view, line, key)
    type_text(text)
    press("Return")


def fill(editor, text):
    _activate(editor)
    click(editor)
    press("Ctrl+A")
    press("Backspace")
    type_text(text)


def paste(text):
    QGuiApplication.clipboard().setText(text)
    press("Ctrl+V")


def context_menu(view):
    place = view.visualRect(view.currentIndex()).center()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, view.mapToGlobal(place))
    QApplication.sendEvent(view.viewport(), event)
    return QApplication.activePopupWidget()


def button_menu(button):
    """A click on the button would nest an event loop until the menu closed."""
    button.menu().popup(button.mapToGlobal(button.rect().bottomLeft()))
    return button.menu()


def choose(menu, start):
    (action,) = (a for a in menu.actions() if a.text().replace("&", "").startswith(start))
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())


def open_dialog(qtbot, kind=QDialog):
    qtbot.waitUntil(lambda: isinstance(QApplication.activeModalWidget(), kind))
    dialog = QApplication.activeModalWidget()
    _activate(dialog)
    return dialog
