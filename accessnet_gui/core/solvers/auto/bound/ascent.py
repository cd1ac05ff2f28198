"""Raising the bound by the volume algorithm of Barahona and Anbil.

It steps from the best multipliers so far along a running average of subgradients. The same
average of the sites' choices tends to a fractional plan, which guides the rounding.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.relaxation import (
    Multipliers,
    Relaxation,
    SiteChoices,
    evaluate,
)
from accessnet_gui.core.solvers.auto.bound.site_choice import copy_into

BOUND, STRIDE, FAILURES = range(3)
"""The entries of `Ascent.state`."""
_LONGER, _SHORTER, _FAILURES_TO_SHORTEN = 1.1, 0.7, 10
_LEAST_WEIGHT, _MOST_WEIGHT = 0.01, 0.1
_NEW_CONFIGURATIONS_PER_ITERATION = 100


class Ascent(NamedTuple):
    port: Ints
    best: Multipliers
    trial: Multipliers
    ceiling: Multipliers
    scale: Multipliers
    """How far each multiplier moves for a unit of its direction."""
    direction: Multipliers
    gradient: Multipliers
    choices: SiteChoices
    open_share: Floats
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
        if halt[0] or state[BOUND] >= enough or cache.memo_size[0] > most_known:
            break
        is_first = state[BOUND] == -np.inf
        _step(ascent, cache, 0.0 if is_first else state[STRIDE])
        bound = evaluate(relaxed, cache, ascent.trial, 0.0, ascent.choices, halt)
        _find_gradient(relaxed, cache, ascent)
        agreement = _average_in(ascent, is_first)
        if bound > state[BOUND]:
            state[BOUND], state[FAILURES] = bound, 0
            state[STRIDE] *= _LONGER if agreement >= 0 else 1.0
            copy_into(ascent.best.circuit, ascent.trial.circuit)
            copy_into(ascent.best.rebate, ascent.trial.rebate)
        else:
            state[FAILURES] += 1
            if state[FAILURES] >= _FAILURES_TO_SHORTEN:
                state[STRIDE] *= _SHORTER
                state[FAILURES] = 0
    return evaluate(relaxed, cache, ascent.best, np.inf, final, halt)


@kernel
def _step(ascent: Ascent, cache: CostCache, stride: float) -> None:
    best, trial, direction, scale = ascent.best, ascent.trial, ascent.direction, ascent.scale
    for port in range(len(best.rebate)):
        rebate = best.rebate[port] + stride * scale.rebate[port] * direction.rebate[port]
        trial.rebate[port] = min(max(0.0, rebate), ascent.ceiling.rebate[port])
    for circuit in range(len(best.circuit)):
        multiplier = best.circuit[circuit]
        multiplier += stride * scale.circuit[circuit] * direction.circuit[circuit]
        # A rebate comes off the type's multipliers, so that a full card earns what it did before.
        port = ascent.port[circuit]
        multiplier -= (trial.rebate[port] - best.rebate[port]) / cache.hardware.step[port]
        # A multiplier above the cheapest omitted link would make the bound invalid for the project.
        trial.circuit[circuit] = min(multiplier, ascent.ceiling.circuit[circuit])


@kernel
def _find_gradient(relaxed: Relaxation, cache: CostCache, ascent: Ascent) -> None:
    """For a circuit, the sites that it lacks. For a type, the empty ports, in levels."""
    gradient, offers, hardware = ascent.gradient, relaxed.offers, cache.hardware
    types = len(gradient.rebate)
    for port in range(types):
        gradient.rebate[port] = hardware.top_level[port]
    for circuit in range(len(gradient.circuit)):
        gradient.circuit[circuit] = 1.0
        gradient.rebate[relaxed.port[circuit]] -= 1 / hardware.step[relaxed.port[circuit]]
    for site in range(len(ascent.open_share)):
        for port in range(types if ascent.choices.value[site] < 0 else 0):
            start, level = offers.start[site * types + port], ascent.choices.levels[site, port]
            end = min(offers.end[site * types + port], start + level * hardware.step[port])
            gradient.rebate[port] -= level - (end - start) / hardware.step[port]
            for offer in range(start, end):
                gradient.circuit[offers.circuit[offer]] -= 1.0


@kernel
def _average_in(ascent: Ascent, is_first: bool) -> float:
    """Mix the gradient into the direction, and return how far the two agreed."""
    direction, gradient, scale = ascent.direction.circuit, ascent.gradient.circuit, ascent.scale
    old = new = agreement = 0.0
    for circuit in range(len(direction)):
        if ascent.trial.circuit[circuit] < ascent.ceiling.circuit[circuit]:
            old += scale.circuit[circuit] * direction[circuit] ** 2
            new += scale.circuit[circuit] * gradient[circuit] ** 2
            agreement += scale.circuit[circuit] * direction[circuit] * gradient[circuit]
    # The weight that makes the mixture shortest, within limits.
    shortest = (old - agreement) / (old + new - 2 * agreement + 1e-300)
    weight = 1.0 if is_first else min(_MOST_WEIGHT, max(_LEAST_WEIGHT, shortest))
    _mix(direction, gradient, weight)
    _mix(ascent.direction.rebate, ascent.gradient.rebate, weight)
    for site in range(len(ascent.open_share)):
        is_open = ascent.choices.value[site] < 0
        ascent.open_share[site] += weight * (is_open - ascent.open_share[site])
    return agreement


@kernel
def _mix(average: Floats, newest: Floats, weight: float) -> None:
    for position in range(len(average)):
        average[position] += weight * (newest[position] - average[position])
