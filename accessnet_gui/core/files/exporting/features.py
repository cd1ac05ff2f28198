"""A plan as the points and lines of a GIS file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, pairwise
from typing import Literal, NamedTuple

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.inert_text import printable
from accessnet_gui.core.files.exporting.network_tables import (
    links_table,
    sites_in_order,
    sites_table,
    terminals_table,
)
from accessnet_gui.core.files.exporting.node_columns import LAYER_KEY
from accessnet_gui.core.files.exporting.road_tables import stretches_table
from accessnet_gui.core.files.exporting.table import Cell, CellFormat, ExportTable
from accessnet_gui.core.model.circuits import MAIN, NO_SITE, ROLES
from accessnet_gui.core.model.roads.ways import Stretches
from accessnet_gui.core.presentation.phrases import counted

Position = tuple[float, float]
Layer = Literal["site", "terminal", "link", "stretch"]
LINE_LAYERS = ("link", "stretch")
PLAIN_GRID = 'LOCAL_CS["Plain grid",UNIT["kilometre",1000],AXIS["x",EAST],AXIS["y",NORTH]]'
# GDAL keeps these for a feature's number and its geometry, when it saves a layer in a database.
_RESERVED = ("fid", "ogc_fid", "geom", "geometry", LAYER_KEY)


class ExportFeature(NamedTuple):
    layer: Layer
    name: str
    row: int
    """Its position in the plan's links or stretches, or in the project's terminals or sites."""
    positions: Sequence[Position]
    """One for a point; for a link, its path from the terminal to the site."""
    properties: dict[str, Cell]

    def short_line(self) -> list[Position]:
        """A link in degrees. Running on past 180° keeps one over the date line whole and short."""
        end = self.positions[-1][0]
        return [(x + 360 * round((end - x) / 360), y) for x, y in self.positions]


def layer_tables(export_data: ExportData) -> dict[Layer, ExportTable]:
    """The properties of each layer's features, under names that any GIS can store."""
    table = links_table(export_data)
    own = [column.key for column in table.columns if column.kind is not CellFormat.IMPORTED]
    tables: dict[Layer, ExportTable] = {
        "link": table.only(*(key for key in own if key not in ("longitude", "latitude", "x", "y"))),
        "terminal": terminals_table(export_data),
        "site": sites_table(export_data),
    }
    if stretches := export_data.plan.stretches:
        tables = {"stretch": stretches_table(stretches), **tables}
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
    """Stretches, links, terminals, open sites and closed sites: points are drawn over lines."""
    project, tables = export_data.project, tables or layer_tables(export_data)
    if stretches := export_data.plan.stretches:
        yield from _stretch_features(stretches, tables["stretch"])
    yield from _link_features(export_data.plan, tables["link"])
    for row, (terminal, record) in enumerate(
        zip(project.terminals, tables["terminal"].records(), strict=True)
    ):
        yield ExportFeature("terminal", terminal.label, row, ((terminal.x, terminal.y),), record)
    for site, record in zip(sites_in_order(export_data), tables["site"].records(), strict=True):
        row = project.site_index[site.id]
        yield ExportFeature("site", site.label, row, ((site.x, site.y),), record)


def _stretch_features(stretches: Stretches, table: ExportTable) -> Iterator[ExportFeature]:
    positions = list(zip(*stretches.paths.xy.T.tolist(), strict=True))
    spans = pairwise(stretches.paths.start.tolist())
    for row, (record, (start, end)) in enumerate(zip(table.records(), spans, strict=True)):
        name = counted(int(stretches.links[row]), "link")
        yield ExportFeature("stretch", name, row, positions[start:end], record)


def _link_features(plan: Plan, table: ExportTable) -> Iterator[ExportFeature]:
    """A link that ends at no site has no line."""
    project, has_site = plan.project, plan.links.site != NO_SITE
    links = plan.links.only(has_site)
    paths = project.lengths.paths(links.terminal, links.site, links.link)
    positions = list(zip(*paths.xy.T.tolist(), strict=True))
    for (row, record), terminal, role, site, (start, end) in zip(
        compress(enumerate(table.records()), has_site.tolist()),
        links.terminal.tolist(),
        links.role.tolist(),
        links.site.tolist(),
        pairwise(paths.start.tolist()),
        strict=True,
    ):
        name = f"{project.terminals[terminal].label} – {project.sites[site].label}"
        name += "" if role == MAIN else f" ({ROLES[role]})"
        yield ExportFeature("link", name, row, positions[start:end], record)


def _storable(keys: Iterable[str]) -> dict[str, str]:
    """A database ignores letter case, and GeoJSON has one set of columns for all layers."""
    names, taken = {}, set(_RESERVED)
    for key in dict.fromkeys(keys):
        name = printable(key)
        while name.casefold() in taken:
            name += " (imported)"
        taken.add(name.casefold())
        names[key] = name
    return names
