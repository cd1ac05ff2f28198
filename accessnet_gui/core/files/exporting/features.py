"""A plan as the points and lines of a GIS file."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from accessnet_gui.core.files.exporting.handover import Handover
from accessnet_gui.core.files.exporting.network_tables import (
    links_table,
    sites_in_order,
    sites_table,
)
from accessnet_gui.core.files.exporting.table import Cell, Kind

Position = tuple[float, float]
Layer = Literal["site", "terminal", "link"]
_TERMINAL_KEYS = ("terminal_id", "name", "link", "mbps", "site_id", "site_name", "pinned_site")


class Feature(NamedTuple):
    layer: Layer
    name: str
    site: str
    """The id of the site that it is, or that it connects to."""
    positions: tuple[Position, ...]
    """One for a point; for a link, its terminal and then its site."""
    properties: dict[str, Cell]


def plan_features(handover: Handover) -> Iterator[Feature]:
    """Links, terminals, open sites and closed sites, in that order: points are drawn over lines."""
    project, table = handover.project, links_table(handover)
    sites = [project.sites[at] for at in handover.plan.site_of.tolist()]
    imported = [column.key for column in table.columns if column.kind is Kind.IMPORTED]
    own = [column.key for column in table.columns if column.kind is not Kind.IMPORTED]
    links = table.only(*(key for key in own if key not in ("longitude", "latitude", "x", "y")))
    for terminal, site, record in zip(project.terminals, sites, links.records(), strict=True):
        ends = (terminal.x, terminal.y), (site.x, site.y)
        yield Feature("link", f"{terminal.label} – {site.label}", site.id, ends, record)
    terminals = table.only(*_TERMINAL_KEYS, *imported)
    for terminal, site, record in zip(project.terminals, sites, terminals.records(), strict=True):
        yield Feature("terminal", terminal.label, site.id, ((terminal.x, terminal.y),), record)
    for site, record in zip(sites_in_order(handover), sites_table(handover).records(), strict=True):
        yield Feature("site", site.label, site.id, ((site.x, site.y),), record)
