"""The tables of terminals, sites, hubs and quotes, which share their selection with the map."""

from itertools import groupby

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QWidget

from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.commands import command
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.text import hint
from accessnet_gui.views.inspector.rule_actions import add_rule_actions
from accessnet_gui.views.tables.column_menu import ColumnMenu
from accessnet_gui.views.tables.in_sight import WhenInSight
from accessnet_gui.views.tables.network_sheets import (
    HubSheet,
    NetworkSheet,
    SiteSheet,
    TerminalSheet,
)
from accessnet_gui.views.tables.quote_sheet import QuoteSheet
from accessnet_gui.views.tables.sheet_view import SheetView
from accessnet_gui.views.tables.tool_row import action_button, menu_button, stack_under, tool_row

_MOST_SCATTERED = 100
"""Qt slows down with a selection in many pieces, so beyond this its rows are gathered on top."""
_SHORT_TABLE = 2000
"""One with more rows waits for a pause before it follows the filter or a new plan."""
_FILTER_HELP = (
    "Shows the rows that hold every word, whatever its case or accents.\n"
    "=2M matches whole cells only. >100 and <=5 compare numbers.\n"
    "To search one column, choose it beside this box, or name it: length>20."
)


class NetworkTable(QWidget):
    def __init__(self, sheet: NetworkSheet, when_empty: str) -> None:
        super().__init__()
        self._sheet, self._document = sheet, sheet.document
        self._selecting = False
        self.view = SheetView(sheet, when_empty)
        self.setFocusProxy(self.view)
        self._columns = ColumnMenu(self.view)
        self.columns_button = menu_button("Columns", self._columns.fill)
        self.columns_button.setToolTip("Show, hide and fit the columns")
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.filter.setAccessibleName(f"Filter the {sheet.noun}s")
        self.filter.setToolTip(_FILTER_HELP)
        self.filter.setFixedWidth(200)
        self.filter_column = QComboBox()
        self.filter_column.setAccessibleName("Column to filter")
        self.filter_column.setMinimumContentsLength(13)
        self.count = hint()
        self.count.setWordWrap(False)
        self.count.setMinimumWidth(1)
        self.rules_button = menu_button("Rules", self._add_rules)
        self.rules_button.setToolTip("Planning rules for the selection, and for the project")
        buttons = [action_button(self.view.add_action), action_button(self.view.delete_action)]
        tools = tool_row(
            [self.filter, self.filter_column, self.count],
            [self.columns_button, self.rules_button, *buttons],
        )
        stack_under(self, tools, self.view)
        self._pause = QTimer(self, singleShot=True, interval=200)
        self._plan_pause = QTimer(self, singleShot=True, interval=150)
        self._connect()

    def _connect(self) -> None:
        document, view = self._document, self.view
        self._pause.timeout.connect(self._apply_filter)
        self.filter.textChanged.connect(self._filter_soon)
        self.filter.returnPressed.connect(self._select_matches)
        self.filter_column.activated.connect(self._apply_filter)
        self._columns.filter_requested.connect(self._filter_by)
        find = command(self, "Go to the filter", self.filter.setFocus, keys=["Ctrl+Shift+F"])
        find.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.addAction(find)

        document.opened.connect(self.filter.clear)
        self._plan_pause.timeout.connect(view.in_sight.request)
        document.shown_changed.connect(self._show_plan_soon)
        view.refreshed.connect(self._describe)
        view.rearranged.connect(self._mark_selection)
        view.menu_opening.connect(self._extend_menu)
        view.selectionModel().selectionChanged.connect(self._share_selection)
        view.verticalHeader().sectionDoubleClicked.connect(self._show_on_map)
        WhenInSight(view, self._follow_selection, document.selection.changed)

    def _show_plan_soon(self) -> None:
        if len(self._sheet.rows) > _SHORT_TABLE:
            self._plan_pause.start()
        else:
            self.view.in_sight.request()

    def _filter_soon(self) -> None:
        if self.filter.text() and len(self._sheet.rows) > _SHORT_TABLE:
            self._pause.start()
        else:
            self._apply_filter()

    def _apply_filter(self) -> None:
        self._pause.stop()
        self.view.cells.filter(self.filter.text(), self.filter_column.currentData())
        self._describe()

    def _filter_by(self, key: str) -> None:
        self.filter_column.setCurrentIndex(self.filter_column.findData(key))
        self._apply_filter()
        self.filter.setFocus()
        self.filter.selectAll()

    def _select_matches(self) -> None:
        self._apply_filter()
        if lines := self.view.cells.rowCount():
            self.view.select_lines([range(lines)])
            self._share_selection()
            self.view.setFocus()

    def _share_selection(self) -> None:
        # Until it has caught up with an edit, its lines may stand for rows that are gone.
        if not self._selecting and self.view.cells.rows is self._sheet.rows:
            self._selecting = True
            self._document.selection.select(**self._sheet.ids_of(self.view.selected_positions()))
            self._selecting = False
            self._describe()

    def _follow_selection(self) -> None:
        if not self._selecting:
            self.view.in_sight.catch_up()
            if self._mark_selection() and self.view.selected_lines():
                self.view.scrollTo(self.view.currentIndex())

    def _mark_selection(self) -> bool:
        """Select the document's selection here, and say whether that changed anything."""
        wanted = set(self._sheet.selected())
        if self._selecting or wanted == set(self.view.selected_positions()):
            return False
        self._selecting = True
        self.view.cells.put_first(())
        if len(runs := self._runs(wanted)) > _MOST_SCATTERED:
            self.view.cells.put_first(wanted)
            runs = self._runs(wanted)
        self.view.select_lines(runs)
        self._selecting = False
        self._describe()
        return True

    def _runs(self, wanted: set[int]) -> list[range]:
        """The stretches of lines that show these rows."""
        runs, line = [], 0
        for chosen, stretch in groupby(self.view.cells.positions, wanted.__contains__):
            start, line = line, line + len(list(stretch))
            if chosen:
                runs.append(range(start, line))
        return runs

    def _describe(self) -> None:
        cells = self.view.cells
        text = counted(len(cells.rows), self._sheet.noun)
        if len(cells.positions) < len(cells.rows):
            text = f"{len(cells.positions):,} of {text}"
        selected = len(self.view.selected_lines())
        self.count.setText(f"{text}, {selected:,} selected" if selected else text)
        hidden = len(cells.all_fields) - len(cells.fields)
        self.columns_button.setText(f"Columns ({hidden:,} hidden)" if hidden else "Columns")
        self._list_columns()

    def _list_columns(self) -> None:
        box = self.filter_column
        columns: list[tuple[str, str | None]] = [("in any column", None)]
        columns += [(f"in {field.label[:30]}", field.key) for field in self.view.cells.all_fields]
        if columns != [(box.itemText(item), box.itemData(item)) for item in range(box.count())]:
            key = box.currentData()
            box.clear()
            for text, data in columns:
                box.addItem(text, data)
            box.setCurrentIndex(max(0, box.findData(key)))

    def _extend_menu(self, menu: QMenu) -> None:
        if self.view.selected_lines():
            menu.addAction("Show on the &map", self._show_on_map)
            self._add_rules(menu)

    def _add_rules(self, menu: QMenu) -> None:
        add_rule_actions(menu, self._document)

    def _show_on_map(self) -> None:
        self._document.selection.reveal_requested.emit()


class TerminalsTable(NetworkTable):
    def __init__(self, document: Document) -> None:
        text = "No terminals yet. Click them onto the map, import a file, or paste rows here."
        super().__init__(TerminalSheet(document), text)


class SitesTable(NetworkTable):
    def __init__(self, document: Document) -> None:
        text = "No sites yet. Click them onto the map, import a file, or paste rows here."
        super().__init__(SiteSheet(document), text)


class HubsTable(NetworkTable):
    def __init__(self, document: Document) -> None:
        text = (
            "No hubs yet. A hub is where sites can join the core network. Click them onto the map "
            "with Add hub (H), import a file, or paste rows here."
        )
        super().__init__(HubSheet(document), text)


class QuotesTable(NetworkTable):
    def __init__(self, document: Document) -> None:
        text = (
            "No quotes yet. A quote replaces the tariff for one terminal and site, or bars the "
            "pair. Add one, import a file, or paste rows here."
        )
        super().__init__(QuoteSheet(document), text)
