"""A region's plan during a search: each site's levels, and the best links for them."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats, Ints
from accessnet_gui.core.compiled import kernel, small_kernel
from accessnet_gui.core.costing.dimensioning.oracle import Oracle, cost_range
from accessnet_gui.core.solvers.auto.offers import sort_falling
from accessnet_gui.core.solvers.auto.region import DOWN, NONE, UP, Region
from accessnet_gui.core.solvers.auto.site_choice import is_empty
from accessnet_gui.core.solvers.auto.transport import Transport, connect, empty_transport

_MEMO_ROWS = 2**13


class Margins(NamedTuple):
    """By site and type: what a step on the ladder could do to the cost of links."""

    load: Ints
    price: Floats
    least_loss: Floats
    most_gain: Floats


class Layout(NamedTuple):
    levels: Ints
    site_cost: Floats
    link_cost: Floats
    """By type."""
    home: Ints
    margins: Margins
    step_cost: Floats
    """By site and two ladder steps (`2 * type + direction`): its change in cost, or NaN."""
    unsettled: Flags
    """The sites around which a better move may lie."""
    frozen: Flags
    outdated: Flags
    """The types whose levels have changed since their links were found."""
    signature: Ints
    """By type, a hash of its levels."""
    memo_signature: Ints
    memo_range: Floats
    transport: Transport
    worth: Floats
    amounts: Floats
    unused: Ints


def empty_layout(region: Region) -> Layout:
    (terminals, sites), types = region.cost.shape, len(region.step)
    margins = Margins(np.zeros((sites, types), dtype=np.int64), *np.zeros((3, sites, types)))
    return Layout(
        levels=np.zeros((sites, types), dtype=np.int64),
        site_cost=np.zeros(sites),
        link_cost=np.zeros(types),
        home=np.full(terminals, NONE),
        margins=margins,
        step_cost=np.full((sites, 2 * types, 2 * types), np.nan),
        unsettled=np.zeros(sites, dtype=bool),
        frozen=np.zeros(sites, dtype=bool),
        outdated=np.ones(types, dtype=bool),
        signature=np.arange(1, types + 1),
        memo_signature=np.zeros(_MEMO_ROWS, dtype=np.int64),
        memo_range=np.zeros((_MEMO_ROWS, 2)),
        transport=empty_transport(region),
        worth=np.zeros(terminals),
        amounts=np.zeros(terminals),
        unused=np.zeros(terminals, dtype=np.int64),
    )


@kernel
def total_cost(layout: Layout) -> float:
    total = 0.0
    for cost in layout.site_cost:
        total += cost
    for cost in layout.link_cost:
        total += cost
    return total


@small_kernel
def site_cost(region: Region, oracle: Oracle, site: int, levels: Ints) -> float:
    if is_empty(levels):
        return 0.0
    return region.opening[site] + cost_range(oracle, region.rule_set[site], levels)[1]


@small_kernel
def set_level(layout: Layout, site: int, port: int, level: int) -> None:
    """Leaves the costs to `refresh`."""
    if level != layout.levels[site, port]:
        _relabel(layout, site, port, level)
        layout.outdated[port] = layout.unsettled[site] = True
        layout.site_cost[site] = np.nan


@kernel
def refresh(region: Region, oracle: Oracle, layout: Layout) -> None:
    for site in range(len(layout.site_cost)):
        if np.isnan(layout.site_cost[site]):
            layout.site_cost[site] = site_cost(region, oracle, site, layout.levels[site])
            for first in range(layout.step_cost.shape[1]):
                for second in range(layout.step_cost.shape[1]):
                    layout.step_cost[site, first, second] = np.nan
    for port in range(len(layout.outdated)):
        if layout.outdated[port]:
            layout.link_cost[port] = connect(region, layout.transport, layout.levels, port, np.inf)
            _take_links(region, layout, port)
            _find_losses(region, layout, port)
            _find_gains(region, layout, port)
            layout.outdated[port] = False


@kernel
def link_change(
    region: Region, layout: Layout, port: int, rising: int, falling: int, cutoff: float
) -> tuple[float, bool]:
    """What a step up at one site and down at another do to the links, and whether that is exact.

    If not, it is a lower bound that reaches the cutoff. Either site may be `NONE`.
    """
    low, high = layout.levels[rising, port], layout.levels[falling, port]
    if rising != NONE:
        _relabel(layout, rising, port, region.ladder[UP, port, low])
    if falling != NONE:
        _relabel(layout, falling, port, region.ladder[DOWN, port, high])
    now, row = layout.link_cost[port], layout.signature[port] & (_MEMO_ROWS - 1)
    known = layout.memo_range[row]
    if layout.memo_signature[row] != layout.signature[port] or known[0] < min(
        known[1], now + cutoff
    ):
        layout.memo_signature[row] = layout.signature[port]
        known[0] = connect(region, layout.transport, layout.levels, port, now + cutoff)
        known[1] = known[0] if known[0] < now + cutoff else np.inf
    if rising != NONE:
        _relabel(layout, rising, port, low)
    if falling != NONE:
        _relabel(layout, falling, port, high)
    return known[0] - now, known[0] == known[1]


@small_kernel
def _relabel(layout: Layout, site: int, port: int, level: int) -> None:
    cell = (site * len(layout.signature) + port) << 24
    layout.signature[port] += scramble(cell + level) - scramble(cell + layout.levels[site, port])
    layout.levels[site, port] = level


@kernel
def scramble(number: int) -> int:
    for _ in range(3):
        number = (number ^ (number >> 29) & 0x7FFFFFFFF) * 0x2545F4914F6CDD1D + 1
    return number ^ (number >> 32) & 0xFFFFFFFF


@kernel
def _take_links(region: Region, layout: Layout, port: int) -> None:
    work, margins, first = layout.transport, layout.margins, region.first_terminal[port]
    for site in range(len(layout.levels)):
        margins.load[site, port], margins.price[site, port] = 0, np.inf
    for host in range(work.hosts[0]):
        site = work.site[host]
        if site != NONE:
            margins.load[site, port], margins.price[site, port] = work.load[host], work.price[host]
        for terminal in work.members[host, : work.load[host]]:
            layout.worth[first + terminal] = work.cost[terminal, host] + work.price[host]
            if site == NONE:
                for other in range(len(layout.levels)):
                    layout.unsettled[other] |= region.cost[first + terminal, other] < np.inf
            elif layout.home[first + terminal] != site:
                layout.unsettled[site] = True
            layout.home[first + terminal] = site


@kernel
def _find_losses(region: Region, layout: Layout, port: int) -> None:
    """Those whom a step down turns away pay at least their next best link and its port's price."""
    work = layout.transport
    for host in range(work.hosts[0] - 1):
        site, load = work.site[host], work.load[host]
        kept = region.ladder[DOWN, port, layout.levels[site, port]] * region.step[port]
        for position in range(load if load > kept else 0):
            terminal, next_best = work.members[host, position], np.inf
            for other in range(work.hosts[0]):
                if other != host:
                    next_best = min(next_best, work.cost[terminal, other] + work.price[other])
            layout.amounts[position] = work.cost[terminal, host] - next_best
        layout.margins.least_loss[site, port] = -_sum_largest(layout, load, max(0, load - kept))


@kernel
def _find_gains(region: Region, layout: Layout, port: int) -> None:
    """New ports go at best to the terminals from elsewhere who would pay the most for them."""
    for site in range(len(layout.levels)):
        level, count = layout.levels[site, port], 0
        layout.margins.most_gain[site, port] = np.inf
        if layout.site_cost[site] == 0 and is_empty(layout.levels[site]):
            continue
        if layout.margins.price[site, port] > 0:
            for terminal in range(region.first_terminal[port], region.first_terminal[port + 1]):
                gain = layout.worth[terminal] - region.cost[terminal, site]
                if gain > 0 and layout.home[terminal] != site:
                    layout.amounts[count] = gain
                    count += 1
        room = max(0, region.ladder[UP, port, level] - level) * region.step[port]
        layout.margins.most_gain[site, port] = _sum_largest(layout, count, min(count, room))


@kernel
def _sum_largest(layout: Layout, count: int, taken: int) -> float:
    if 0 < taken < count:
        sort_falling(layout.amounts, layout.unused, np.int64(0), count)
    total = 0.0
    for position in range(taken):
        total += layout.amounts[position]
    return total
