"""The Catalogue tab: all that can be leased or bought."""

from functools import cached_property

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabBar, QWidget

from accessnet_gui.core.model.catalogue_edits import NOUNS, CatalogueTable
from accessnet_gui.document.document import Document
from accessnet_gui.views.catalogue.catalogue_files import CatalogueFiles
from accessnet_gui.views.catalogue.catalogue_sheets import (
    CardSheet,
    LinkSheet,
    RouterSheet,
    UplinkSheet,
)
from accessnet_gui.views.catalogue.fit_grid import FitGrid
from accessnet_gui.views.catalogue.model_table import ModelTable
from accessnet_gui.views.catalogue.project_settings_dialog import ProjectSettingsDialog
from accessnet_gui.views.catalogue.tariff_editor import TariffEditor
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.tabs import show_tab
from accessnet_gui.views.common.text import heading, hint
from accessnet_gui.views.tables.tool_row import action_button, menu_button, stack_under, tool_row

_CARDS = (
    "A link takes one port, on a card with its port type. Several cards may offer the same port "
    "type: each plan buys the cheapest mix."
)
_ROUTERS = "A router holds a card in each slot, as long as their loads fit its throughput."
_UPLINKS = "Each open site leases the cheapest mix of these that takes its traffic to a hub."
_UPLINKS_TAB = 3
_GRID = (
    "Click a cell, or select several and press Space. A shaded card is too much for the router's "
    "throughput, even where it fits."
)


class CataloguePanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.files = CatalogueFiles(document, self)
        self.tariffs = TariffEditor(LinkSheet(document))
        self.cards = ModelTable(CardSheet(document), _CARDS)
        self.routers = ModelTable(RouterSheet(document), _ROUTERS)
        self.fit_grid = FitGrid(document)

        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setAccessibleName("Parts of the catalogue")
        self._pages = pages = QStackedWidget()
        for title, page in (
            ("Links and tariffs", self.tariffs),
            ("Cards", self.cards),
            ("Routers", self._router_page()),
        ):
            self.tabs.addTab(title)
            pages.addWidget(page)
        self.tabs.addTab("Uplinks")
        self.tabs.currentChanged.connect(self._turn_page)
        document.project_changed.connect(self._offer_uplinks)
        self._offer_uplinks()

        self.load_button = menu_button("Load catalogue", self.files.fill_load_menu)
        self.load_button.setIcon(icon("open"))
        save = QAction(icon("save"), "Save catalogue…", self)
        save.triggered.connect(self.files.ask_to_save)
        settings = QAction(icon("settings"), "Project settings…", self)
        settings.setToolTip(
            "Currency, horizon, discount rate, route factor, budget, cap on sites and backhaul"
        )
        settings.triggered.connect(self._open_settings)
        self.save_button, self.settings_button = action_button(save), action_button(settings)
        tools = tool_row([self.tabs], [self.load_button, self.save_button, self.settings_button])
        stack_under(self, tools, pages)

    @cached_property
    def uplinks(self) -> TariffEditor:
        """Made when first shown, as most projects have none."""
        editor = TariffEditor(UplinkSheet(self._document), _UPLINKS)
        self._pages.addWidget(editor)
        return editor

    def show_model(self, table: CatalogueTable, model: str) -> None:
        """Go to a link type, a card, a router or an uplink type."""
        tables = {"links": self.tariffs.links, "cards": self.cards, "routers": self.routers}
        self.tabs.setCurrentIndex(list(NOUNS).index(table))
        view = (self.uplinks.links if table == "uplinks" else tables[table]).view
        view.in_sight.catch_up()
        lines = range(view.cells.rowCount())
        view.select_lines([range(n, n + 1) for n in lines if view.cells.row_on(n).id == model])
        view.scrollTo(view.currentIndex())

    def _turn_page(self, tab: int) -> None:
        if tab == _UPLINKS_TAB:
            self._pages.setCurrentWidget(self.uplinks)
        else:
            self._pages.setCurrentIndex(tab)

    def _offer_uplinks(self) -> None:
        project = self._document.project
        show_tab(self.tabs, _UPLINKS_TAB, visible=bool(project.hubs or project.uplinks))

    def _router_page(self) -> QWidget:
        title = heading("Cards that fit each router")
        page = QSplitter(childrenCollapsible=False)
        page.addWidget(self.routers)
        page.addWidget(stack_under(QWidget(), tool_row([title], []), self.fit_grid, hint(_GRID)))
        page.setSizes([1000, 1000])
        return page

    def _open_settings(self) -> None:
        ProjectSettingsDialog(self._document, self).open()
