"""The stretches of road that a plan uses."""

from accessnet_gui.core.files.exporting.table import CellFormat, ExportColumn, ExportTable
from accessnet_gui.core.model.roads.ways import Stretches


def stretches_table(stretches: Stretches) -> ExportTable:
    columns = [
        ExportColumn("links", "Links", CellFormat.COUNT),
        ExportColumn("km", "Length (km)", CellFormat.KM),
    ]
    rows = list(zip(stretches.links.tolist(), stretches.km.tolist(), strict=True))
    return ExportTable("Stretches of road", columns, rows)
