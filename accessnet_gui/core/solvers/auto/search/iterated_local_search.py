"""Iterated local search on a region: a random jolt, a descent, and keep it or go back."""

import math
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel, plain
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.site_costs import is_empty
from accessnet_gui.core.numerics.arrays import Flags, Ints
from accessnet_gui.core.solvers.auto.bound.site_choice import copy_into
from accessnet_gui.core.solvers.auto.search.annealing import (
    Annealing,
    accept,
    anneal,
    take_proposal,
)
from accessnet_gui.core.solvers.auto.search.descent import Shifts, descend
from accessnet_gui.core.solvers.auto.search.layout import (
    Layout,
    least_saving,
    refresh,
    save_levels,
    set_level,
    set_levels,
    spare_sites,
    total_cost,
    uniform,
)
from accessnet_gui.core.solvers.auto.search.pairing import improve_pairs
from accessnet_gui.core.solvers.auto.search.region import DOWN, NONE, UP, Region, cost_of_levels
from accessnet_gui.core.solvers.auto.search.relocation import swap_sites

_MOST_JOLTED = 4
_SPREADING_CHANCE = 0.7
_CLOSING_CHANCE = 0.4
_FIRST_EFFORT = 15.0
_RESTORED, _JOLTED, _RELEASED, _SETTLED = range(4)
"""The stages of one kick. They share a loop, as numba compiles a callee anew for each call."""


class Walk(NamedTuple):
    kicks: int
    temperature: float
    random: Ints
    levels: Ints
    """Those of the plan last accepted, at first the ones to begin with."""
    best_home: Ints


@entry_point
def improve(
    region: Region,
    cache: CostCache,
    layout: Layout,
    shifts: Shifts,
    annealing: Annealing,
    walk: Walk,
    halt: Flags,
) -> None:
    current = best = np.inf
    is_annealed = len(annealing.home) > 0
    # Before any change to its levels, the plan itself is annealed.
    for kick in range(-1 if is_annealed else 0, walk.kicks + 1):
        set_levels(region, layout, walk.levels)
        # A first descent with the jolted sites held lets the others adapt, rather than undo it.
        for stage in range(
            _RESTORED if kick > 0 else _JOLTED if kick == 0 else _SETTLED, _SETTLED + 1
        ):
            if stage == _JOLTED:
                _keep_within_limits(region, cache, layout, walk)
            refresh(region, cache, layout)
            if stage == _RESTORED:
                _kick(region, layout, walk)
                continue
            improve_pairs(region, layout.links, least_saving(region, layout), layout.outdated)
            refresh(region, cache, layout)
            if stage < _SETTLED:
                descend(region, cache, layout, shifts, halt)
                for site in range(len(walk.levels)):
                    layout.unsettled[site] |= layout.frozen[site]
                    layout.frozen[site] = False
        cost, homes = total_cost(layout), layout.links.home
        if is_annealed:
            cost, homes = take_proposal(region, cache, layout, annealing, kick < 0), annealing.home
            if kick < 0:
                current = best = cost
                copy_into(walk.best_home, homes)
                accept(layout, annealing)
            effort = _FIRST_EFFORT if kick < 0 else 1.0
            cost = anneal(region, cache, layout, annealing, walk.temperature, effort, walk.random)
        if cost <= best + least_saving(region, layout) / 2:
            best = min(best, cost)
            copy_into(walk.best_home, homes)
        if cost < current - walk.temperature * math.log(uniform(walk.random)):
            current = cost
            save_levels(layout, walk.levels)
            accept(layout, annealing)
        if halt[0]:
            break


@kernel
def _kick(region: Region, layout: Layout, walk: Walk) -> None:
    """Jolt a few neighbouring sites. Closed sites come in order of promise."""
    sites = len(layout.levels)
    for site in range(sites):
        layout.unsettled[site] = False
    outlet = layout.links.home[int(uniform(walk.random) * len(layout.links.home))]
    site = outlet % sites
    if outlet == NONE or uniform(walk.random) < 0.5:
        site = int(uniform(walk.random) ** 1.5 * sites)
    for _ in range(_MOST_JOLTED):
        if is_empty(layout.levels[site]):
            _open(region, layout, walk, site)
        elif uniform(walk.random) < _CLOSING_CHANCE:
            _close(region, layout, site)
        else:
            _nudge(region, layout, walk, site)
        layout.frozen[site] = True
        if sites == 1 or uniform(walk.random) > _SPREADING_CHANCE:
            break
        site = _neighbour(region, layout, walk, site, uniform(walk.random) < 0.5)


@kernel
def _keep_within_limits(region: Region, cache: CostCache, layout: Layout, walk: Walk) -> None:
    while spare_sites(region, layout) < 0:
        site = int(uniform(walk.random) * len(layout.levels))
        if layout.frozen[site] and uniform(walk.random) < _SPREADING_CHANCE:
            site = _neighbour(region, layout, walk, site, True)
        elif uniform(walk.random) < _SPREADING_CHANCE:
            continue
        if region.counted[site]:
            _close(region, layout, site)
    for site in range(len(layout.levels)):
        is_changed = np.isnan(layout.site_cost[site])
        while is_changed and cost_of_levels(region, cache, site, layout.levels[site]) == np.inf:
            port = int(uniform(walk.random) * len(region.step))
            set_level(
                region,
                layout,
                site,
                port,
                max(0, region.ladder[DOWN, port, layout.levels[site, port]]),
            )


@kernel
def _open(region: Region, layout: Layout, walk: Walk, site: int) -> None:
    """With a neighbour's equipment, which closes, or else with what the relaxation suggests."""
    other = _neighbour(region, layout, walk, site, True)
    if other != site and uniform(walk.random) < 0.5:
        swap_sites(region, layout, site, other)
        layout.frozen[other] = True
        return
    for port in range(len(region.step)):
        set_level(region, layout, site, port, region.suggested[site, port])
    if is_empty(layout.levels[site]):
        _nudge(region, layout, walk, site)
    layout.unsettled[other] = True


@kernel
def _close(region: Region, layout: Layout, site: int) -> None:
    """Its circuits go to their cheapest other open sites, which grow to take them."""
    links = layout.links
    for port, first in enumerate(region.first_outlet):
        load, family = layout.load[:, port], region.family[port]
        set_level(region, layout, site, port, plain(0))
        for circuit in range(region.first_circuit[family], region.first_circuit[family + 1]):
            best, least = NONE, links.cost[circuit, NONE]
            for other in range(len(layout.levels) if links.home[circuit] == first + site else 0):
                is_open = other != site and not is_empty(layout.levels[other])
                if is_open and links.cost[circuit, first + other] < least:
                    best, least = other, links.cost[circuit, first + other]
            if best != NONE:
                load[best] += 1
                higher = region.ladder[UP, port, layout.levels[best, port]]
                if load[best] > layout.levels[best, port] * region.step[port] and higher > 0:
                    set_level(region, layout, best, port, higher)


@kernel
def _nudge(region: Region, layout: Layout, walk: Walk, site: int) -> None:
    """One to three random steps on the ladders."""
    for _ in range(1 + int(3 * uniform(walk.random))):
        step = int(uniform(walk.random) * 2 * len(region.step))
        level = region.ladder[step % 2, step // 2, layout.levels[site, step // 2]]
        if level != NONE:
            set_level(region, layout, site, step // 2, level)
    layout.unsettled[_neighbour(region, layout, walk, site, True)] = True


@kernel
def _neighbour(region: Region, layout: Layout, walk: Walk, site: int, is_open: bool) -> int:
    """A random open or closed site, more likely a near one; or the site itself."""
    chosen = site
    for other in region.near[site]:
        if is_empty(layout.levels[other]) != is_open and not layout.frozen[other]:
            chosen = other
            if uniform(walk.random) < (0.5 if is_open else 0.25):
                break
    return chosen
