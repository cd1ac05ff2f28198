"""A sweep's figures: a row a point, a row a site, and a row a terminal."""

import math
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QVBoxLayout

from accessnet_gui.core.costing.plan import cost_parts
from accessnet_gui.core.model.rows import Site
from accessnet_gui.core.presentation.phrases import money, percent, weight, weight_at_most
from accessnet_gui.core.whatif.coverage import coverages
from accessnet_gui.core.whatif.sweep import SweepPoint, site_shares
from accessnet_gui.core.whatif.sweep_variables import (
    VARIABLES,
    Variable,
    describe_values,
    value_text,
)
from accessnet_gui.views.common.report_table import ReportColumn, ReportTable
from accessnet_gui.views.results.deferred_view import DeferredView
from accessnet_gui.views.whatif.sweep_run import SweepRun

_WEIGHT_COLUMNS: tuple[ReportColumn[SweepPoint], ...] = (
    ReportColumn("Weight", lambda p: p.weight, weight, help="Of the terminals that are served"),
    ReportColumn("At most", lambda p: p.weight_bound, weight_at_most, help="No plan serves more"),
    ReportColumn("Served", lambda p: int(p.plan.served.sum()) if p.plan else None, "{:,}".format),
)


class _SweepTable(DeferredView):
    def __init__(self, run: SweepRun, name: str) -> None:
        super().__init__()
        self._run = run
        self.table = ReportTable(empty_text="Nothing has been solved yet.")
        self.table.setAccessibleName(name)
        self.table.horizontalHeader().setStretchLastSection(True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        run.points_changed.connect(self.refresh_soon)


class PointsTable(_SweepTable):
    def __init__(self, run: SweepRun) -> None:
        super().__init__(run, "The sweep's points")
        self.table.selection_changed.connect(self._choose)
        run.choice_changed.connect(self._select_chosen)

    def refresh(self) -> None:
        run = self._run
        currency = run.project.currency if run.project else ""
        parts = cost_parts(run.project) if run.project else cost_parts()
        saving: ReportColumn[SweepPoint] = ReportColumn(
            "Saving", lambda p: p.standing.saving, money, help="Over standard practice"
        )
        columns: list[ReportColumn[SweepPoint]] = [
            *(_value_column(VARIABLES[axis.name], currency) for axis in run.axes),
            *(_WEIGHT_COLUMNS if run.by_weight else ()),
            ReportColumn(f"Total ({currency})", lambda p: p.total, money),
            ReportColumn("Open sites", lambda p: p.open_sites, "{:,}".format),
            *(() if run.by_weight else (saving,)),
            *(ReportColumn(part.capitalize(), _part(part), money) for part in parts),
            ReportColumn("Plan", verdict, tip=verdict),
        ]
        self.table.set_rows(list(run.points), columns)
        self._select_chosen()

    def _choose(self) -> None:
        if len(rows := self.table.selected_rows()) == 1:
            self._run.choose(rows[0])

    def _select_chosen(self) -> None:
        if self.table.selected_rows() != [self._run.chosen]:
            self.table.select_where(lambda point: point is self._run.chosen)


class SiteShare(NamedTuple):
    site: Site
    share: float


class SharesTable(_SweepTable):
    def __init__(self, run: SweepRun) -> None:
        super().__init__(run, "How often each site is opened")

    def refresh(self) -> None:
        project, shares = self._run.project, site_shares(self._run.points)
        plans = sum(point.plan is not None for point in self._run.points)
        columns: list[ReportColumn[SiteShare]] = [
            ReportColumn("Site", lambda row: row.site.label),
            ReportColumn("Id", lambda row: row.site.id),
            ReportColumn("Share of plans", lambda row: row.share, percent),
            ReportColumn("Open in", lambda row: f"{round(row.share * plans):,} of {plans:,}"),
        ]
        sites = {site.id: site for site in project.sites} if project else {}
        self.table.set_rows([SiteShare(sites[s], share) for s, share in shares.items()], columns)


class LeastBudgetsTable(_SweepTable):
    """Its rows are the terminals' positions. Of a grid, it shows the series that the charts do."""

    def __init__(self, run: SweepRun) -> None:
        super().__init__(run, "The least budget that serves each terminal")
        run.choice_changed.connect(self.refresh_soon)

    def refresh(self) -> None:
        run = self._run
        found = coverages(run.series(run.held))
        if run.project is None or not found:
            self.table.set_rows([], [])
            return
        terminals, currency = run.project.terminals, run.project.currency
        least, dropped = (
            [None if math.isnan(budget) else budget for budget in column.tolist()]
            for column in (found[0].least, found[0].dropped)
        )
        columns: list[ReportColumn[int]] = [
            ReportColumn("Terminal", lambda at: terminals[at].label),
            ReportColumn("Id", lambda at: terminals[at].id),
            ReportColumn("Weight", lambda at: terminals[at].weight, weight),
            ReportColumn(
                f"Least budget ({currency})",
                least.__getitem__,
                value_text,
                help=f"The least of the sweep's that serves it. {describe_values(run.held)}",
                instead=lambda _: "none of these",
            ),
            ReportColumn(
                "Unserved again at",
                dropped.__getitem__,
                value_text,
                help="A larger budget may serve more weight by choosing other terminals",
            ),
        ]
        order = sorted(range(len(least)), key=lambda at: (least[at] is None, least[at] or 0.0))
        self.table.set_rows(order, columns)


def verdict(point: SweepPoint) -> str:
    result = point.result
    return f"{result.verdict.capitalize()}. {result.reason or result.note}".rstrip()


def _value_column(variable: Variable, currency: str) -> ReportColumn[SweepPoint]:
    heading = variable.heading(currency)
    return ReportColumn(heading, lambda p: variable.shown(p.values[variable.name]), value_text)


def _part(part: str) -> Callable[[SweepPoint], float | None]:
    return lambda point: point.plan.cost.by_part()[part] if point.plan else None
