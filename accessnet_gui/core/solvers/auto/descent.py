"""Local search on a region's levels, with the links always the best for them.

A *shift* takes one site a step up or down one type's ladder, and perhaps a partner the other way.
A move is one shift, or two of different types at the same site. Shifts start with a cheap,
optimistic estimate of their links, and only those in the most promising move are priced exactly.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats, Ints
from accessnet_gui.core.compiled import kernel, small_kernel
from accessnet_gui.core.costing.dimensioning.oracle import Oracle
from accessnet_gui.core.solvers.auto.layout import (
    Layout,
    link_change,
    refresh,
    set_level,
    site_cost,
)
from accessnet_gui.core.solvers.auto.region import DOWN, NONE, UP, Region
from accessnet_gui.core.solvers.auto.site_choice import is_empty

_PARTNERS = 5
_RELOCATIONS = 12


class Shifts(NamedTuple):
    step: Ints
    """`2 * type + direction`."""
    partner: Ints
    links: Floats
    partner_cost: Floats
    exact: Flags


def empty_shifts(region: Region) -> Shifts:
    most = 2 * len(region.step) * (_PARTNERS + 1)
    step, partner = np.zeros((2, most), dtype=np.int64)
    return Shifts(step, partner, np.zeros(most), np.zeros(most), np.zeros(most, dtype=bool))


@kernel
def descend(region: Region, oracle: Oracle, layout: Layout, shifts: Shifts, halt: Flags) -> None:
    refresh(region, oracle, layout)
    site, calm = 0, 0
    while calm < len(layout.unsettled) and not halt[0]:
        site, calm = (site + 1) % len(layout.unsettled), calm + 1
        if layout.unsettled[site] and not layout.frozen[site]:
            layout.unsettled[site] = False
            if _shift(region, oracle, layout, shifts, site) or _relocate(
                region, oracle, layout, site
            ):
                refresh(region, oracle, layout)
                calm = 0


@kernel
def _shift(region: Region, oracle: Oracle, layout: Layout, shifts: Shifts, site: int) -> bool:
    count = _list_shifts(region, oracle, layout, shifts, site)
    tolerance = 1e-10 * region.penalty
    while True:
        change, first, second = _best_move(region, oracle, layout, shifts, site, count)
        if change > -tolerance:
            return False
        if shifts.exact[first] and shifts.exact[second]:
            break
        unsure = second if shifts.exact[first] else first
        step, partner = shifts.step[unsure], shifts.partner[unsure]
        rising, falling = (site, partner) if step % 2 == UP else (partner, site)
        cutoff = min(shifts.links[unsure] - change, 1e300)
        shifts.links[unsure], shifts.exact[unsure] = link_change(
            region, layout, step // 2, rising, falling, cutoff
        )
    for shift in range(first, second + 1, max(1, second - first)):
        step, partner = shifts.step[shift], shifts.partner[shift]
        set_level(layout, site, step // 2, _stepped(region, layout, site, step))
        if partner != NONE:
            set_level(layout, partner, step // 2, _stepped(region, layout, partner, step ^ 1))
    return True


@kernel
def _list_shifts(region: Region, oracle: Oracle, layout: Layout, shifts: Shifts, site: int) -> int:
    count = 0
    for step in range(2 * len(region.step)):
        if _stepped(region, layout, site, step) == NONE:
            continue
        partners = 0
        for position in range(-1, region.near.shape[1]):
            partner, cost = region.near[site, position] if position >= 0 else NONE, 0.0
            if partner != NONE:
                if layout.frozen[partner] or is_empty(layout.levels[partner]):
                    continue
                if _stepped(region, layout, partner, step ^ 1) == NONE:
                    continue
                cost = _step_cost(region, oracle, layout, partner, step ^ 1, step ^ 1)
            rising, falling = (site, partner) if step % 2 == UP else (partner, site)
            shifts.links[count] = _estimate(region, layout, step // 2, rising, falling)
            shifts.step[count], shifts.partner[count] = step, partner
            shifts.partner_cost[count], shifts.exact[count] = cost, False
            count, partners = count + 1, partners + 1
            if partners > _PARTNERS:
                break
    return count


@small_kernel
def _estimate(region: Region, layout: Layout, port: int, rising: int, falling: int) -> float:
    margins, step = layout.margins, region.step[port]
    if rising == NONE:
        return margins.least_loss[falling, port]
    # A closed site's gain is not kept, but it never exceeds what the links now cost.
    gain = min(margins.most_gain[rising, port], layout.link_cost[port])
    if falling == NONE:
        return -gain
    kept = region.ladder[DOWN, port, layout.levels[falling, port]] * step
    moved = max(0, margins.load[falling, port] - kept)
    level = layout.levels[rising, port]
    room = (region.ladder[UP, port, level] - level) * step
    return max(
        moved * margins.price[falling, port] - gain,
        margins.least_loss[falling, port] - room * margins.price[rising, port],
    )


@kernel
def _best_move(
    region: Region, oracle: Oracle, layout: Layout, shifts: Shifts, site: int, count: int
) -> tuple[float, int, int]:
    """The estimated change in cost, and the two shifts; one shift is given twice."""
    best, best_first, best_second = 0.0, 0, 0
    for first in range(count):
        step, partner = shifts.step[first], shifts.partner[first]
        alone = shifts.links[first] + shifts.partner_cost[first]
        change = alone + _step_cost(region, oracle, layout, site, step, step)
        if change < best:
            best, best_first, best_second = change, first, first
        for second in range(first + 1, count):
            other = shifts.step[second]
            if other // 2 == step // 2:
                continue
            change = shifts.links[second] + _step_cost(region, oracle, layout, site, step, other)
            if partner == NONE or partner != shifts.partner[second]:
                change += alone + shifts.partner_cost[second]
            else:
                change += shifts.links[first]
                change += _step_cost(region, oracle, layout, partner, step ^ 1, other ^ 1)
            if change < best:
                best, best_first, best_second = change, first, second
    return best, best_first, best_second


@small_kernel
def _stepped(region: Region, layout: Layout, site: int, step: int) -> int:
    return region.ladder[step % 2, step // 2, layout.levels[site, step // 2]]


@small_kernel
def _step_cost(
    region: Region, oracle: Oracle, layout: Layout, site: int, first: int, second: int
) -> float:
    if np.isnan(layout.step_cost[site, first, second]):
        _find_step_cost(region, oracle, layout, site, first, second)
    return layout.step_cost[site, first, second]


@kernel
def _find_step_cost(
    region: Region, oracle: Oracle, layout: Layout, site: int, first: int, second: int
) -> None:
    levels = layout.levels[site]
    old_first, old_second = levels[first // 2], levels[second // 2]
    new_second = _stepped(region, layout, site, second)
    levels[first // 2] = _stepped(region, layout, site, first)
    levels[second // 2] = new_second
    change = site_cost(region, oracle, site, levels) - layout.site_cost[site]
    layout.step_cost[site, first, second] = change
    levels[first // 2], levels[second // 2] = old_first, old_second


@kernel
def _relocate(region: Region, oracle: Oracle, layout: Layout, site: int) -> bool:
    """Move a site's equipment and terminals to a closed site, if that alone is cheaper."""
    if is_empty(layout.levels[site]):
        return False
    members = 0
    for terminal in range(len(layout.home)):
        if layout.home[terminal] == site:
            layout.unused[members] = terminal
            members += 1
    best, least = NONE, -1e-10 * region.penalty
    for other in region.near[site, :_RELOCATIONS]:
        if is_empty(layout.levels[other]) and not layout.frozen[other]:
            change = site_cost(region, oracle, other, layout.levels[site]) - layout.site_cost[site]
            for terminal in layout.unused[:members]:
                change += region.cost[terminal, other] - region.cost[terminal, site]
            if change < least:
                best, least = other, change
    if best != NONE:
        swap_sites(layout, site, best)
    return best != NONE


@kernel
def swap_sites(layout: Layout, one: int, other: int) -> None:
    for port in range(layout.levels.shape[1]):
        level = layout.levels[one, port]
        set_level(layout, one, port, layout.levels[other, port])
        set_level(layout, other, port, level)
