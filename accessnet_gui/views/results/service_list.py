"""A plan's terminals and the cost of their links by service, in the plan panel and the bill."""

from collections.abc import Iterable
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.plan_wording import is_weighted
from accessnet_gui.core.costing.services import ServiceTotal, has_services, service_totals
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rules import BACKUPS
from accessnet_gui.core.presentation.phrases import money, weight
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.report_table import ReportColumn
from accessnet_gui.views.results.wording import shortened

_MOST_LISTED = 6
_LONGEST_NAME = 18


def service_columns(project: Project, *, brief: bool = False) -> list[ReportColumn[ServiceTotal]]:
    count, currency = "{:,}".format, project.currency
    columns: list[ReportColumn[ServiceTotal]] = [
        ReportColumn("Service", lambda service: service.link.id),
        ReportColumn("Terminals", lambda service: service.terminals, count, "As their main link"),
    ]
    if BACKUPS.is_used(project):
        columns.append(ReportColumn("Backups", lambda service: service.backups, count))
    if brief:
        return [*columns, ReportColumn("Cost", lambda service: service.cost, money)]
    if is_weighted(project):
        columns.append(ReportColumn("Weight", lambda service: service.weight, weight))
    return [
        *columns,
        ReportColumn(f"One-off ({currency})", lambda service: service.one_off, money),
        ReportColumn(f"Yearly ({currency})", lambda service: service.per_year, money),
        ReportColumn(f"Total ({currency})", lambda service: service.cost, money),
    ]


class ServiceList(QLabel):
    """In sight once the project has a choice of services or backups, unless a selection needs
    its room."""

    def __init__(self, document: Document) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText)
        self._document = document
        self._plan: Plan | None = None
        self.setAccessibleName("Links by service")
        self.setToolTip("The links of each type that the plan gives, and their cost")
        small = self.font()
        small.setPointSizeF(0.9 * small.pointSizeF())
        self.setFont(small)
        for signal in (
            document.shown_changed,
            document.project_changed,
            document.selection.changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        shown, selection = self._document.shown, self._document.selection
        plan = shown.plan if shown else None
        if plan is not self._plan:
            self._plan = plan
            self.setText(_table(plan) if plan and plan.links and has_services(plan.project) else "")
        self.setVisible(bool(self.text()) and not selection.size)


def _table(plan: Plan) -> str:
    def row(cells: Iterable[str], tag: str = "td") -> str:
        name, *figures = (escape(shortened(cell, _LONGEST_NAME)) for cell in cells)
        rest = "".join(f'<{tag} align="right">{figure}</{tag}>' for figure in figures)
        return f'<tr><{tag} align="left">{name}</{tag}>{rest}</tr>'

    columns = service_columns(plan.project, brief=True)
    services = sorted(service_totals(plan), key=lambda service: -service.cost)
    count = len(services) if len(services) <= _MOST_LISTED else _MOST_LISTED - 1
    rows = [row((column.title for column in columns), "th")]
    rows += [row(column.text(service) for column in columns) for service in services[:count]]
    if rest := services[count:]:
        others = ServiceTotal(rest[0].link, *map(sum, zip(*(s[1:] for s in rest), strict=True)))
        rows.append(row((f"{len(rest)} others", *(column.text(others) for column in columns[1:]))))
    return f'<table width="100%" cellspacing="0">{"".join(rows)}</table>'
