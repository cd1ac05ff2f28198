"""Fitting a region's links to the steps of its sites' backhaul, a circuit or two at a time.

The search over levels can only estimate backhaul, as its transportation problem has no steps. So
each plan that it proposes is annealed here, at its exact cost, around the sites that changed.
"""

import math
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, plain, small_kernel
from accessnet_gui.core.costing.backhaul import Steps, step_for
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.site_costs import SiteTerms, is_empty, site_cost
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.search.layout import Layout, uniform
from accessnet_gui.core.solvers.auto.search.region import NONE, Region

_CHOICES = 4
_MOVES_PER_CIRCUIT, _STAGES = 20, 8
_HOTTEST, _FIRST_FINE, _FARTHEST = 0.3, 2.0, 8.0
"""As shares of the walk's temperature: the first one here, the first fine for a usual circuit's
traffic, and the most that a move may add to the links."""
_COOLING = 0.05
"""The last temperature, as a share of the first."""


class ExactCosts(NamedTuple):
    """What the region's own costs only approximate. All are empty where traffic does not count."""

    link: Floats
    terms: SiteTerms
    steps: Steps
    site: Ints
    """The problem's number for each of the region's."""
    mbps: Floats
    port: Ints
    """By family and outlet."""
    first_home: Ints
    penalty: float


class Annealing(NamedTuple):
    exact: ExactCosts
    home: Ints
    accepted: Ints
    proposed: Ints
    """The homes now; those last accepted; and those that the search over levels had then."""
    ports: Ints
    levels: Ints
    traffic: Floats
    equipment: Floats
    backhaul: Floats
    members: Ints
    member_count: Ints
    is_touched: Flags
    """From `ports` on, these are by site."""
    place: Ints
    choices: Ints
    active: Ints
    totals: Floats
    fine: Floats
    """For each megabit over a step, in place of the next step's cost if that is more."""


def empty_annealing(exact: ExactCosts, types: int) -> Annealing:
    circuits, sites = len(exact.mbps), len(exact.site)
    return Annealing(
        exact=exact,
        home=np.full(circuits, NONE),
        accepted=exact.first_home.copy(),
        proposed=np.full(circuits, NONE),
        ports=np.zeros((sites, types), dtype=np.int64),
        levels=np.zeros((sites, types), dtype=np.int64),
        traffic=np.zeros(sites),
        equipment=np.zeros(sites),
        backhaul=np.zeros(sites),
        members=np.empty((sites, circuits), dtype=np.int64),
        member_count=np.zeros(sites, dtype=np.int64),
        is_touched=np.zeros(sites, dtype=bool),
        place=np.zeros(circuits, dtype=np.int64),
        choices=np.zeros((circuits, _CHOICES), dtype=np.int64),
        active=np.zeros(circuits, dtype=np.int64),
        totals=np.zeros(1),
        fine=np.full(1, np.inf),
    )


@kernel
def take_proposal(
    region: Region, cache: CostCache, layout: Layout, state: Annealing, is_first: bool
) -> float:
    """The accepted homes, but for what the search has changed since. The answer is their cost."""
    proposal, sites = layout.links.home, len(state.traffic)
    for site in range(sites):
        state.is_touched[site] = is_first
    for circuit, accepted in enumerate(state.accepted):
        is_changed = False
        sibling = region.sibling[circuit]
        for one in (circuit, circuit if sibling == NONE else sibling):
            held = state.accepted[one]
            is_closed = held != NONE and is_empty(layout.levels[held % sites])
            is_changed |= not is_first and (proposal[one] != state.proposed[one] or is_closed)
            is_changed |= state.exact.link[one, held] >= state.exact.penalty
        home = proposal[circuit] if is_changed else accepted
        for outlet in (home, accepted):
            state.is_touched[outlet % sites] |= home != accepted and outlet != NONE
        _shift(cache, state, layout.links.family[circuit], circuit, home)
    return _cost(state, np.inf)


@kernel
def anneal(
    region: Region,
    cache: CostCache,
    layout: Layout,
    state: Annealing,
    heat: float,
    effort: float,
    random: Ints,
) -> float:
    """The exact cost afterwards; infinite if a site is left over its limit."""
    count, usual_mbps = _list_choices(layout, state), 1e-100
    for circuit in state.active[:count]:
        usual_mbps += state.exact.mbps[circuit] / count
    moves = int(effort * count * _MOVES_PER_CIRCUIT / _STAGES)
    for stage in range(_STAGES):
        cooling = _COOLING ** (stage / (_STAGES - 1))
        # While it is hot, a site pays little for being just over a step. That lets full sites
        # trade circuits, and shows the way down to the step below.
        fine = _FIRST_FINE * heat / cooling / usual_mbps
        _cost(state, fine if stage < _STAGES - 1 else 1e6 * fine)
        temperature = _HOTTEST * heat * cooling
        _sweep(region, cache, layout, state, count, moves, temperature, _FARTHEST * heat, random)
    return _cost(state, np.inf)


@small_kernel
def _sweep(
    region: Region,
    cache: CostCache,
    layout: Layout,
    state: Annealing,
    count: int,
    moves: int,
    temperature: float,
    farthest: float,
    random: Ints,
) -> None:
    sites, link, family = len(state.traffic), state.exact.link, layout.links.family
    for _ in range(moves):
        first = state.active[int(uniform(random) * count)]
        homes, second, goal = (state.home[first], plain(NONE)), plain(NONE), plain(NONE)
        outlet = _pick(region, state, first, random)
        if outlet == homes[0]:
            continue
        if outlet != NONE and state.member_count[outlet % sites] and uniform(random) < 0.5:
            site = outlet % sites
            second = state.members[site, int(uniform(random) * state.member_count[site])]
            homes, goal = (homes[0], state.home[second]), _pick(region, state, second, random)
            if goal == homes[1] or second == first or region.sibling[first] == second:
                continue
        dearer = link[first, outlet] - link[first, homes[0]]
        dearer += 0.0 if second == NONE else link[second, goal] - link[second, homes[1]]
        if dearer > farthest:
            continue
        allowed = state.totals[0] - temperature * math.log(uniform(random))
        for targets in ((outlet, goal), homes):
            for turn, circuit in enumerate((first, second)):
                if circuit != NONE:
                    _shift(cache, state, family[circuit], circuit, targets[turn])
            if state.totals[0] <= allowed:
                break


@kernel
def accept(layout: Layout, state: Annealing) -> None:
    for circuit, home in enumerate(layout.links.home[: len(state.home)]):
        state.proposed[circuit], state.accepted[circuit] = home, state.home[circuit]


@kernel
def _list_choices(layout: Layout, state: Annealing) -> int:
    """Each circuit's cheapest outlets. Those near a site that changed are active."""
    links, count, sites = layout.links, 0, len(state.traffic)
    for circuit, choices in enumerate(state.choices):
        family, cost, listed = links.family[circuit], state.exact.link[circuit], 0
        for outlet in links.hosts[family, : links.host_count[family]]:
            place = min(listed, _CHOICES - 1)
            if listed < _CHOICES or cost[outlet] < cost[choices[place]]:
                while place and cost[outlet] < cost[choices[place - 1]]:
                    choices[place], place = choices[place - 1], place - 1
                choices[place], listed = outlet, listed + 1
        for place in range(listed, _CHOICES):
            choices[place] = choices[0]
        is_near = False
        for outlet in (state.home[circuit], choices[0], choices[1]):
            is_near |= outlet != NONE and state.is_touched[outlet % sites]
        if is_near:
            state.active[count], count = circuit, count + 1
    return count


@small_kernel
def _pick(region: Region, state: Annealing, circuit: int, random: Ints) -> int:
    """One of a circuit's choices, more likely a cheap one; or its home, if that one is barred."""
    outlet = state.choices[circuit, int(_CHOICES * uniform(random) ** 2)]
    is_barred, sibling = state.exact.link[circuit, outlet] == np.inf, region.sibling[circuit]
    if sibling != NONE and outlet != NONE:
        is_barred |= region.zone[state.home[sibling]] == region.zone[outlet]
    return state.home[circuit] if is_barred else outlet


@small_kernel
def _shift(cache: CostCache, state: Annealing, family: int, circuit: int, outlet: int) -> None:
    exact, home, sites = state.exact, state.home[circuit], len(state.traffic)
    state.home[circuit] = outlet
    state.totals[0] += exact.link[circuit, outlet] - exact.link[circuit, home]
    for changed, change in ((home, -1), (outlet, 1)):
        if changed == NONE or home == outlet:
            continue
        site, port = changed % sites, exact.port[family, changed // sites]
        last = state.member_count[site] - (change < 0)
        moved = state.members[site, last] if change < 0 else circuit
        state.place[moved] = state.place[circuit] if change < 0 else last
        state.members[site, state.place[moved]] = moved
        state.member_count[site] += change
        state.ports[site, port] += change
        before = state.equipment[site] + state.backhaul[site]
        level = -(-state.ports[site, port] // cache.hardware.step[port])
        if level != state.levels[site, port]:
            state.levels[site, port] = level
            cost = site_cost(cache, exact.terms, site, state.levels[site])[1]
            state.equipment[site] = min(cost, exact.penalty * state.member_count[site])
        state.traffic[site] += change * exact.mbps[circuit]
        state.backhaul[site] = _backhaul(state, site)
        state.totals[0] += state.equipment[site] + state.backhaul[site] - before


@small_kernel
def _backhaul(state: Annealing, site: int) -> float:
    steps, traffic, number = state.exact.steps, state.traffic[site], state.exact.site[site]
    step = step_for(steps, number, traffic)
    if step == steps.first[number]:
        return 0.0
    return min(
        steps.least[step], steps.least[step - 1] + state.fine[0] * (traffic - steps.room[step - 1])
    )


@kernel
def _cost(state: Annealing, fine: float) -> float:
    """At a new fine, and summed afresh, which also clears the running total of rounding errors."""
    state.fine[0], total = fine, 0.0
    for circuit, home in enumerate(state.home):
        total += state.exact.link[circuit, home]
    for site in range(len(state.traffic)):
        state.backhaul[site] = _backhaul(state, site)
        total += state.equipment[site] + state.backhaul[site]
    state.totals[0] = total
    return total
