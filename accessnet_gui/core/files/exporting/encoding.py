"""A plan as the bytes of a file, in any format that needs no drawing."""

from collections.abc import Callable

from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.files.exporting.cost_tables import bill_by_site_table
from accessnet_gui.core.files.exporting.csv_file import encode_csv
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.geojson_file import encode_geojson
from accessnet_gui.core.files.exporting.geopackage_file import encode_geopackage
from accessnet_gui.core.files.exporting.kml_file import encode_kml
from accessnet_gui.core.files.exporting.network_tables import links_table, sites_table
from accessnet_gui.core.files.exporting.workbook_file import encode_workbook

_ENCODERS: dict[formats.Format, Callable[[ExportData, Stop], bytes]] = {
    formats.WORKBOOK: encode_workbook,
    formats.LINKS: lambda data, stop: encode_csv(links_table(data, with_unserved=True), stop),
    formats.SITES: lambda data, stop: encode_csv(sites_table(data, with_siteless=True), stop),
    formats.BILL: lambda data, stop: encode_csv(bill_by_site_table(data), stop),
    formats.GEOJSON: encode_geojson,
    formats.GEOPACKAGE: encode_geopackage,
    formats.KML: encode_kml,
}


def encode_plan(export_data: ExportData, chosen: formats.Format, stop: Stop = None) -> bytes:
    formats.check_project(export_data.project, chosen)
    return _ENCODERS[chosen](export_data, stop)
