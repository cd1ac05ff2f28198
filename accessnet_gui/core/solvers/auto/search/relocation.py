"""Closing a site in favour of another, which no shift of one or two levels can do."""

from accessnet_gui.core.compiling.decorators import kernel, plain, small_kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.site_costs import is_empty
from accessnet_gui.core.solvers.auto.search.layout import (
    Layout,
    least_saving,
    set_level,
    spare_sites,
)
from accessnet_gui.core.solvers.auto.search.region import NONE, Region, cost_of_levels

_HEIRS = 16
_CIRCUIT, _PORT, _REFUGE, _TAKES_REFUGE = range(4)
"""The columns of `Layout.movers`."""


@kernel
def relocate(region: Region, cache: CostCache, layout: Layout, site: int) -> bool:
    """Hand a site's circuits to a near one, open or not, if that is cheaper.

    Those that can do as well at a free port elsewhere go there, and the heir also takes any that
    have no site. It gets just the levels that it then needs.
    """
    if is_empty(layout.levels[site]):
        return False
    count, levels = _list_movers(region, layout, site), layout.heir_levels
    best, least = NONE, layout.site_cost[site] - least_saving(region, layout)
    may_open = region.counted[site] or spare_sites(region, layout) > 0
    for heir in region.near[site, :_HEIRS]:
        opens = region.counted[heir] and is_empty(layout.levels[heir])
        if layout.frozen[heir] or (opens and not may_open):
            continue
        change = _link_change(region, layout, count, heir) - layout.site_cost[heir]
        if change < least:
            change += cost_of_levels(region, cache, heir, levels[0])
            if change < least:
                best, least = heir, change
                for port in range(len(region.step)):
                    levels[1, port] = levels[0, port]
    for port in range(len(region.step) if best != NONE else 0):
        set_level(region, layout, site, port, plain(0))
        set_level(region, layout, best, port, levels[1, port])
    return best != NONE


@small_kernel
def _list_movers(region: Region, layout: Layout, site: int) -> int:
    """The site's circuits, each with its best free port elsewhere; and those with no site."""
    links, sites, count = layout.links, len(layout.levels), 0
    for port, family in enumerate(region.family):
        first = region.first_outlet[port]
        for outlet in (first + site, NONE):
            circuit = links.first_member[family, outlet] if outlet != NONE or not first else NONE
            while circuit != NONE:
                refuge = NONE
                for host in links.hosts[family, : links.host_count[family]]:
                    is_free = links.load[family, host] < links.capacity[family, host]
                    is_better = links.cost[circuit, host] < links.cost[circuit, refuge]
                    if is_free and is_better and host % sites != site:
                        refuge = host
                mover = layout.movers[count]
                mover[_CIRCUIT], mover[_PORT], mover[_REFUGE] = circuit, port, refuge
                circuit, count = links.neighbours[circuit, 1], count + 1
    return count


@small_kernel
def _link_change(region: Region, layout: Layout, count: int, heir: int) -> float:
    """The levels that the heir would need are left in `heir_levels[0]`."""
    links, ports, change = layout.links, layout.heir_levels[0], 0.0
    for port in range(len(ports)):
        ports[port] = layout.load[heir, port]
    for mover in layout.movers[:count]:
        circuit, port, refuge = mover[_CIRCUIT], mover[_PORT], mover[_REFUGE]
        family, outlet = region.family[port], region.first_outlet[port] + heir
        is_full = links.load[family, refuge] >= links.capacity[family, refuge]
        refuge = NONE if is_full or refuge == outlet else refuge
        is_inherited = links.cost[circuit, outlet] < links.cost[circuit, refuge]
        change += links.cost[circuit, outlet if is_inherited else refuge]
        change -= links.cost[circuit, links.home[circuit]]
        ports[port] += is_inherited
        mover[_TAKES_REFUGE] = not is_inherited and refuge != NONE
        links.load[family, refuge] += mover[_TAKES_REFUGE]
    for mover in layout.movers[:count]:
        links.load[region.family[mover[_PORT]], mover[_REFUGE]] -= mover[_TAKES_REFUGE]
    for port, step in enumerate(region.step):
        ports[port] = -(-ports[port] // step)
    return change


@kernel
def swap_sites(region: Region, layout: Layout, one: int, other: int) -> None:
    for port in range(layout.levels.shape[1]):
        level = layout.levels[one, port]
        set_level(region, layout, one, port, layout.levels[other, port])
        set_level(region, layout, other, port, level)
