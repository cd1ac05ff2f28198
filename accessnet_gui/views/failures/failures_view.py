"""The single failures of the plan on the map, the worst first."""

from collections.abc import Set

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.core.whatif.failure_table import (
    describe_impact,
    describe_ranking,
    failure_columns,
)
from accessnet_gui.core.whatif.failures import Impact, analyse_failures, without_repeats
from accessnet_gui.core.whatif.protection import TWO_HUBS, Remedy, backups
from accessnet_gui.document.document import Document
from accessnet_gui.document.solving import Solving
from accessnet_gui.views.common.report_table import ReportColumn, ReportTable
from accessnet_gui.views.common.text import plain_label
from accessnet_gui.views.failures.protection_cost_dialog import ProtectionCostDialog
from accessnet_gui.views.inspector.protect_dialog import ProtectDialog
from accessnet_gui.views.results.deferred_view import DeferredView


class FailuresView(DeferredView):
    """The chosen failure follows the selection, and lasts only while the view is in sight."""

    chosen = Signal(object)
    """An `Impact` to show on the map, or None."""
    framing_requested = Signal()

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self._plan: Plan | None = None
        self._impacts: list[Impact] = []
        self._impact: Impact | None = None
        self.summary = plain_label(wrap=True)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.select = QPushButton("Select them")
        self.select.setToolTip("Select the terminals that this failure cuts off")
        self.select.clicked.connect(self._select_cut_off)
        self.protect = QPushButton()
        self.protect.clicked.connect(self._ask_backup_link)
        self.two_hubs = QPushButton("Two hubs a site…")
        self.two_hubs.clicked.connect(lambda: self._price(TWO_HUBS))
        # Or the rows would move under the pointer as the buttons come and go.
        self.summary.setMinimumHeight(self.protect.sizeHint().height())
        self.table = ReportTable()
        self.table.setAccessibleName("Failures")
        self.table.setSelectionMode(ReportTable.SelectionMode.SingleSelection)
        self.table.selection_changed.connect(self._follow_table)
        top = QHBoxLayout()
        top.setSpacing(6)
        top.addWidget(self.summary, 1)
        top.addWidget(self.two_hubs)
        top.addWidget(self.protect)
        top.addWidget(self.select)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 0)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self.table)
        document.selection.changed.connect(self._follow_selection)
        document.opened.connect(lambda: self._choose(None))
        for signal in (
            document.shown_changed,
            document.project_changed,
            solving.started,
            solving.finished,
        ):
            signal.connect(self.refresh_soon)

    def refresh(self) -> None:
        shown = self._document.shown
        plan = shown.plan if shown else None
        self.table.empty_text = (
            "" if plan else "Solve the project to see what each failure cuts off."
        )
        if plan is not self._plan:
            self._plan, self._impacts = plan, analyse_failures(plan) if plan else []
            columns = failure_columns(plan.project) if plan else []
            self.table.set_rows(
                without_repeats(self._impacts),
                [ReportColumn(c.title, c.value, c.number, c.help) for c in columns],
            )
        key = self._impact and self._impact.failure.key
        self._choose(next((each for each in self.table.rows if each.failure.key == key), None))

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # Minimising the window is not leaving.
            self._choose(None)

    def _choose(self, impact: Impact | None) -> None:
        self.table.select_where(lambda row: row is impact)
        if impact is not self._impact:
            self._impact = impact
            self.chosen.emit(impact)
        self._describe()

    def _describe(self) -> None:
        impact, plan = self._impact, self._plan
        text = ""
        if impact:
            text = f"This failure {describe_impact(impact)}."
            if both := len(impact.cut_off.terminals) - len(impact.unprotected()):
                text += f" Both links of {counted(both, 'terminal')} depend on this hub."
        elif plan:
            text = describe_ranking(self._impacts)
            if self._impacts and len(self._impacts[0].cut_off.terminals):
                text = "The worst come first. Click one to see it on the map and price a remedy."
        is_current = plan is self._document.current_plan
        self.summary.setText(text if is_current or not text else f"Out of date  ·  {text}")
        self._offer_remedies(is_current=is_current)

    def _offer_remedies(self, *, is_current: bool) -> None:
        impact = self._impact
        cut_off, count = (
            (len(impact.cut_off.terminals), len(impact.unprotected())) if impact else (0, 0)
        )
        obstacle = ""
        if self._solving.running:
            obstacle = "Wait for the solve to end, or stop it"
        elif not is_current:
            obstacle = "The plan is out of date: solve again first"
        offer = f"See what it costs to give {counted(count, 'terminal')} a backup"
        self.protect.setText(
            f"Protect the {count:,} {'cut off' if count == cut_off else 'with no backup'}…"
        )
        self.protect.setToolTip(obstacle or offer)
        self.protect.setEnabled(not obstacle)
        if len(self._document.project.hubs) < 2:
            obstacle = "Add a second hub first"
        self.two_hubs.setToolTip(
            obstacle or "See what it costs for every site to survive a hub's loss"
        )
        self.two_hubs.setEnabled(not obstacle)
        self.two_hubs.setVisible(
            bool(impact and impact.failure.kind == "hub" and impact.failure.sites)
        )
        self.protect.setVisible(count > 0)
        self.select.setVisible(cut_off > 0)

    def _follow_table(self) -> None:
        self._choose(next(iter(self.table.selected_rows()), None))
        if self._impact:
            sites, hubs = self._nodes(self._impact)
            self._document.selection.select(sites=sites, hubs=hubs)
            self.framing_requested.emit()

    def _follow_selection(self) -> None:
        """Selecting terminals alone, to inspect them, leaves the failure on the map."""
        selection, impact = self._document.selection, self._impact
        chosen = selection.sites, selection.hubs
        if not self.isVisible() or (selection.terminals and not any(chosen)):
            return
        if impact and self._nodes(impact) == chosen:
            return
        same = (row for row in self.table.rows if any(chosen) and self._nodes(row) == chosen)
        self._choose(next(same, None))
        if self._impact:
            self.table.scrollTo(self.table.currentIndex())

    def _nodes(self, impact: Impact) -> tuple[Set[str], Set[str]]:
        """The sites or the hub that stand for it: those that remain, if the plan is out of date."""
        project, failure = self._document.project, impact.failure
        sites = () if failure.hubs else failure.sites
        return project.site_index.keys() & sites, project.hub_index.keys() & failure.hubs

    def _select_cut_off(self) -> None:
        if impact := self._impact:
            remaining = self._document.project.terminal_index.keys() & impact.ids(impact.cut_off)
            self._document.selection.select(terminals=remaining, reveal=True)

    def _ask_backup_link(self) -> None:
        if self._impact:
            ids = self._impact.unprotected()
            ProtectDialog(self._document, ids, self, lambda k: self._price(backups(ids, k))).open()

    def _price(self, remedy: Remedy) -> None:
        impact, present = self._impact, self._document.shown
        if impact and present and self._plan is self._document.current_plan:
            ProtectionCostDialog(self._document, present, impact, remedy, self).open()
