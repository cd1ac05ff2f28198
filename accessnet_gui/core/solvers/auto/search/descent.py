"""Local search on a region's levels, with the links always the best for them.

A *shift* takes one site a step up or down one type's ladder, and perhaps a partner the other way.
A move is one shift, or two of different types at the same site. Shifts start with a cheap,
optimistic estimate of their links, and only those in the most promising move are priced exactly.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, small_kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.site_costs import is_empty, site_cost
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.search.estimates import least_link_change
from accessnet_gui.core.solvers.auto.search.layout import (
    Layout,
    link_change,
    refresh,
    set_level,
    total_cost,
)
from accessnet_gui.core.solvers.auto.search.region import NONE, UP, Region
from accessnet_gui.core.solvers.auto.search.transport import Transport

_PARTNERS = 5
_RELOCATIONS = 12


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
    refresh(region, cache, layout)
    site, calm, sites = 0, 0, len(layout.unsettled)
    while calm < 2 * sites and not halt[0]:
        site, calm = (site + 1) % sites, calm + 1
        # Once all else is calm, any site at all may take up circuits that are unserved.
        is_needed = calm > sites and _could_serve_the_unserved(layout.links, site)
        if (layout.unsettled[site] or is_needed) and not layout.frozen[site]:
            layout.unsettled[site] = False
            if _shift(region, cache, layout, shifts, site) or _relocate(
                region, cache, layout, site
            ):
                refresh(region, cache, layout)
                calm = 0


@small_kernel
def _could_serve_the_unserved(links: Transport, site: int) -> bool:
    for port in range(len(links.total)):
        circuit = links.first_member[port, NONE]
        while circuit != NONE:
            if links.cost[circuit, site] < np.inf:
                return True
            circuit = links.neighbours[circuit, 1]
    return False


@kernel
def _shift(region: Region, cache: CostCache, layout: Layout, shifts: Shifts, site: int) -> bool:
    _list_shifts(region, layout, shifts, site)
    least_saving = _least_saving(region, layout)
    while True:
        change, first, second = _best_move(region, cache, layout, shifts, site)
        if change >= -least_saving:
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
        set_level(layout, site, step // 2, _stepped(region, layout, site, step))
        if position:
            partner = shifts.partner[position]
            set_level(layout, partner, step // 2, _stepped(region, layout, partner, step ^ 1))
        if first[0] == second[0]:
            break
    return True


@small_kernel
def _list_shifts(region: Region, layout: Layout, shifts: Shifts, site: int) -> None:
    """An impossible shift has infinitely dear links."""
    count = 1
    for other in region.near[site]:
        if count <= _PARTNERS and not layout.frozen[other] and not is_empty(layout.levels[other]):
            shifts.partner[count] = other
            count += 1
    for step in range(len(shifts.links)):
        for position in range(_PARTNERS + 1):
            shifts.links[step, position], shifts.exact[step, position] = np.inf, False
        for position in range(0 if _stepped(region, layout, site, step) == NONE else count):
            partner = shifts.partner[position]
            if partner == NONE or _stepped(region, layout, partner, step ^ 1) != NONE:
                rising, falling = (site, partner) if step % 2 == UP else (partner, site)
                estimate = least_link_change(region, layout, step // 2, rising, falling)
                shifts.links[step, position] = estimate


@small_kernel
def _best_move(
    region: Region, cache: CostCache, layout: Layout, shifts: Shifts, site: int
) -> tuple[float, tuple[int, int], tuple[int, int]]:
    """The estimated change in cost, and the two shifts; a single shift is given twice."""
    best, move = 0.0, ((0, 0), (0, 0))
    for step in range(len(shifts.links)):
        _choose_partner(region, cache, layout, shifts, step)
        for other in range(step + 1 if shifts.best_alone[step] < np.inf else 0):
            if shifts.best_alone[other] == np.inf or other == step ^ 1:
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
def _least_saving(region: Region, layout: Layout) -> float:
    """Any less could be a rounding error, which would send the search round in circles."""
    return 1e-10 * total_cost(layout) + 1e-14 * region.penalty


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
    change = site_cost(cache, region.terms, site, levels)[1] - layout.site_cost[site]
    layout.step_cost[site, first, second] = change
    levels[first // 2], levels[second // 2] = old_first, old_second


@kernel
def _relocate(region: Region, cache: CostCache, layout: Layout, site: int) -> bool:
    """Move a site's equipment and circuits to a closed site, if that alone is cheaper."""
    if is_empty(layout.levels[site]):
        return False
    members = 0
    for circuit in range(len(layout.links.home)):
        if layout.links.home[circuit] == site:
            layout.links.picked[members] = circuit
            members += 1
    best, least = NONE, -_least_saving(region, layout)
    for other in region.near[site, :_RELOCATIONS]:
        if is_empty(layout.levels[other]) and not layout.frozen[other]:
            change = (
                site_cost(cache, region.terms, other, layout.levels[site])[1]
                - layout.site_cost[site]
            )
            for circuit in layout.links.picked[:members]:
                change += region.cost[circuit, other] - region.cost[circuit, site]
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
