"""The failure analysis as a table, for the workbook and the report."""

from collections.abc import Sequence

from accessnet_gui.core.files.exporting.table import CellFormat, ExportColumn, ExportTable
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.whatif.failure_table import failure_columns
from accessnet_gui.core.whatif.failures import Impact


def failures_table(project: Project, impacts: Sequence[Impact]) -> ExportTable:
    columns = failure_columns(project)
    return ExportTable(
        "Failures",
        [
            ExportColumn(c.key, c.title, CellFormat.NUMBER if c.number else CellFormat.TEXT)
            for c in columns
        ],
        [[column.value(impact) for column in columns] for impact in impacts],
    )
