"""A plan as the points and lines of a GIS file."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.inert_text import printable
from accessnet_gui.core.files.exporting.network_tables import (
    LAYER_KEY,
    links_table,
    sites_in_order,
    sites_table,
)
from accessnet_gui.core.files.exporting.table import Cell, CellFormat, ExportTable

Position = tuple[float, float]
Layer = Literal["site", "terminal", "link"]
PLAIN_GRID = 'LOCAL_CS["Plain grid",UNIT["kilometre",1000],AXIS["x",EAST],AXIS["y",NORTH]]'
# GDAL keeps these for a feature's number and its geometry, when it saves a layer in a database.
_RESERVED = ("fid", "ogc_fid", "geom", "geometry", LAYER_KEY)
_TERMINAL_KEYS = ("terminal_id", "name", "link", "mbps", "site_id", "site_name", "pinned_site")


class ExportFeature(NamedTuple):
    layer: Layer
    name: str
    site: str
    """The id of the site that it is, or that it connects to."""
    positions: tuple[Position, ...]
    """One for a point; for a link, its terminal and then its site."""
    properties: dict[str, Cell]

    def short_line(self) -> tuple[Position, Position]:
        """A link in degrees. Running on past 180° keeps one over the date line whole and short."""
        (x, y), site = self.positions
        return (x + 360 * round((site[0] - x) / 360), y), site


def layer_tables(export_data: ExportData) -> dict[Layer, ExportTable]:
    """The properties of each layer's features, under names that any GIS can store."""
    table = links_table(export_data)
    imported = [column.key for column in table.columns if column.kind is CellFormat.IMPORTED]
    own = [column.key for column in table.columns if column.kind is not CellFormat.IMPORTED]
    tables: dict[Layer, ExportTable] = {
        "link": table.only(*(key for key in own if key not in ("longitude", "latitude", "x", "y"))),
        "terminal": table.only(*_TERMINAL_KEYS, *imported),
        "site": sites_table(export_data),
    }
    columns = [column for table in tables.values() for column in table.columns]
    keys = _storable(
        column.key for column in sorted(columns, key=lambda c: c.kind is CellFormat.IMPORTED)
    )
    return {
        layer: replace(table, columns=[c._replace(key=keys[c.key]) for c in table.columns])
        for layer, table in tables.items()
    }


def plan_features(
    export_data: ExportData, tables: dict[Layer, ExportTable] | None = None
) -> Iterator[ExportFeature]:
    """Links, terminals, open sites and closed sites, in that order: points are drawn over lines."""
    project, tables = export_data.project, tables or layer_tables(export_data)
    sites = [project.sites[at] for at in export_data.plan.site_of.tolist()]
    pairs = list(zip(project.terminals, sites, strict=True))
    for (terminal, site), record in zip(pairs, tables["link"].records(), strict=True):
        ends = (terminal.x, terminal.y), (site.x, site.y)
        yield ExportFeature("link", f"{terminal.label} – {site.label}", site.id, ends, record)
    for (terminal, site), record in zip(pairs, tables["terminal"].records(), strict=True):
        yield ExportFeature(
            "terminal", terminal.label, site.id, ((terminal.x, terminal.y),), record
        )
    for site, record in zip(sites_in_order(export_data), tables["site"].records(), strict=True):
        yield ExportFeature("site", site.label, site.id, ((site.x, site.y),), record)


def _storable(keys: Iterable[str]) -> dict[str, str]:
    """A database ignores letter case, and GeoJSON has one set of columns for all three layers."""
    names, taken = {}, set(_RESERVED)
    for key in dict.fromkeys(keys):
        name = printable(key)
        while name.casefold() in taken:
            name += " (imported)"
        taken.add(name.casefold())
        names[key] = name
    return names
