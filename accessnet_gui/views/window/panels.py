"""The views, where each stands in the window, and how one leads to another."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QFrame, QSplitter, QTabWidget, QVBoxLayout, QWidget

from accessnet_gui.core.model.project import Project
from accessnet_gui.core.whatif.failures import plans_for_failure
from accessnet_gui.document.document import Document
from accessnet_gui.document.solving import Solving
from accessnet_gui.views.catalogue.catalogue_panel import CataloguePanel
from accessnet_gui.views.common.tabs import show_tab
from accessnet_gui.views.failures.failures_view import FailuresView
from accessnet_gui.views.inspector.inspector import Inspector
from accessnet_gui.views.map.map_panel import MapPanel
from accessnet_gui.views.results.bill_table import BillTable
from accessnet_gui.views.results.compare_panel import ComparePanel
from accessnet_gui.views.results.plan_panel import PlanPanel
from accessnet_gui.views.results.problems_list import ProblemsList
from accessnet_gui.views.results.rack_section import RackSection
from accessnet_gui.views.results.scenario_list import ScenarioList
from accessnet_gui.views.tables.network_tables import (
    HubsTable,
    QuotesTable,
    SitesTable,
    TerminalsTable,
)
from accessnet_gui.views.whatif.hand_editing import HandEditing
from accessnet_gui.views.whatif.what_if_panel import WhatIfPanel
from accessnet_gui.views.whatif.why_section import WhySection
from accessnet_gui.views.window.tab_order import tab_stops

_LEAST_SIDE_WIDTH = 310
_LEAST_TABLES_HEIGHT = 185


class Panels(QSplitter):
    """The pages on the left, the plan and the selection on the right, the tables under the map."""

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__(childrenCollapsible=False)
        self.map = MapPanel(document)
        self.compare = ComparePanel(document, solving)
        self.catalogue = CataloguePanel(document)
        self.what_if = WhatIfPanel(document)
        self.terminals = TerminalsTable(document)
        self.sites = SitesTable(document)
        self.hubs = HubsTable(document)
        self.quotes = QuotesTable(document)
        self.bill = BillTable(document)
        self.scenarios = ScenarioList(document)
        self.problems = ProblemsList(document)
        self.failures = FailuresView(document, solving)
        self.plan = PlanPanel(document, solving)
        self.inspector = Inspector(document)
        self.inspector.add_section(RackSection(document))
        self.inspector.add_section(WhySection(document))
        self._lay_out()

        hand_editing = HandEditing(document, self)
        self.map.set_link_dropper(hand_editing)
        self.map.site_menu_opening.connect(hand_editing.add_site_actions)
        self.problems.count_changed.connect(self._count_problems)
        checks = self.problems.problems
        checks.changed.connect(lambda: self.map.show_findings(checks.findings))
        for view in (self.map, self.plan):
            view.problems_requested.connect(lambda: self.go_to(self.problems))
        self.problems.link_requested.connect(self._show_link)
        self.scenarios.compare_requested.connect(self._compare_scenario)
        self.failures.chosen.connect(self.map.viewport.show_failure)
        self.failures.framing_requested.connect(self.map.frame_failure)
        document.opened.connect(lambda: self._show_tab(self.failures, visible=False))
        document.project_changed.connect(lambda: self._offer_failures(document.project))
        self._show_tab(self.failures, visible=False)
        document.opened.connect(lambda: self._show_tab(self.hubs, visible=False))
        document.project_changed.connect(lambda: self._offer_hubs(document.project))
        self._offer_hubs(document.project)
        self.map.attention_needed.connect(self.show_map)
        self.compare.map_requested.connect(self.show_map)
        document.opened.connect(self.show_map)
        solving.started.connect(self.map.expect_plan)
        document.project_changed.connect(lambda: self.compare.maps.colour_like(document.project))

    @property
    def splitters(self) -> dict[str, QSplitter]:
        return {"side": self, "tables": self._map_page}

    def reveal(self, view: QWidget) -> None:
        """Bring a page or a table to the front."""
        if self.tables.indexOf(view) < 0:
            self.pages.setCurrentWidget(view)
        else:
            self.show_map()
            self._show_tab(view)
            self.tables.setCurrentWidget(view)
            self.tables.show()

    def go_to(self, view: QWidget) -> None:
        """Reveal a view, and give the keyboard to its table, or else to its first control."""
        self.reveal(view)
        stops = [] if view.focusProxy() else tab_stops(view)
        tables = [stop for stop in stops if isinstance(stop, QAbstractItemView)]
        (*tables, *stops, view)[0].setFocus(Qt.FocusReason.ShortcutFocusReason)

    def show_map(self) -> None:
        self.pages.setCurrentWidget(self._map_page)

    def share_as_usual(self) -> None:
        self.side.show()
        self.tables.show()
        # What does not stretch keeps its size, and the other takes the rest.
        self.setSizes([1, max(_LEAST_SIDE_WIDTH, self.window().width() // 5)])
        self._map_page.setSizes([1, max(_LEAST_TABLES_HEIGHT, self.window().height() * 2 // 9)])

    def _lay_out(self) -> None:
        self.tables = _tabs(
            {
                "Terminals": self.terminals,
                "Sites": self.sites,
                "Hubs": self.hubs,
                "Quotes": self.quotes,
                "Bill of materials": self.bill,
                "Scenarios": self.scenarios,
                "Problems": self.problems,
                "Failures": self.failures,
            }
        )
        self._map_page = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._map_page.addWidget(self.map)
        self._map_page.addWidget(self.tables)
        self._map_page.setFocusProxy(self.map)
        self.pages = _tabs(
            {
                "Map": self._map_page,
                "Compare": self.compare,
                "Catalogue": self.catalogue,
                "What-if": self.what_if,
            }
        )
        self.side = QWidget()
        column = QVBoxLayout(self.side)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.plan)
        rule = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken)
        column.addWidget(rule)
        column.addWidget(self.inspector, 1)
        self.addWidget(self.pages)
        self.addWidget(self.side)
        for splitter in self.splitters.values():
            splitter.setStretchFactor(0, 1)

    def _count_problems(self, count: int) -> None:
        title = f"Problems ({count:,})" if count else "Problems"
        self.tables.setTabText(self.tables.indexOf(self.problems), title)

    def _show_tab(self, view: QWidget, *, visible: bool = True) -> None:
        show_tab(self.tables, self.tables.indexOf(view), visible=visible)

    def _offer_failures(self, project: Project) -> None:
        if plans_for_failure(project):
            self._show_tab(self.failures)

    def _offer_hubs(self, project: Project) -> None:
        """An emptied table stays while it is in front, ready for a paste."""
        in_front = self.tables.currentWidget() is self.hubs
        self._show_tab(self.hubs, visible=bool(project.hubs) or in_front)

    def _show_link(self, link_id: str) -> None:
        self.reveal(self.catalogue)
        self.catalogue.show_model("links", link_id)

    def _compare_scenario(self, name: str) -> None:
        self.reveal(self.compare)
        self.compare.compare_scenario(name)


def _tabs(views: dict[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget(documentMode=True)
    for title, view in views.items():
        tabs.addTab(view, title)
    return tabs
