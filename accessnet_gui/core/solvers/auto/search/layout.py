"""A region's plan during a search: each site's levels, and the best links for them."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, plain, small_kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.site_costs import site_cost
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.search.region import DOWN, NONE, UP, Region
from accessnet_gui.core.solvers.auto.search.transport import (
    Transport,
    keep,
    rebalance,
    resize,
    set_capacity,
    undo,
    unserved_transport,
)

_MEMO_ROWS = 2**14


class Layout(NamedTuple):
    levels: Ints
    links: Transport
    load: Ints
    """By site and type, as of the last `refresh`."""
    site_cost: Floats
    step_cost: Floats
    """By site and two ladder steps (`2 * type + direction`): its change in cost, or NaN."""
    margins: Floats
    """By site and step: the most that its links could gain or the least they lose, or NaN."""
    unsettled: Flags
    """The sites around which a better move may lie."""
    frozen: Flags
    outdated: Flags
    """The types whose levels have changed since their links were found."""
    signature: Ints
    """By type, a hash of its levels."""
    memo_signature: Ints
    memo_range: Floats


def empty_layout(region: Region) -> Layout:
    sites, types = len(region.near), len(region.step)
    return Layout(
        levels=np.zeros((sites, types), dtype=np.int64),
        links=unserved_transport(region.first_circuit, region.cost),
        load=np.zeros((sites, types), dtype=np.int64),
        site_cost=np.zeros(sites),
        step_cost=np.full((sites, 2 * types, 2 * types), np.nan),
        margins=np.full((sites, 2 * types), np.nan),
        unsettled=np.zeros(sites, dtype=bool),
        frozen=np.zeros(sites, dtype=bool),
        outdated=np.ones(types, dtype=bool),
        signature=np.arange(1, types + 1),
        memo_signature=np.zeros(_MEMO_ROWS, dtype=np.int64),
        memo_range=np.zeros((_MEMO_ROWS, 2)),
    )


@small_kernel
def total_cost(layout: Layout) -> float:
    total = 0.0
    for cost in layout.site_cost:
        total += cost
    for cost in layout.links.total:
        total += cost
    return total


@small_kernel
def set_level(layout: Layout, site: int, port: int, level: int) -> None:
    """Leaves the costs and the links to `refresh`."""
    if level != layout.levels[site, port]:
        layout.signature[port] += _signature_change(site, port, layout.levels[site, port], level)
        layout.levels[site, port], layout.site_cost[site] = level, np.nan
        layout.outdated[port] = layout.unsettled[site] = True


@kernel
def refresh(region: Region, cache: CostCache, layout: Layout) -> None:
    for site in range(len(layout.site_cost)):
        if np.isnan(layout.site_cost[site]):
            layout.site_cost[site] = site_cost(cache, region.terms, site, layout.levels[site])[1]
            for first in range(layout.step_cost.shape[1]):
                for second in range(layout.step_cost.shape[1]):
                    layout.step_cost[site, first, second] = np.nan
    for port in range(len(layout.outdated)):
        if layout.outdated[port]:
            _relink(layout, port, region.step[port])
            layout.outdated[port] = False


@small_kernel
def _relink(layout: Layout, port: int, step: int) -> None:
    links, sites = layout.links, len(layout.levels)
    for is_growing in (True, False):  # Growing first spares circuits a detour by the stand-in.
        for site in range(sites):
            change = layout.levels[site, port] * step - links.capacity[port, site]
            if change and (change > 0) == is_growing:
                resize(links, port, site, layout.levels[site, port] * step)
    rebalance(links, port, np.inf)
    for site in range(sites):
        layout.unsettled[site] |= layout.load[site, port] != links.load[port, site]
        layout.load[site, port] = links.load[port, site]
        layout.margins[site, 2 * port + UP] = layout.margins[site, 2 * port + DOWN] = np.nan
    keep(links, port)


@kernel
def link_change(
    region: Region, layout: Layout, port: int, rising: int, falling: int, cutoff: float
) -> tuple[float, bool]:
    """What a step up at one site and down at another do to the links, and whether that is exact.

    If not, it is a lower bound that reaches the cutoff. Either site may be `NONE`.
    """
    links, signature = layout.links, layout.signature[port]
    now, changes = links.total[port], ((rising, plain(UP)), (falling, plain(DOWN)))
    for site, direction in changes:
        if site != NONE:
            level = layout.levels[site, port]
            signature += _signature_change(site, port, level, region.ladder[direction, port, level])
    known, row = layout.memo_range, signature & (_MEMO_ROWS - 1)
    if layout.memo_signature[row] != signature or known[row, 0] < min(known[row, 1], now + cutoff):
        for site, direction in changes:
            if site != NONE:
                level = region.ladder[direction, port, layout.levels[site, port]]
                resize(links, port, site, level * region.step[port])
        found = rebalance(links, port, now + cutoff)
        layout.memo_signature[row] = signature
        known[row, 0], known[row, 1] = found, found if found < now + cutoff else np.inf
        for site, _ in changes:
            if site != NONE:
                set_capacity(links, port, site, layout.levels[site, port] * region.step[port])
        undo(links, port)
        links.total[port] = now
    return known[row, 0] - now, known[row, 0] == known[row, 1]


@kernel
def _signature_change(site: int, port: int, old_level: int, new_level: int) -> int:
    cell = (site << 40) + (port << 24)
    return scramble(cell + new_level) - scramble(cell + old_level)


@kernel
def scramble(number: int) -> int:
    for _ in range(3):
        number = (number ^ (number >> 29) & 0x7FFFFFFFF) * 0x2545F4914F6CDD1D + 1
    return number ^ (number >> 32) & 0xFFFFFFFF
