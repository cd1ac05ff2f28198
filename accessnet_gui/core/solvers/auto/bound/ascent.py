"""Raising the bound by the volume algorithm of Barahona and Anbil.

It steps from the best multipliers so far along a running average of subgradients. The same
average of the sites' choices tends to a fractional plan, which guides the rounding.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel, small_kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.link_costs import NO_PORT
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.demand import Demand, siteless_gain, unserved_gain
from accessnet_gui.core.solvers.auto.bound.multipliers import Multipliers
from accessnet_gui.core.solvers.auto.bound.relaxation import Relaxation, SiteChoices, evaluate
from accessnet_gui.core.solvers.auto.bound.site_choice import copy_into

BOUND, STRIDE, FAILURES = range(3)
"""The entries of `Ascent.state`."""
_LONGER, _SHORTER, _FAILURES_TO_SHORTEN = 1.1, 0.7, 10
_LEAST_WEIGHT, _MOST_WEIGHT = 0.01, 0.1
_NEW_CONFIGURATIONS_PER_ITERATION = 100
_TOUCHING, _LEAST_STRIDE = 1e-9, 1e-4


class Ascent(NamedTuple):
    best: Multipliers
    trial: Multipliers
    ceiling: Multipliers
    scale: Multipliers
    """How far each multiplier moves for a unit of its direction."""
    direction: Multipliers
    gradient: Multipliers
    at_ceiling: Flags
    """By circuit, in the trial."""
    choices: SiteChoices
    open_share: Floats
    level_share: Floats
    """These two are the running averages of the sites' choices."""
    state: Floats


@entry_point
def ascend(
    relaxed: Relaxation,
    cache: CostCache,
    ascent: Ascent,
    iterations: int,
    enough: float,
    final: SiteChoices,
    halt: Flags,
) -> float:
    """Step until the bound is enough, then find every site's choice at the best multipliers."""
    state = ascent.state
    # Dimensioning new configurations is slow, and the plan must not wait too long for it.
    most_known = cache.memo_size[0] + _NEW_CONFIGURATIONS_PER_ITERATION * iterations
    for _ in range(iterations):
        is_over = state[BOUND] >= enough or state[STRIDE] < _LEAST_STRIDE
        if halt[0] or is_over or cache.memo_size[0] > most_known:
            break
        is_first = state[BOUND] == -np.inf
        _step(ascent, relaxed.demand, cache.hardware.step, 0.0 if is_first else state[STRIDE])
        bound = evaluate(relaxed, cache, ascent.trial, 0.0, ascent.choices, halt)
        _count_what_sites_take(relaxed, ascent)
        _count_the_rest(relaxed.demand, cache.hardware.step, ascent, max(bound, state[BOUND]))
        agreement = _average_in(ascent, is_first)
        if bound > state[BOUND]:
            state[BOUND], state[FAILURES] = bound, 0
            state[STRIDE] *= _LONGER if agreement >= 0 else 1.0
            copy_into(ascent.best.vector, ascent.trial.vector)
        else:
            state[FAILURES] += 1
            if state[FAILURES] >= _FAILURES_TO_SHORTEN:
                state[STRIDE] *= _SHORTER
                state[FAILURES] = 0
    return evaluate(relaxed, cache, ascent.best, np.inf, final, halt)


@small_kernel
def _step(ascent: Ascent, demand: Demand, ports_per_level: Ints, stride: float) -> None:
    best, trial, ceiling = ascent.best, ascent.trial, ascent.ceiling
    for at in range(len(best.vector)):
        moved = best.vector[at] + stride * ascent.scale.vector[at] * ascent.direction.vector[at]
        is_bid = at < len(best.circuit)
        trial.vector[at] = moved if is_bid else min(max(0.0, moved), ceiling.vector[at])
    trial.weight_price[0] = max(trial.weight_price[0], 0.5 * best.weight_price[0])
    for first in demand.flexible:
        # The bids of a terminal that is as well left unserved follow the price of its weight.
        if _is_priced_out(demand, best, first):
            rise = (trial.weight_price[0] - best.weight_price[0]) * demand.weight[first]
            _share_out(demand, trial.circuit, first, rise)
    for circuit, port in enumerate(demand.sure_port):
        bid = trial.circuit[circuit]
        if port != NO_PORT:  # A rebate comes off the bids, so that a full card earns as before.
            bid -= (trial.rebate[port] - best.rebate[port]) / ports_per_level[port]
        # A bid above the cheapest omitted option would make the bound invalid for the project.
        trial.circuit[circuit] = min(bid, ceiling.circuit[circuit])
        ascent.at_ceiling[circuit] = bid >= ceiling.circuit[circuit]
    for first in demand.flexible:
        excess = unserved_gain(demand, trial, first)
        excess -= siteless_gain(demand, trial.circuit, first)[0]
        if excess > 0:
            _share_out(demand, trial.circuit, first, -excess)
            ascent.at_ceiling[first] = ascent.at_ceiling[max(first, demand.sibling[first])] = True
    for main in demand.twins:
        trial.circuit[main] = trial.circuit[main + 1] = min(
            trial.circuit[main], trial.circuit[main + 1]
        )


@kernel
def _share_out(demand: Demand, bids: Floats, first: int, amount: float) -> None:
    bids[first] += amount / 2
    bids[max(first, demand.sibling[first])] += amount / 2


@kernel
def _is_priced_out(demand: Demand, multipliers: Multipliers, first: int) -> bool:
    siteless = siteless_gain(demand, multipliers.circuit, first)[0]
    margin = _TOUCHING * abs(multipliers.circuit[first])
    return unserved_gain(demand, multipliers, first) >= siteless - margin


@small_kernel
def _count_what_sites_take(relaxed: Relaxation, ascent: Ascent) -> None:
    """The gradient: the options that each circuit lacks, and those too many in each conflict."""
    gradient, offers, options = ascent.gradient, relaxed.offers, relaxed.options
    choices, tolled, types = ascent.choices, options.conflicts.of_option, len(gradient.rebate)
    for port in range(types):
        gradient.rebate[port] = relaxed.demand.least_levels[port]
    for circuit in range(len(gradient.circuit)):
        gradient.circuit[circuit] = 1.0
    for conflict, site in enumerate(options.conflicts.site):
        gradient.toll[conflict] = -1.0 if site == NO_SITE or choices.is_open[site] else 0.0
    for site in range(len(choices.value)):
        for port in range(types if choices.is_open[site] else 0):
            start, level = offers.start[site * types + port], choices.levels[site, port]
            end = min(offers.end[site * types + port], start + choices.ports[site, port])
            gradient.rebate[port] -= level
            for option in offers.option[start:end]:
                gradient.circuit[options.circuit[option]] -= 1.0
                if len(tolled):
                    gradient.toll[tolled[option, 0]] += 1.0
                    gradient.toll[tolled[option, 1]] += 1.0
    gradient.toll[0] = 0.0


@small_kernel
def _count_the_rest(demand: Demand, ports_per_level: Ints, ascent: Ascent, bound: float) -> None:
    """Siteless links; and for the multipliers that bids follow, those bids' own gradients."""
    gradient, lacking = ascent.gradient, ascent.gradient.circuit
    gradient.weight_price[0] = -bound
    for first in demand.flexible:
        siteless = siteless_gain(demand, ascent.trial.circuit, first)[1]
        if siteless >= 0:
            lacking[siteless] -= 1.0
        if _is_priced_out(demand, ascent.trial, first):
            unserved = (lacking[first] + lacking[max(first, demand.sibling[first])]) / 2
            gradient.weight_price[0] += demand.weight[first] * unserved
    for main in demand.twins:
        lacking[main] = lacking[main + 1] = (lacking[main] + lacking[main + 1]) / 2
    for circuit, port in enumerate(demand.sure_port):
        if port != NO_PORT:
            gradient.rebate[port] -= lacking[circuit] / ports_per_level[port]


@small_kernel
def _average_in(ascent: Ascent, is_first: bool) -> float:
    """Mix the gradient into the direction, and return how far the two agreed."""
    direction, gradient, scale = (
        ascent.direction.vector,
        ascent.gradient.vector,
        ascent.scale.vector,
    )
    first_toll = len(direction) - len(ascent.trial.toll)
    old = new = agreement = 0.0
    for at in range(len(direction)):
        is_bid = at < len(ascent.at_ceiling)
        is_free_toll = at > first_toll and ascent.trial.vector[at] > 0
        if is_free_toll or (is_bid and not ascent.at_ceiling[at]):
            old += scale[at] * direction[at] ** 2
            new += scale[at] * gradient[at] ** 2
            agreement += scale[at] * direction[at] * gradient[at]
    # The weight that makes the mixture shortest, within limits.
    shortest = (old - agreement) / (old + new - 2 * agreement + 1e-300)
    weight = 1.0 if is_first else min(_MOST_WEIGHT, max(_LEAST_WEIGHT, shortest))
    for at in range(len(direction)):
        direction[at] += weight * (gradient[at] - direction[at])
    for site, is_open in enumerate(ascent.choices.is_open):
        ascent.open_share[site] += weight * (is_open - ascent.open_share[site])
        for port in range(ascent.level_share.shape[1]):
            level = ascent.choices.levels[site, port] * is_open
            ascent.level_share[site, port] += weight * (level - ascent.level_share[site, port])
    return agreement
