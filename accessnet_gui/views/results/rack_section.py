"""The inspector's section for one site: its routers and backhaul, and how full they are."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import cycle

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.usage import CardRun, SiteUsage, Use, site_usage
from accessnet_gui.core.model.rows import Site
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS
from accessnet_gui.core.presentation.phrases import counted, rate
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.text import heading, hint, plain_label
from accessnet_gui.views.results.meter import Meter
from accessnet_gui.views.results.rack_drawing import RouterDrawing, describe_runs
from accessnet_gui.views.results.traffic_meters import traffic_parts
from accessnet_gui.views.results.wording import keyed, links_at

_MOST_DRAWN = 12


class RackSection(QWidget):
    """In sight while exactly one site is selected and the plan on the map knows it."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._drawn: tuple[Plan, str] | None = None
        self.title = heading()
        self._body = QWidget()
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(4)
        self._layout.addWidget(self.title)
        self._layout.addWidget(self._body)
        self.hide()
        for signal in (document.selection.changed, document.shown_changed):
            signal.connect(self._refresh)
        document.project_changed.connect(self._refresh)

    def _refresh(self) -> None:
        document = self._document
        plan, sites = document.shown.plan if document.shown else None, document.selection.sites
        site_id = next(iter(sites)) if len(sites) == 1 else None
        if plan is None or site_id is None or site_id not in plan.project.site_index:
            self.hide()
            return
        self.title.setText(f"Equipment{'' if document.current_plan else ' (out of date)'}")
        if self._drawn != (plan, site_id):
            self._drawn = plan, site_id
            self._replace_body(_parts(plan, site_id))
        self.show()

    def _replace_body(self, parts: Iterator[QWidget]) -> None:
        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(5)
        for part in parts:
            layout.addWidget(part)
        self._layout.removeWidget(self._body)
        self._body.hide()
        self._body.deleteLater()
        self._body = body
        self._layout.addWidget(body)
        body.show()


def _parts(plan: Plan, site_id: str) -> Iterator[QWidget]:
    if not plan.equipment.get(site_id):
        state = "open, but needs no routers" if site_id in plan.equipment else "closed"
        yield hint(f"In this plan the site is {state}.")
        return
    project, usage = plan.project, site_usage(plan, site_id)
    colours = dict(zip(project.card_by_id, cycle(CATEGORY_COLOURS), strict=False))
    routers = counted(usage.routers.total(), "router")
    yield hint(f"{routers} for {links_at(usage.terminals, usage.backups)}")
    groups = list(usage.routers.items())
    for router, count in groups[:_MOST_DRAWN]:
        yield RouterDrawing(router, count, colours)
    if rest := sum(count for _, count in groups[_MOST_DRAWN:]):
        yield hint(f"And {counted(rest, 'more router')}: see the bill of materials.")
    yield _legend(usage, colours)
    yield _meters(usage, project.sites[project.site_index[site_id]])
    yield from traffic_parts(plan, site_id)


def _legend(usage: SiteUsage, colours: Mapping[str, str]) -> QLabel:
    counts: Counter[tuple[str, bool]] = Counter()
    for router, count in usage.routers.items():
        for run in router.runs:
            counts[run.model, run.reused] += count * run.cards
    runs = [CardRun(model, cards, reused) for (model, reused), cards in counts.items()]
    keys = [
        keyed(colours[run.model], text, "▩" if run.reused else "■")
        for run, text in zip(runs, describe_runs(runs), strict=True)
    ]
    return QLabel("&nbsp;&nbsp; ".join(keys), wordWrap=True, textFormat=Qt.TextFormat.RichText)


def _meters(usage: SiteUsage, site: Site) -> QWidget:
    count = "{:,}".format
    rows: list[tuple[str, Use, Callable[[float], str]]] = [
        *((f"{port} ports", use, count) for port, use in usage.ports.items()),
        ("Slots", usage.slots, count),
        ("Throughput", usage.mbps, rate),
    ]
    if site.max_routers is not None:
        rows.append(("Router limit", Use(usage.routers.total(), site.max_routers), count))
    if site.max_mbps is not None:
        rows.append(("Throughput limit", Use(usage.mbps.used, site.max_mbps), rate))
    meters = QWidget()
    grid = QGridLayout(meters)
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setVerticalSpacing(2)
    grid.setColumnStretch(1, 1)
    for row, (title, use, words) in enumerate(rows):
        grid.addWidget(plain_label(title, wrap=len(title) > 16), row, 0)
        grid.addWidget(Meter(use, f"{words(use.used)} of {words(use.available)}"), row, 1)
    return meters
