"""Local search on a region's levels, with the links always the best for them.

A *shift* takes one site a step up or down one type's ladder, and perhaps a partner the other way.
A move is one shift, or two of different types at the same site. Shifts start with a cheap,
optimistic estimate of their links, and only those in the most promising move are priced exactly.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, small_kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.site_costs import is_empty
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.search.estimates import least_link_change
from accessnet_gui.core.solvers.auto.search.layout import (
    Layout,
    least_saving,
    link_change,
    refresh,
    save_levels,
    set_level,
    set_levels,
    spare_sites,
    total_cost,
)
from accessnet_gui.core.solvers.auto.search.region import NONE, UP, Region, cost_of_levels
from accessnet_gui.core.solvers.auto.search.relocation import relocate
from accessnet_gui.core.solvers.auto.search.transport import Transport

_PARTNERS = 5


class Shifts(NamedTuple):
    """One site's shifts, by step (`2 * type + direction`) and partner. Partner 0 is `NONE`."""

    partner: Ints
    links: Floats
    exact: Flags
    best_partner: Ints
    best_alone: Floats
    """By step: the partner whose links and own cost come to least, and that sum."""


def empty_shifts(region: Region) -> Shifts:
    steps, partners = 2 * len(region.step), _PARTNERS + 1
    links, exact = np.zeros((steps, partners)), np.zeros((steps, partners), dtype=bool)
    return Shifts(np.full(partners, NONE), links, exact, np.zeros(steps, np.int64), np.zeros(steps))


@kernel
def descend(region: Region, cache: CostCache, layout: Layout, shifts: Shifts, halt: Flags) -> None:
    """From a layout that is refreshed."""
    site, calm, sites, least = 0, 0, len(layout.unsettled), total_cost(layout)
    save_levels(layout, layout.former_levels)
    while calm < 2 * sites and not halt[0]:
        site, calm = (site + 1) % sites, calm + 1
        # Once all else is calm, any site at all may take up circuits that are unserved.
        is_needed = calm > sites and _could_serve_the_unserved(region, layout.links, site)
        if layout.frozen[site] or not (layout.unsettled[site] or is_needed):
            continue
        layout.unsettled[site] = False
        # Zones, and two shifts in one family, can make a move save less than its parts promised.
        for attempt in range(2):
            is_bold = attempt == 0
            if not (
                _shift(region, cache, layout, shifts, site, is_bold)
                or (is_bold and relocate(region, cache, layout, site))
            ):
                break
            if _keep_if_cheaper(region, cache, layout, least):
                calm, least = 0, total_cost(layout)
                break


@kernel
def _keep_if_cheaper(region: Region, cache: CostCache, layout: Layout, cost: float) -> bool:
    for is_first in (True, False):
        refresh(region, cache, layout)
        if is_first and total_cost(layout) < cost - least_saving(region, layout) / 2:
            save_levels(layout, layout.former_levels)
            return True
        set_levels(region, layout, layout.former_levels)
    return False


@small_kernel
def _could_serve_the_unserved(region: Region, links: Transport, site: int) -> bool:
    for port, family in enumerate(region.family):
        circuit, outlet = links.first_member[family, NONE], region.first_outlet[port] + site
        while circuit != NONE:
            is_wanted = links.cost[circuit, NONE] >= region.penalty
            if is_wanted and links.cost[circuit, outlet] < np.inf:
                return True
            circuit = links.neighbours[circuit, 1]
    return False


@kernel
def _shift(
    region: Region, cache: CostCache, layout: Layout, shifts: Shifts, site: int, is_bold: bool
) -> bool:
    """Only a bold move may have two shifts in one family."""
    _list_shifts(region, layout, shifts, site)
    least = least_saving(region, layout)
    while True:
        change, first, second = _best_move(region, cache, layout, shifts, site, is_bold)
        if change >= -least:
            return False
        unsure = second if shifts.exact[first] else first
        if shifts.exact[unsure]:
            break
        step, partner = unsure[0], shifts.partner[unsure[1]]
        rising, falling = (site, partner) if step % 2 == UP else (partner, site)
        shifts.links[unsure], shifts.exact[unsure] = link_change(
            region, layout, step // 2, rising, falling, shifts.links[unsure] - change
        )
    for step, position in (first, second):
        set_level(region, layout, site, step // 2, _stepped(region, layout, site, step))
        if position:
            partner = shifts.partner[position]
            level = _stepped(region, layout, partner, step ^ 1)
            set_level(region, layout, partner, step // 2, level)
        if first[0] == second[0]:
            break
    return True


@small_kernel
def _list_shifts(region: Region, layout: Layout, shifts: Shifts, site: int) -> None:
    """An impossible shift has infinitely dear links."""
    count, opens = 1, region.counted[site] and is_empty(layout.levels[site])
    must_replace = opens and spare_sites(region, layout) <= 0
    for other in region.near[site]:
        if count <= _PARTNERS and not layout.frozen[other] and not is_empty(layout.levels[other]):
            shifts.partner[count] = other
            count += 1
    for step in range(len(shifts.links)):
        for position in range(_PARTNERS + 1):
            shifts.links[step, position], shifts.exact[step, position] = np.inf, False
        for position in range(0 if _stepped(region, layout, site, step) == NONE else count):
            partner = shifts.partner[position]
            if must_replace and not _would_close(region, layout, partner, step ^ 1):
                continue
            if partner == NONE or _stepped(region, layout, partner, step ^ 1) != NONE:
                rising, falling = (site, partner) if step % 2 == UP else (partner, site)
                estimate = least_link_change(region, layout, step // 2, rising, falling)
                shifts.links[step, position] = estimate


@kernel
def _would_close(region: Region, layout: Layout, site: int, step: int) -> bool:
    if site == NONE or not region.counted[site] or _stepped(region, layout, site, step) != 0:
        return False
    others = -layout.levels[site, step // 2]
    for level in layout.levels[site]:
        others += level
    return others == 0


@small_kernel
def _best_move(
    region: Region, cache: CostCache, layout: Layout, shifts: Shifts, site: int, is_bold: bool
) -> tuple[float, tuple[int, int], tuple[int, int]]:
    """The estimated change in cost, and the two shifts; a single shift is given twice."""
    best, move = 0.0, ((0, 0), (0, 0))
    for step in range(len(shifts.links)):
        _choose_partner(region, cache, layout, shifts, step)
        for other in range(step + 1 if shifts.best_alone[step] < np.inf else 0):
            is_kin = other != step and region.family[other // 2] == region.family[step // 2]
            if shifts.best_alone[other] == np.inf or other == step ^ 1 or (is_kin and not is_bold):
                continue
            own = _step_cost(region, cache, layout, site, other, step)
            partners = shifts.best_partner[step], shifts.best_partner[other]
            change = (
                own + shifts.best_alone[step] + (shifts.best_alone[other] if other < step else 0)
            )
            if change < best and (other == step or partners[0] != partners[1] or not partners[0]):
                best, move = change, ((step, partners[0]), (other, partners[1]))
            for shared in range(1, _PARTNERS + 1 if other < step else 0):
                change = own + shifts.links[step, shared] + shifts.links[other, shared]
                if change < np.inf:
                    partner = shifts.partner[shared]
                    change += _step_cost(region, cache, layout, partner, other ^ 1, step ^ 1)
                    if change < best:
                        best, move = change, ((step, shared), (other, shared))
    return best, move[0], move[1]


@small_kernel
def _choose_partner(
    region: Region, cache: CostCache, layout: Layout, shifts: Shifts, step: int
) -> None:
    shifts.best_partner[step], shifts.best_alone[step] = 0, shifts.links[step, 0]
    for position in range(1, _PARTNERS + 1):
        if shifts.links[step, position] < np.inf:
            cost = _step_cost(region, cache, layout, shifts.partner[position], step ^ 1, step ^ 1)
            if cost + shifts.links[step, position] < shifts.best_alone[step]:
                shifts.best_partner[step] = position
                shifts.best_alone[step] = cost + shifts.links[step, position]


@small_kernel
def _stepped(region: Region, layout: Layout, site: int, step: int) -> int:
    return region.ladder[step % 2, step // 2, layout.levels[site, step // 2]]


@small_kernel
def _step_cost(
    region: Region, cache: CostCache, layout: Layout, site: int, first: int, second: int
) -> float:
    if np.isnan(layout.step_cost[site, first, second]):
        _find_step_cost(region, cache, layout, site, first, second)
    return layout.step_cost[site, first, second]


@kernel
def _find_step_cost(
    region: Region, cache: CostCache, layout: Layout, site: int, first: int, second: int
) -> None:
    levels = layout.levels[site]
    old_first, old_second = levels[first // 2], levels[second // 2]
    new_second = _stepped(region, layout, site, second)
    levels[first // 2] = _stepped(region, layout, site, first)
    levels[second // 2] = new_second
    change = cost_of_levels(region, cache, site, levels) - layout.site_cost[site]
    layout.step_cost[site, first, second] = change
    levels[first // 2], levels[second // 2] = old_first, old_second
