"""Sites, terminals and hubs that lie far from the rest."""

from collections.abc import Iterator

import numpy as np

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.far_off import beyond_the_bulk, ring_around
from accessnet_gui.core.model.geometry import distance_km, points_in_space
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.phrases import length, listed

_LEAST_GAP_KM = 20
_LEAST_BULK = 4
_LONG_HAUL_KM = 500
_MOST_EXPLAINED = 10


def far_off_nodes(project: Project) -> Iterator[Finding]:
    sites = [site for site in project.sites if site.status != "excluded"]
    nodes: list[Terminal | Site] = [*project.terminals, *sites]
    xy = np.array([(node.x, node.y) for node in nodes], dtype=np.float64)
    is_site = np.arange(len(nodes)) >= len(project.terminals)
    radii = _radii(project.coordinates, xy, xy)
    far = beyond_the_bulk(radii, _LEAST_BULK, _LEAST_GAP_KM)

    def finding(rows: list[int], message: str) -> Finding:
        terminals = tuple(nodes[row].id for row in rows if not is_site[row])
        return Finding(
            "warning", message, terminals, tuple(nodes[row].id for row in rows if is_site[row])
        )

    if sites and _lie_apart(project.coordinates, xy[~is_site], xy[is_site]):
        gap = distance_km(project.coordinates, xy[~is_site], xy[is_site][0]).min()
        yield finding(
            np.flatnonzero(is_site).tolist(),
            f"The sites are about {length(gap)} from the terminals. Check that both were given "
            "in the same coordinates, in the same order.",
        )
        return
    rows = np.flatnonzero(far).tolist()
    for row in rows[:_MOST_EXPLAINED]:
        gap = distance_km(project.coordinates, xy[~far], xy[row]).min()
        advice = _likely_slip(project.coordinates, xy[row], xy[~far]) or "Check its position."
        yield finding([row], f"{nodes[row].label} is {length(gap)} from the rest. {advice}")
    if rest := rows[_MOST_EXPLAINED:]:
        names = listed([nodes[row].label for row in rest], 3)
        yield finding(rest, f"Also far from the rest: {names}.")


def far_off_hubs(project: Project) -> Iterator[Finding]:
    """A hub may well be in a city outside the region, so it takes more to doubt one."""
    if not project.hubs:
        return
    coordinates, xy = project.coordinates, np.vstack((project.terminal_xy, project.site_xy))
    ring = ring_around(np.quantile(_radii(coordinates, xy, xy), [0.9]), _LEAST_GAP_KM)
    for row in np.flatnonzero(_radii(coordinates, project.hub_xy, xy) > ring)[:_MOST_EXPLAINED]:
        hub, position = project.hubs[row], project.hub_xy[row]
        gap, slip = (
            distance_km(coordinates, xy, position).min(),
            _likely_slip(coordinates, position, xy),
        )
        if slip or gap > _LONG_HAUL_KM:
            message = f"The hub {hub.label} is {length(gap)} from the sites and terminals."
            yield Finding("warning", f"{message} {slip or 'Check its position.'}", hubs=(hub.id,))


def _radii(coordinates: str, xy: Floats, around: Floats) -> Floats:
    middle = np.median(points_in_space(coordinates, around), axis=0)
    return np.linalg.norm(points_in_space(coordinates, xy) - middle, axis=1)


def _lie_apart(coordinates: str, terminals: Floats, sites: Floats) -> bool:
    if len(terminals) < _LEAST_BULK:
        return False
    spread = _radii(coordinates, terminals, terminals).max()
    return bool(_radii(coordinates, sites, terminals).min() > ring_around(spread, _LEAST_GAP_KM))


def _likely_slip(coordinates: str, position: Floats, bulk: Floats) -> str:
    """A slip of the hand whose correction puts the node among the others."""
    x, y = position.tolist()
    first, second = ("longitude", "latitude") if coordinates == "lonlat" else "xy"
    slips = {(y, x): f"Are its {first} and {second} swapped?"}
    for factor in (-1, 10, 0.1, 100, 0.01):
        slips[x * factor, y] = f"Should its {first} be {x * factor:.8g}?"
        slips[x, y * factor] = f"Should its {second} be {y * factor:.8g}?"
    margin = np.ptp(bulk, axis=0) / 4
    low, high = bulk.min(axis=0) - margin, bulk.max(axis=0) + margin
    return next((text for at, text in slips.items() if all((low <= at) & (at <= high))), "")
