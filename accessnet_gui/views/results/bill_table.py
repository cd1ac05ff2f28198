"""The bill of materials of the plan on the map, in total, by site or by service."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSizePolicy, QVBoxLayout

from accessnet_gui.core.costing.bill import BillLine, bill_by_site, bill_totals
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.plan_wording import WITHOUT_SITE, spent
from accessnet_gui.core.costing.services import has_services, service_totals
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rules import BACKUPS
from accessnet_gui.core.presentation.phrases import money
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.report_table import R, ReportColumn, ReportTable
from accessnet_gui.views.common.text import plain_label
from accessnet_gui.views.results.deferred_view import DeferredView
from accessnet_gui.views.results.service_list import service_columns
from accessnet_gui.views.results.wording import horizon

_IN_TOTAL, _BY_SITE, _SELECTED = _SCOPES = ("In total", "By site", "Selected sites")
_BY_SERVICE = "By service"


class BillTable(DeferredView):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._plan: Plan | None = None
        self._lines: list[BillLine] = []
        self._listed: Sequence[object] | None = None
        self.scope = QComboBox()
        self.scope.setAccessibleName("Scope of the bill")
        self.scope.addItems(_SCOPES)
        self.summary = plain_label()
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.table = ReportTable()
        self.table.setAccessibleName("Bill of materials")
        self.table.row_clicked.connect(self._select_site)
        self.table.row_activated.connect(self._select_site)
        top = QHBoxLayout()
        top.setSpacing(10)
        top.addWidget(self.scope)
        top.addWidget(self.summary, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 0)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self.table)
        for signal in (
            self.scope.currentIndexChanged,
            document.shown_changed,
            document.project_changed,
            document.selection.changed,
        ):
            signal.connect(self.refresh_soon)

    def refresh(self) -> None:
        shown = self._document.shown
        plan = shown.plan if shown else None
        if plan is not self._plan:
            self._plan, self._lines = plan, bill_by_site(plan) if plan else []
            self._listed = None
        project = plan.project if plan else self._document.project
        self._offer_services(has_services(project))
        scope, lines = self.scope.currentText(), self._lines
        if scope == _IN_TOTAL:
            lines = bill_totals(lines)
        elif scope == _SELECTED:
            lines = [line for line in lines if line.site in self._document.selection.sites]
        elif scope == _BY_SERVICE:
            lines = [line for line in lines if line.kind == "link"]
        if plan and scope == _BY_SERVICE:
            self._list(service_totals(plan), service_columns(project))
        else:
            self._list(lines, _columns(project, in_total=scope == _IN_TOTAL))
        self.table.setColumnHidden(0, scope == _IN_TOTAL)
        if plan is None:
            self.table.empty_text = "Solve the project to see what its plan buys and leases."
        elif scope == _SELECTED and plan.equipment:
            self.table.empty_text = "Select open sites on the map to see their part of the bill."
        else:
            self.table.empty_text = "This plan has nothing to list here."
        self.summary.setText(self._summary(plan, lines) if plan and lines else "")

    def _list(self, rows: Sequence[R], columns: Sequence[ReportColumn[R]]) -> None:
        # Listing the same rows again would lose the user's place in them.
        if rows != self._listed:
            self._listed = rows
            self.table.set_rows(rows, columns)

    def _offer_services(self, is_offered: bool) -> None:
        if is_offered and self.scope.count() == len(_SCOPES):
            self.scope.addItem(_BY_SERVICE)
        elif not is_offered:
            if self.scope.currentText() == _BY_SERVICE:
                self.scope.setCurrentText(_IN_TOTAL)
            self.scope.removeItem(len(_SCOPES))

    def _summary(self, plan: Plan, lines: list[BillLine]) -> str:
        currency = plan.project.currency
        parts = [
            f"One-off: {money(sum(line.one_off for line in lines), currency)}",
            f"Yearly: {money(sum(line.per_year for line in lines), currency)}",
        ]
        if self.scope.currentText() == _BY_SERVICE:
            parts.append(f"Links {horizon(plan.project)}: {money(plan.cost.links, currency)}")
        elif self.scope.currentText() != _SELECTED:
            parts.append(f"Total {horizon(plan.project)}: {spent(plan)}")
        if plan is not self._document.current_plan:
            parts.insert(0, "Out of date")
        return "  ·  ".join(parts)

    def _select_site(self, line: BillLine) -> None:
        if self.scope.currentText() == _BY_SITE and line.site in self._document.project.site_index:
            self._document.selection.select(sites=[line.site], reveal=True)


def _columns(project: Project, *, in_total: bool) -> list[ReportColumn[BillLine]]:
    def site(line: BillLine) -> str:
        if not line.site:
            return "" if in_total else WITHOUT_SITE
        return project.sites[project.site_index[line.site]].label

    def hub(line: BillLine) -> str | None:
        return project.hubs[project.hub_index[line.hub]].label if line.hub else None

    count = "{:,}".format
    role: ReportColumn[BillLine] = ReportColumn("Role", lambda line: line.role or None)
    return [
        ReportColumn("Site", site),
        ReportColumn("Kind", lambda line: line.kind.capitalize()),
        ReportColumn("Item", lambda line: line.item),
        *([role] if BACKUPS.is_used(project) else []),
        *([ReportColumn("Hub", hub)] if project.hubs and not in_total else []),
        ReportColumn("New", lambda line: line.bought, count, "To buy, open or lease"),
        ReportColumn("Reused", lambda line: line.reused, count, "Already installed: upkeep only"),
        ReportColumn(f"One-off ({project.currency})", lambda line: line.one_off, money),
        ReportColumn(f"Yearly ({project.currency})", lambda line: line.per_year, money),
    ]
