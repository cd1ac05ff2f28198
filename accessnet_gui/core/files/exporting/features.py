"""A plan as the points and lines of a GIS file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, pairwise
from typing import Literal, NamedTuple

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.traffic import leased_uplinks, units_text
from accessnet_gui.core.files.exporting.backhaul_tables import hubs_table, uplinks_table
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
from accessnet_gui.core.files.exporting.table import (
    Cell,
    CellFormat,
    ExportColumn,
    ExportTable,
    amount_columns,
)
from accessnet_gui.core.model.circuits import MAIN, NO_SITE, ROLES
from accessnet_gui.core.model.geometry import Paths
from accessnet_gui.core.model.roads.ways import Stretches
from accessnet_gui.core.presentation.phrases import counted

Position = tuple[float, float]
Layer = Literal["site", "terminal", "link", "stretch", "hub", "uplink"]
LINE_LAYERS = ("link", "stretch", "uplink")
PLAIN_GRID = 'LOCAL_CS["Plain grid",UNIT["kilometre",1000],AXIS["x",EAST],AXIS["y",NORTH]]'
# GDAL keeps these for a feature's number and its geometry, when it saves a layer in a database.
_RESERVED = ("fid", "ogc_fid", "geom", "geometry", LAYER_KEY)


class ExportFeature(NamedTuple):
    layer: Layer
    name: str
    row: int
    """Its position among the plan's or the project's things of its kind."""
    positions: Sequence[Position]
    """One for a point; for a line, its path from the terminal to the site, or on to the hub."""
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
        "terminal": _with_siteless_prices(terminals_table(export_data), export_data.plan),
        "site": sites_table(export_data),
    }
    if export_data.project.hubs:
        plan = export_data.plan
        tables = {"uplink": uplinks_table(plan), **tables, "hub": hubs_table(plan)}
    if stretches := export_data.plan.stretches:
        tables = {"stretch": stretches_table(stretches), **tables}
    columns = [column for table in tables.values() for column in table.columns]
    keys = _storable(sorted(columns, key=lambda column: column.kind is CellFormat.IMPORTED))
    return {
        layer: replace(table, columns=[c._replace(key=keys[c]) for c in table.columns])
        for layer, table in tables.items()
    }


def plan_features(
    export_data: ExportData, tables: dict[Layer, ExportTable] | None = None
) -> Iterator[ExportFeature]:
    """In the order of drawing: points over lines, and links over uplinks and stretches."""
    project, tables = export_data.project, tables or layer_tables(export_data)
    if stretches := export_data.plan.stretches:
        yield from _stretch_features(stretches, tables["stretch"])
    if project.hubs:
        yield from _uplink_features(export_data.plan, tables["uplink"])
    yield from _link_features(export_data.plan, tables["link"])
    for row, (terminal, record) in enumerate(
        zip(project.terminals, tables["terminal"].records(), strict=True)
    ):
        yield ExportFeature("terminal", terminal.label, row, ((terminal.x, terminal.y),), record)
    for site, record in zip(sites_in_order(export_data), tables["site"].records(), strict=True):
        row = project.site_index[site.id]
        yield ExportFeature("site", site.label, row, ((site.x, site.y),), record)
    for row, record in enumerate(tables["hub"].records() if project.hubs else ()):
        hub = project.hubs[row]
        yield ExportFeature("hub", hub.label, row, ((hub.x, hub.y),), record)


def _with_siteless_prices(terminals: ExportTable, plan: Plan) -> ExportTable:
    """A siteless link has no line to carry its prices. No terminal has two."""
    links = plan.links.only(plan.links.site == NO_SITE)
    if not links:
        return terminals
    columns = [
        column._replace(key=f"siteless_{column.key}")
        for column in amount_columns(plan.project.currency)
    ]
    amounts = zip(links.one_off.tolist(), links.per_year.tolist(), links.cost.tolist(), strict=True)
    prices = dict(zip(links.terminal.tolist(), amounts, strict=True))
    rows = [(*row, *prices.get(at, (None, None, None))) for at, row in enumerate(terminals.rows)]
    return ExportTable(terminals.title, [*terminals.columns, *columns], rows)


def _uplink_features(plan: Plan, table: ExportTable) -> Iterator[ExportFeature]:
    project, routes = plan.project, plan.uplink_routes
    paths = project.lengths.paths_between(routes.site_xy, routes.hub_xy, routes.by_road)
    rows = zip(leased_uplinks(plan), table.records(), _lines(paths), strict=True)
    for row, ((site_id, leased), record, line) in enumerate(rows):
        site = project.sites[project.site_index[site_id]]
        hub = project.hubs[project.hub_index[leased.hub]]
        name = f"{site.label} – {hub.label} ({units_text((leased,))})"
        yield ExportFeature("uplink", name, row, line, record)


def _stretch_features(stretches: Stretches, table: ExportTable) -> Iterator[ExportFeature]:
    for row, (record, line) in enumerate(
        zip(table.records(), _lines(stretches.paths), strict=True)
    ):
        name = counted(int(stretches.links[row]), "link")
        yield ExportFeature("stretch", name, row, line, record)


def _link_features(plan: Plan, table: ExportTable) -> Iterator[ExportFeature]:
    """A link that ends at no site has no line."""
    project, has_site = plan.project, plan.links.site != NO_SITE
    links = plan.links.only(has_site)
    paths = project.lengths.paths(links.terminal, links.site, links.link)
    for (row, record), terminal, role, site, line in zip(
        compress(enumerate(table.records()), has_site.tolist()),
        links.terminal.tolist(),
        links.role.tolist(),
        links.site.tolist(),
        _lines(paths),
        strict=True,
    ):
        name = f"{project.terminals[terminal].label} – {project.sites[site].label}"
        name += "" if role == MAIN else f" ({ROLES[role]})"
        yield ExportFeature("link", name, row, line, record)


def _lines(paths: Paths) -> Iterator[list[Position]]:
    positions = list(zip(*paths.xy.T.tolist(), strict=True))
    return (positions[start:end] for start, end in pairwise(paths.start.tolist()))


def _storable(columns: Iterable[ExportColumn]) -> dict[ExportColumn, str]:
    """A database ignores letter case, and GeoJSON has one set of columns for all layers."""
    names: dict[tuple[str, bool], str] = {}
    stored, taken = {}, set(_RESERVED)
    for column in columns:
        # An imported column may bear the name of another layer's own, and hold something else.
        key = column.key, column.kind is CellFormat.IMPORTED
        if key not in names:
            name = printable(column.key)
            while name.casefold() in taken:
                name += " (imported)"
            taken.add(name.casefold())
            names[key] = name
        stored[column] = names[key]
    return stored
