"""The PDF report: a first page that stands alone, then the detail behind it."""

from dataclasses import replace
from datetime import date

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QPainter, QPdfWriter

from accessnet_gui import __version__
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.files.exporting.assumption_tables import assumption_facts, catalogue_tables
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.files.exporting.cost_tables import bill_table, comparison_table, cost_table
from accessnet_gui.core.files.exporting.handover import Handover
from accessnet_gui.core.files.exporting.inert_text import one_line
from accessnet_gui.core.files.exporting.network_tables import sites_in_order, sites_table
from accessnet_gui.core.phrases import day
from accessnet_gui.core.solvers.methods import origin_of
from accessnet_gui.views.exporting import report_wording as wording
from accessnet_gui.views.exporting.ink import ACCENT, FAINT, Type
from accessnet_gui.views.exporting.map_drawing import draw_map
from accessnet_gui.views.exporting.map_key import KEY_HEIGHT
from accessnet_gui.views.exporting.page_figures import add_cost_bars, add_headlines
from accessnet_gui.views.exporting.page_table import add_facts, add_table
from accessnet_gui.views.exporting.pages import NOTE, Pages, set_up_paper
from accessnet_gui.views.results.wording import horizon, method_title, shortened

_TITLE, _SUBTITLE = Type(26, ACCENT, bold=True), Type(12, FAINT)
_COSTS_HEIGHT = 165
"""What the first page keeps free under the map."""


def encode_report(handover: Handover, stop: Stop = None) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    set_up_paper(writer)
    writer.setTitle(one_line(handover.project.name))
    writer.setCreator(f"AccessNet {__version__}")
    with QPainter(writer) as painter:
        pages = Pages(writer, painter, f"Planned with AccessNet · {handover.project.name}")
        _add_first_page(pages, handover, stop)
        _add_comparison(pages, handover)
        if handover.plan.equipment:
            _add_bill(pages, handover)
            _add_sites(pages, handover, stop)
        _add_assumptions(pages, handover)
    return bytes(buffer.data().data())


def _add_first_page(pages: Pages, handover: Handover, stop: Stop) -> None:
    pages.add_text(handover.project.name, _TITLE, after=0, most=2)
    pages.add_text(f"Access network plan · {day(date.today())}", _SUBTITLE, after=14)
    add_headlines(pages, wording.headlines(handover))
    pages.add_text(wording.overview(handover))
    scene = Scene(handover.project, handover.plan)
    area = pages.take(int(pages.room - KEY_HEIGHT - _COSTS_HEIGHT))
    draw_map(pages.painter, area, scene, stop)
    pages.skip(KEY_HEIGHT)
    pages.add_heading(f"Costs {horizon(handover.project)}", room_below=0)
    add_table(pages, cost_table(handover))


def _add_comparison(pages: Pages, handover: Handover) -> None:
    pages.add_heading("Comparison", room_below=250)
    pages.add_text(wording.comparison_text(handover))
    costs = [
        ("This plan" if r is handover.result else origin_of(r.method).full_name, r.plan.cost)
        for r in handover.results
        if r.plan
    ]
    add_cost_bars(pages, costs)
    parts = handover.plan.cost.by_part()
    add_table(pages, comparison_table(handover).only("method", "open_sites", *parts, "total"))
    pages.add_text(wording.method_text(handover), NOTE, after=4)
    for other in handover.others:
        if remark := other.reason or other.note:
            pages.add_text(f"{method_title(other.method)}: {remark}", NOTE, after=4, most=4)


def _add_bill(pages: Pages, handover: Handover) -> None:
    pages.add_heading("Bill of materials")
    pages.add_text(
        "New items are bought, opened or leased. Reused ones are already installed, and cost "
        f"their upkeep only. Totals are {horizon(handover.project)}."
    )
    add_table(pages, bill_table(handover))


def _add_sites(pages: Pages, handover: Handover, stop: Stop) -> None:
    equipment = ["routers_to_buy", "cards_to_buy"]
    if any(line.reused for line in handover.bill):
        equipment += ["routers_reused", "cards_reused"]
    amounts = "total_one_off", "total_per_year"
    table = sites_table(handover).only("name", "terminals", *equipment, *amounts)
    open_sites = sites_in_order(handover)[: len(handover.plan.equipment)]
    rows = [
        (f"{shortened(site.name, 100)} ({site.id})" if site.label != site.id else site.id, *row[1:])
        for site, row in zip(open_sites, table.rows, strict=False)
    ]
    columns = [table.columns[0]._replace(title="Site"), *table.columns[1:]]
    pages.add_heading("Equipment by site")
    pages.add_text("A site's amounts cover its opening, its equipment and its terminals' links.")
    add_table(pages, replace(table, columns=columns, rows=rows), stop)


def _add_assumptions(pages: Pages, handover: Handover) -> None:
    pages.add_heading("Assumptions")
    add_facts(pages, assumption_facts(handover.project))
    for table in catalogue_tables(handover.project):
        if table.rows:
            pages.add_subheading(table.title)
            add_table(pages, table)
