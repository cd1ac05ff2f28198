import random

from PySide6.QtWidgets import QApplication, QHBoxLayout, QTabWidget, QWidget

from accessnet_gui.views.catalogue.catalogue_panel import CataloguePanel
from accessnet_gui.views.inspector.inspector import Inspector
from accessnet_gui.views.tables.network_tables import QuotesTable, SitesTable, TerminalsTable
from accessnet_gui.views.tables.sheet_view import SheetView
from tests.views.tables import user

TEXTS = ["", "0", "7", "2,5", "-1", "1e99", "2M", "1G", "S1", "T2", "A", "no", "required", "<b>&"]
KEYS = ["Ins", "Del", "Ctrl+Del", "Ctrl+D", "Ctrl+A", "Ctrl+C", "Ctrl+X", "Ctrl+V", "Ctrl+Shift+V"]
KEYS += ["Ctrl+U", "Return", "Tab", "Esc", "Shift+Down", "F2"]


def test_undoing_any_clicks_and_keys_gives_back_the_first_project(qtbot, document):
    chance, first = random.Random(1), document.project
    window, pages, catalogue = QWidget(), QTabWidget(), CataloguePanel(document)
    for page in (TerminalsTable(document), SitesTable(document), QuotesTable(document), catalogue):
        pages.addTab(page, "")
    row = QHBoxLayout(window)
    row.addWidget(pages, 1)
    row.addWidget(Inspector(document))
    user.shown(qtbot, window, 1200, 400)

    for _ in range(60):
        pages.setCurrentIndex(chance.choice([0, 1, 2, 3, 3]))
        catalogue.tabs.setCurrentIndex(chance.choice([0, 0, 1, 2]))
        view = chance.choice([v for v in window.findChildren(SheetView) if v.isVisible()])
        lines, columns = view.cells.rowCount() or 1, view.cells.columnCount()
        if chance.random() < 0.2:
            user.click_header(view.horizontalHeader(), chance.randrange(3))
        user.click_index(view, view.cells.index(chance.randrange(lines), chance.randrange(columns)))
        user.type_text(chance.choice(TEXTS) if chance.random() < 0.5 else "")
        for key in chance.sample(KEYS, 2):
            if QApplication.focusWidget():
                user.press(key)
        if popup := QApplication.activePopupWidget():
            popup.hide()
        if dialog := QApplication.activeModalWidget():
            user.click(dialog.buttons["Delete"])
        if chance.random() < 0.3:
            document.undo_stack.undo()

    window.setFocus()
    assert document.undo_stack.canUndo()
    document.undo_stack.setIndex(0)
    assert document.project == first
