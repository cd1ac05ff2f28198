"""A first plan, from the sites that the relaxation has opened most often."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution
from accessnet_gui.core.solvers.auto.bound.offers import Offers, Options
from accessnet_gui.core.solvers.auto.bound.relaxation import Relaxation
from accessnet_gui.core.solvers.greedy import Greedy, Menu

_LEAST_SHARE = 0.01
_KEPT_GAIN = 0.6
"""A site opens if the circuits still free would pay this share of what its best ones would."""


class _Rounding(NamedTuple):
    options: Options
    offers: Offers
    sibling: Ints
    has_twin: Flags
    zone: Ints
    mbps: Floats
    room: Floats
    assignment: Ints
    site_of: Ints


def rounded(problem: Problem, dual: DualSolution, relaxed: Relaxation) -> Ints:
    """The relaxation's offers must be those of the dual solution."""
    links, has_twin = problem.links, np.zeros(len(problem.circuits), dtype=bool)
    has_twin[relaxed.demand.twins] = True
    order = np.lexsort((dual.choices.value, -dual.open_share))
    order = order[dual.open_share[order] >= _LEAST_SHARE]
    ports = dual.choices.levels * problem.dimensioner.cache.hardware.step
    rules = links.sibling, has_twin, links.zone, problem.mbps, dual.choices.backhaul[:, 0].copy()
    assignment, site_of = np.full(len(has_twin), UNSERVED), np.full(len(has_twin), NO_SITE)
    state = _Rounding(relaxed.options, relaxed.offers, *rules, assignment, site_of)
    _open_in_order(state, order, ports, dual.choices.ports, problem.required, problem.most_opened)
    if problem.limited.any():
        return completed(problem, dual, assignment)
    return _filled(problem, dual, assignment) if UNSERVED in assignment else assignment


def completed(problem: Problem, dual: DualSolution, assignment: Ints) -> Ints:
    """Less whatever breaks a rule; and with each terminal served, if that fits and is worth it."""
    sites = problem.connections(assignment).site
    links = np.bincount(sites + 1, minlength=len(problem.sites) + 1)[1:] * ~problem.required
    least_used = np.argsort(-links, kind="stable")[problem.most_opened : np.count_nonzero(links)]
    unwanted = np.append(least_used, problem.overloaded(assignment))
    assignment = np.where(np.isin(sites, unwanted), UNSERVED, assignment)
    assignment[problem.clashes(assignment)] = UNSERVED
    return _filled(problem, dual, assignment)


def _filled(problem: Problem, dual: DualSolution, assignment: Ints) -> Ints:
    greedy, weight = Greedy(problem, assignment), problem.weight[problem.firsts]
    order = np.argsort(-weight, kind="stable")
    worth = dual.multipliers.weight_price[0] * weight[order]
    greedy.serve(menu(problem, dual), problem.firsts[order], worth)
    return greedy.assignment


def menu(problem: Problem, dual: DualSolution) -> Menu:
    return Menu(dual.options.lists, dual.options.cell, *problem.siteless)


@entry_point
def _open_in_order(
    state: _Rounding, order: Ints, ports: Ints, wanted: Ints, required: Flags, spare: int
) -> None:
    offers, types = state.offers, ports.shape[1]
    taken = np.empty(len(state.assignment), dtype=np.int64)
    for site in order:
        count, gain, best_gain, traffic = 0, 0.0, 0.0, 0.0
        # First the offers that the site chose, and then others in place of those already gone.
        for turn in range(2 * types if spare or required[site] else 0):
            port, is_chosen = turn % types, turn < types
            start, end = offers.start[site * types + port], offers.end[site * types + port]
            middle = min(end, start + wanted[site, port])
            for offer in range(start if is_chosen else middle, middle if is_chosen else end):
                best_gain += offers.gain[offer] * is_chosen
                option = offers.option[offer]
                circuit = _free_circuit(state, option, site) if ports[site, port] else -1
                if circuit >= 0 and traffic + state.mbps[circuit] <= state.room[site]:
                    state.assignment[circuit] = state.options.lists.option[option]
                    state.site_of[circuit], taken[count] = site, circuit
                    ports[site, port] -= 1
                    count, gain = count + 1, gain + offers.gain[offer]
                    traffic += state.mbps[circuit]
        if gain >= _KEPT_GAIN * best_gain:
            spare -= count > 0 and not required[site]
        else:
            for circuit in taken[:count]:
                state.assignment[circuit], state.site_of[circuit] = UNSERVED, NO_SITE


@kernel
def _free_circuit(state: _Rounding, option: int, site: int) -> int:
    """The option's circuit, or its twin, if it is unserved and the zone is its to take; or -1."""
    circuit = state.options.circuit[option]
    circuit += state.has_twin[circuit] and state.assignment[circuit] != UNSERVED
    sibling = state.sibling[circuit]
    is_barred = sibling >= 0 and state.zone[state.site_of[sibling]] == state.zone[site]
    return -1 if is_barred or state.assignment[circuit] != UNSERVED else circuit
