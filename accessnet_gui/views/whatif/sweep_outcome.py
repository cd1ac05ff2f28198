"""A sweep's charts and tables, beside its map."""

from PySide6.QtWidgets import QSplitter, QTabWidget

from accessnet_gui.document.document import Document
from accessnet_gui.views.common.tabs import show_tab
from accessnet_gui.views.whatif.sweep_charts import SweepCharts
from accessnet_gui.views.whatif.sweep_map import SweepMap
from accessnet_gui.views.whatif.sweep_run import SweepRun
from accessnet_gui.views.whatif.sweep_tables import LeastBudgetsTable, PointsTable, SharesTable


class SweepOutcome(QSplitter):
    def __init__(self, document: Document, run: SweepRun) -> None:
        super().__init__(childrenCollapsible=False)
        self.charts = SweepCharts(run)
        self.points = PointsTable(run)
        self.shares = SharesTable(run)
        self.budgets = LeastBudgetsTable(run)
        self.map = SweepMap(document, run)
        self.tabs = QTabWidget(tabPosition=QTabWidget.TabPosition.South, documentMode=True)
        self.tabs.addTab(self.charts, "Charts")
        self.tabs.addTab(self.points, "Figures")
        self.tabs.addTab(self.shares, "Sites opened")
        place = self.tabs.addTab(self.budgets, "Least budgets")
        run.points_changed.connect(lambda: show_tab(self.tabs, place, visible=run.varies_budget))
        self.addWidget(self.tabs)
        self.addWidget(self.map)
        self.setSizes([6000, 4000])
