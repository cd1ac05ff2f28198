"""Clicking on what a table or a dialog shows."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QDialog

LEFT = Qt.MouseButton.LeftButton


def click(button):
    QTest.mouseClick(button, LEFT)


def cell_centre(table, row, column=1):
    return table.visualRect(table.model().index(row, column)).center()


def click_row(table, row, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.mouseClick(table.viewport(), LEFT, modifier, cell_centre(table, row))


def double_click_row(table, row):
    click_row(table, row)
    QTest.mouseDClick(table.viewport(), LEFT, pos=cell_centre(table, row))


def column_place(table, title):
    model = table.model()
    places = range(model.columnCount())
    return [model.headerData(place, Qt.Orientation.Horizontal) for place in places].index(title)


def click_header(table, title):
    header, place = table.horizontalHeader(), column_place(table, title)
    spot = header.rect().center()
    spot.setX(header.sectionViewportPosition(place) + header.sectionSize(place) // 2)
    QTest.mouseClick(header.viewport(), LEFT, pos=spot)


def column(table, title):
    """The texts under a header, as shown."""
    model, place = table.model(), column_place(table, title)
    return [model.index(row, place).data() for row in range(model.rowCount())]


def open_dialog(parent):
    (dialog,) = [dialog for dialog in parent.findChildren(QDialog) if dialog.isVisible()]
    return dialog


def answer(parent, text):
    buttons = open_dialog(parent).findChildren(QAbstractButton)
    click(next(button for button in buttons if button.text().replace("&", "") == text))
