"""Raising the bound by the volume algorithm of Barahona and Anbil.

It steps from the best prices so far along a running average of subgradients. The same average of
the sites' choices tends to a fractional plan, which guides the rounding.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats, Ints
from accessnet_gui.core.compiled import entry_point, kernel
from accessnet_gui.core.costing.dimensioning.oracle import Oracle
from accessnet_gui.core.solvers.auto.relaxation import Choices, Prices, Relaxation, evaluate
from accessnet_gui.core.solvers.auto.site_choice import copy_into

BOUND, STRIDE, FAILURES = range(3)
"""The entries of `Ascent.state`."""
_LONGER, _SHORTER, _FAILURES_TO_SHORTEN = 1.1, 0.7, 10
_LEAST_WEIGHT, _MOST_WEIGHT = 0.01, 0.1
_NEW_CONFIGURATIONS_PER_ITERATION = 100


class Ascent(NamedTuple):
    port: Ints
    best: Prices
    trial: Prices
    ceiling: Prices
    scale: Prices
    """How far each price moves for a unit of its direction."""
    direction: Prices
    gradient: Prices
    choices: Choices
    open_share: Floats
    state: Floats


@entry_point
def ascend(
    relaxed: Relaxation,
    oracle: Oracle,
    ascent: Ascent,
    iterations: int,
    enough: float,
    surveyed: Choices,
    halt: Flags,
) -> float:
    """Step until the bound is enough, then find every site's best choice at the best prices."""
    state = ascent.state
    # Dimensioning new configurations is slow, and the plan must not wait too long for it.
    most_known = oracle.memo_size[0] + _NEW_CONFIGURATIONS_PER_ITERATION * iterations
    for _ in range(iterations):
        if halt[0] or state[BOUND] >= enough or oracle.memo_size[0] > most_known:
            break
        is_first = state[BOUND] == -np.inf
        _step(ascent, oracle, 0.0 if is_first else state[STRIDE])
        bound = evaluate(relaxed, oracle, ascent.trial, 0.0, ascent.choices, halt)
        _find_gradient(relaxed, oracle, ascent)
        agreement = _average_in(ascent, is_first)
        if bound > state[BOUND]:
            state[BOUND], state[FAILURES] = bound, 0
            state[STRIDE] *= _LONGER if agreement >= 0 else 1.0
            copy_into(ascent.best.terminal, ascent.trial.terminal)
            copy_into(ascent.best.rebate, ascent.trial.rebate)
        else:
            state[FAILURES] += 1
            if state[FAILURES] >= _FAILURES_TO_SHORTEN:
                state[STRIDE] *= _SHORTER
                state[FAILURES] = 0
    return evaluate(relaxed, oracle, ascent.best, np.inf, surveyed, halt)


@kernel
def _step(ascent: Ascent, oracle: Oracle, stride: float) -> None:
    best, trial, direction, scale = ascent.best, ascent.trial, ascent.direction, ascent.scale
    for port in range(len(best.rebate)):
        rebate = best.rebate[port] + stride * scale.rebate[port] * direction.rebate[port]
        trial.rebate[port] = min(max(0.0, rebate), ascent.ceiling.rebate[port])
    for terminal in range(len(best.terminal)):
        price = best.terminal[terminal]
        price += stride * scale.terminal[terminal] * direction.terminal[terminal]
        # A rebate comes off the type's prices, so that a full card earns what it did before.
        port = ascent.port[terminal]
        price -= (trial.rebate[port] - best.rebate[port]) / oracle.hardware.step[port]
        # A price above the cheapest omitted link would make the bound invalid for the project.
        trial.terminal[terminal] = min(price, ascent.ceiling.terminal[terminal])


@kernel
def _find_gradient(relaxed: Relaxation, oracle: Oracle, ascent: Ascent) -> None:
    """For a terminal, the sites that it lacks. For a type, the empty ports, in levels."""
    gradient, offers, hardware = ascent.gradient, relaxed.offers, oracle.hardware
    types = len(gradient.rebate)
    for port in range(types):
        gradient.rebate[port] = hardware.top_level[port]
    for terminal in range(len(gradient.terminal)):
        gradient.terminal[terminal] = 1.0
        gradient.rebate[relaxed.port[terminal]] -= 1 / hardware.step[relaxed.port[terminal]]
    for site in range(len(relaxed.opening)):
        for port in range(types if ascent.choices.value[site] < 0 else 0):
            start, level = offers.start[site * types + port], ascent.choices.levels[site, port]
            end = min(offers.end[site * types + port], start + level * hardware.step[port])
            gradient.rebate[port] -= level - (end - start) / hardware.step[port]
            for offer in range(start, end):
                gradient.terminal[offers.terminal[offer]] -= 1.0


@kernel
def _average_in(ascent: Ascent, is_first: bool) -> float:
    """Mix the gradient into the direction, and return how far the two agreed."""
    direction, gradient, scale = ascent.direction.terminal, ascent.gradient.terminal, ascent.scale
    old = new = agreement = 0.0
    for terminal in range(len(direction)):
        if ascent.trial.terminal[terminal] < ascent.ceiling.terminal[terminal]:
            old += scale.terminal[terminal] * direction[terminal] ** 2
            new += scale.terminal[terminal] * gradient[terminal] ** 2
            agreement += scale.terminal[terminal] * direction[terminal] * gradient[terminal]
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
