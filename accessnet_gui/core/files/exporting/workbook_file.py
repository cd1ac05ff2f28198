"""A plan as an XLSX workbook."""

from collections.abc import Iterator
from io import BytesIO
from typing import Any

import xlsxwriter

from accessnet_gui.core.costing.plan import COST_PARTS
from accessnet_gui.core.costing.services import has_services
from accessnet_gui.core.files.exporting.assumption_tables import assumption_facts, catalogue_tables
from accessnet_gui.core.files.exporting.backhaul_tables import hubs_table, uplinks_table
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.files.exporting.cost_tables import (
    bill_by_site_table,
    bill_table,
    comparison_table,
    cost_table,
    services_table,
    summary_facts,
)
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.failures_table import failures_table
from accessnet_gui.core.files.exporting.inert_text import one_line
from accessnet_gui.core.files.exporting.network_tables import (
    links_table,
    routers_table,
    sites_table,
    terminals_table,
    unserved_table,
)
from accessnet_gui.core.files.exporting.table import ExportTable
from accessnet_gui.core.files.exporting.worksheet import Worksheet
from accessnet_gui.core.presentation.palette import COST_COLOURS
from accessnet_gui.core.whatif.failures import analyse_failures, plans_for_failure


def encode_workbook(export_data: ExportData, stop: Stop = None) -> bytes:
    content = BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"title": one_line(export_data.project.name)})
    _add_summary(Worksheet(book, "Summary", stop), export_data)
    _add_comparison(book, comparison_table(export_data), stop)
    for table in _tables(export_data):
        Worksheet(book, table.title, stop).add_table(table, filtered=True)
    if plans_for_failure(export_data.project):
        table = failures_table(export_data.project, analyse_failures(export_data.plan))
        Worksheet(book, table.title, stop).add_table(table, filtered=True)
    _add_assumptions(Worksheet(book, "Assumptions", stop), export_data)
    book.close()  # Not by `with`, which would finish writing a cancelled workbook.
    return content.getvalue()


def _tables(export_data: ExportData) -> Iterator[ExportTable]:
    yield sites_table(export_data, with_siteless=True)
    yield from (table(export_data) for table in (bill_table, bill_by_site_table, routers_table))
    yield links_table(export_data, with_unserved=True)
    if export_data.project.hubs:
        yield from (uplinks_table(export_data.plan), hubs_table(export_data.plan))
    if has_services(export_data.project) or export_data.project.budget is not None:
        yield terminals_table(export_data, with_positions=True)
    if export_data.plan.unserved:
        yield unserved_table(export_data)


def _add_summary(sheet: Worksheet, export_data: ExportData) -> None:
    sheet.add_heading(export_data.project.name, size=16)
    sheet.add_facts(summary_facts(export_data))
    tables = [cost_table(export_data)]
    if has_services(export_data.project):
        tables.append(services_table(export_data))
    for table in tables:
        sheet.add_heading(table.title)
        sheet.add_table(table)


def _add_comparison(book: Any, table: ExportTable, stop: Stop) -> None:
    sheet = Worksheet(book, table.title, stop)
    sheet.add_table(table)
    keys, last = [column.key for column in table.columns], len(table.rows)
    chart = book.add_chart({"type": "bar", "subtype": "stacked"})
    for part in filter(keys.__contains__, COST_PARTS):
        at = keys.index(part)
        series = {
            "name": [table.title, 0, at],
            "categories": [table.title, 1, 0, last, 0],
            "values": [table.title, 1, at, last, at],
            "fill": {"color": COST_COLOURS[part]},
            "gap": 60,
        }
        chart.add_series(series)
    chart.set_y_axis({"reverse": True})
    chart.set_x_axis({"num_format": "#,##0"})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 860, "height": 140 + 45 * last})
    sheet.sheet.insert_chart(sheet.row, 0, chart)


def _add_assumptions(sheet: Worksheet, export_data: ExportData) -> None:
    sheet.add_heading("Settings and rules")
    sheet.add_facts(assumption_facts(export_data.project))
    for table in catalogue_tables(export_data.project):
        sheet.add_heading(table.title)
        sheet.add_table(table)
