"""Nodes that the roads serve badly: far from any, or on an island with no site."""

from collections.abc import Iterator

import numpy as np

from accessnet_gui.core.basemap.mercator import Box, to_mercator
from accessnet_gui.core.basemap.towns import largest_town
from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Hub, Site, Terminal
from accessnet_gui.core.model.rules import ROUTES
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.presentation.phrases import counted, length, listed

FAR_KM = 2.0
_MOST_ISLANDS = 10
_TOWN_MARGIN_KM = 5


def far_from_roads(project: Project) -> Iterator[Finding]:
    if project.roads is None or not ROUTES.is_used(project):
        return
    network = project.lengths.network
    numbers = np.concatenate((*project.lengths.places, network.join(project.hub_xy)))
    drop_km = network.places.drop_km[numbers]
    hubs = np.full(len(project.hubs), bool(project.routed_uplinks))
    counts = np.concatenate((_may_be_routed(project), _is_usable(project), hubs))
    far = np.flatnonzero(counts & (drop_km > FAR_KM))
    if not len(far):
        return
    far = far[np.argsort(-drop_km[far], kind="stable")]
    nodes: list[Terminal | Site | Hub] = [*project.terminals, *project.sites, *project.hubs]
    names = listed([f"{nodes[row].label} ({length(drop_km[row])})" for row in far], 3)

    def ids(kind: type) -> tuple[str, ...]:
        return tuple(nodes[row].id for row in far if isinstance(nodes[row], kind))

    yield Finding(
        "warning",
        f"{names} {'is' if len(far) == 1 else 'are'} far from any road. A straight line to the "
        "nearest is billed. Check the position, or import more roads.",
        ids(Terminal),
        ids(Site),
        hubs=ids(Hub),
    )


def islands(project: Project) -> Iterator[Finding]:
    if project.roads is None or not project.routed_links or not project.sites:
        return
    terminals, sites = project.lengths.places
    piece = project.lengths.network.places.piece
    cut_off = _may_be_routed(project) & ~np.isin(
        piece[terminals], piece[sites[_is_usable(project)]]
    )
    pieces, counts = np.unique(piece[terminals[cut_off]], return_counts=True)
    for island in pieces[np.argsort(-counts, kind="stable")[:_MOST_ISLANDS]]:
        rows = np.flatnonzero(cut_off & (piece[terminals] == island))
        yield Finding(
            "warning",
            f"The roads around {_name(project, rows)} are an island with "
            f"{counted(len(rows), 'terminal')} and no site. There is no way across for "
            f"{listed([link.id for link in project.routed_links])} links.",
            tuple(project.terminals[row].id for row in rows),
        )


def _may_be_routed(project: Project) -> Flags:
    by_road, circuits = project.lengths.by_road, project.circuits
    offered = np.array([by_road[list(given)].any() for given in project.services])
    return np.bincount(circuits.terminal, offered[circuits.link], len(project.terminals)) > 0


def _is_usable(project: Project) -> Flags:
    return np.array([site.status != "excluded" for site in project.sites], dtype=bool)


def _name(project: Project, terminals: Ints) -> str:
    """The largest town that is on the same roads, or else a terminal."""
    lengths, xy = project.lengths, project.terminal_xy[terminals]
    if project.coordinates == "lonlat":
        network, own = lengths.network, lengths.places[0][terminals[0]]

        def is_on_island(lonlat: Floats) -> Flags:
            places = network.join(lonlat)
            return network.places.piece[places] == network.places.piece[own]

        if town := largest_town(Box.around(to_mercator(xy)).grown(_TOWN_MARGIN_KM), is_on_island):
            return town.name
    return project.terminals[terminals[0]].label
