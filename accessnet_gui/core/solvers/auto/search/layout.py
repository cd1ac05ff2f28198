"""A region's plan during a search: each site's levels, and the best links for them."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, plain, small_kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.site_costs import is_empty
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.search.region import DOWN, NONE, UP, Region, cost_of_levels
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
    former_levels: Ints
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
    """The families whose levels have changed since their links were found."""
    signature: Ints
    """By family, a hash of its levels."""
    memo_signature: Ints
    memo_range: Floats
    movers: Ints
    heir_levels: Ints
    """These two are working space for `relocation`."""


def empty_layout(region: Region) -> Layout:
    sites, types, families = len(region.near), len(region.step), len(region.first_circuit) - 1
    return Layout(
        levels=np.zeros((sites, types), dtype=np.int64),
        former_levels=np.zeros((sites, types), dtype=np.int64),
        links=unserved_transport(region),
        load=np.zeros((sites, types), dtype=np.int64),
        site_cost=np.zeros(sites),
        step_cost=np.full((sites, 2 * types, 2 * types), np.nan),
        margins=np.full((sites, 2 * types), np.nan),
        unsettled=np.zeros(sites, dtype=bool),
        frozen=np.zeros(sites, dtype=bool),
        outdated=np.ones(families, dtype=bool),
        signature=np.arange(1, families + 1),
        memo_signature=np.zeros(_MEMO_ROWS, dtype=np.int64),
        memo_range=np.zeros((_MEMO_ROWS, 2)),
        movers=np.zeros((len(region.cost), 4), dtype=np.int64),
        heir_levels=np.zeros((2, types), dtype=np.int64),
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
def least_saving(region: Region, layout: Layout) -> float:
    """Any less could be a rounding error, which would send the search round in circles."""
    return 1e-10 * total_cost(layout) + 1e-14 * region.penalty


@kernel
def spare_sites(region: Region, layout: Layout) -> int:
    """How many more may open. Any number above nothing, where the cap cannot be reached."""
    spare = region.most_opened
    for site in range(len(region.counted) if spare <= len(region.counted) else 0):
        spare -= region.counted[site] and not is_empty(layout.levels[site])
    return spare


@small_kernel
def set_level(region: Region, layout: Layout, site: int, port: int, level: int) -> None:
    """Leaves the costs and the links to `refresh`."""
    if level != layout.levels[site, port]:
        family = region.family[port]
        layout.signature[family] += _signature_change(site, port, layout.levels[site, port], level)
        layout.levels[site, port], layout.site_cost[site] = level, np.nan
        layout.outdated[family] = layout.unsettled[site] = True


@kernel
def set_levels(region: Region, layout: Layout, levels: Ints) -> None:
    for site in range(len(levels)):
        for port in range(len(region.step)):
            set_level(region, layout, site, port, levels[site, port])


@kernel
def save_levels(layout: Layout, levels: Ints) -> None:
    for site in range(len(levels)):
        for port in range(levels.shape[1]):
            levels[site, port] = layout.levels[site, port]


@kernel
def refresh(region: Region, cache: CostCache, layout: Layout) -> None:
    for site in range(len(layout.site_cost)):
        if np.isnan(layout.site_cost[site]):
            layout.site_cost[site] = cost_of_levels(region, cache, site, layout.levels[site])
            for first in range(layout.step_cost.shape[1]):
                for second in range(layout.step_cost.shape[1]):
                    layout.step_cost[site, first, second] = np.nan
    for family in range(len(layout.outdated)):
        if layout.outdated[family]:
            _relink(region, layout, family)
            layout.outdated[family] = False


@small_kernel
def _relink(region: Region, layout: Layout, family: int) -> None:
    links, sites = layout.links, len(layout.levels)
    for is_growing in (True, False):  # Growing first spares circuits a detour by `NONE`.
        for port, first in enumerate(region.first_outlet):
            for site in range(sites if region.family[port] == family else 0):
                ports = layout.levels[site, port] * region.step[port]
                change = ports - links.capacity[family, first + site]
                if change and (change > 0) == is_growing:
                    resize(links, family, first + site, ports)
    rebalance(links, family, np.inf)
    for port, first in enumerate(region.first_outlet):
        for site in range(sites if region.family[port] == family else 0):
            layout.unsettled[site] |= layout.load[site, port] != links.load[family, first + site]
            layout.load[site, port] = links.load[family, first + site]
            layout.margins[site, 2 * port + UP] = layout.margins[site, 2 * port + DOWN] = np.nan
    keep(links, family)


@kernel
def link_change(
    region: Region, layout: Layout, port: int, rising: int, falling: int, cutoff: float
) -> tuple[float, bool]:
    """What a step up at one site and down at another do to the links, and whether that is exact.

    If not, it is a lower bound that reaches the cutoff. Either site may be `NONE`.
    """
    links, family, first = layout.links, region.family[port], region.first_outlet[port]
    signature = layout.signature[family]
    now, changes = links.total[family], ((rising, plain(UP)), (falling, plain(DOWN)))
    for site, direction in changes:
        if site != NONE:
            level = layout.levels[site, port]
            signature += _signature_change(site, port, level, region.ladder[direction, port, level])
    known, row = layout.memo_range, signature & (_MEMO_ROWS - 1)
    if layout.memo_signature[row] != signature or known[row, 0] < min(known[row, 1], now + cutoff):
        for site, direction in changes:
            if site != NONE:
                level = region.ladder[direction, port, layout.levels[site, port]]
                resize(links, family, first + site, level * region.step[port])
        found = rebalance(links, family, now + cutoff)
        layout.memo_signature[row] = signature
        known[row, 0], known[row, 1] = found, found if found < now + cutoff else np.inf
        for site, _ in changes:
            if site != NONE:
                ports = layout.levels[site, port] * region.step[port]
                set_capacity(links, family, first + site, ports)
        undo(links, family)
        links.total[family] = now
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


@small_kernel
def uniform(random: Ints) -> float:
    """Between 0 and 1, from a counter that it moves on."""
    random[0] += 1
    return ((scramble(random[0]) & 0xFFFFFFFF) + 0.5) / 2**32
