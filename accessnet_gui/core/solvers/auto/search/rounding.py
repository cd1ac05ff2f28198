"""A first plan, from the sites that the relaxation has opened most often."""

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point
from accessnet_gui.core.costing.problem import UNSERVED, Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution
from accessnet_gui.core.solvers.auto.bound.offers import Offers
from accessnet_gui.core.solvers.candidate_lists import CandidateLists

_LEAST_SHARE = 0.01
_KEPT_GAIN = 0.6
"""A site opens if the circuits still free would pay this share of what its best ones would."""


def rounded(problem: Problem, dual: DualSolution, offers: Offers) -> Ints:
    """`offers` are those of the dual solution."""
    order = np.lexsort((dual.choices.value, -dual.open_share))
    order = order[dual.open_share[order] >= _LEAST_SHARE]
    ports = dual.choices.levels * problem.dimensioner.cache.hardware.step
    site_of = np.full(len(problem.circuits), UNSERVED)
    _open_in_order(offers, order, ports, site_of)
    return completed(problem, dual.lists, site_of)


def completed(problem: Problem, lists: CandidateLists, site_of: Ints) -> Ints:
    """Within the limits, and with a site for each circuit that lists one with no limits."""
    site_of = np.where(np.isin(site_of, problem.overloaded(site_of)), UNSERVED, site_of)
    router = problem.dimensioner.cache.hardware.router_price.min()
    entry_cost = np.where(problem.ports(site_of).any(axis=1), 0.0, problem.terms.opening + router)
    _connect_the_rest(lists, np.where(problem.limited, np.inf, entry_cost), site_of)
    return site_of


@entry_point
def _open_in_order(offers: Offers, order: Ints, ports: Ints, site_of: Ints) -> None:
    types, taken = ports.shape[1], np.empty(len(site_of), dtype=np.int64)
    for site in order:
        count, gain, best_gain = 0, 0.0, 0.0
        for port in range(types):
            start, room = offers.start[site * types + port], ports[site, port]
            for offer in range(start, offers.end[site * types + port]):
                best_gain += offers.gain[offer] * (offer - start < ports[site, port])
                if room and site_of[offers.circuit[offer]] == UNSERVED:
                    taken[count] = offers.circuit[offer]
                    count, room, gain = count + 1, room - 1, gain + offers.gain[offer]
        if gain >= _KEPT_GAIN * best_gain:
            for circuit in taken[:count]:
                site_of[circuit] = site


@entry_point
def _connect_the_rest(lists: CandidateLists, entry_cost: Floats, site_of: Ints) -> None:
    for circuit in range(len(site_of)):
        if site_of[circuit] == UNSERVED:
            least = np.inf
            for link in range(lists.start[circuit], lists.start[circuit + 1]):
                cost = lists.cost[link] + entry_cost[lists.site[link]]
                if cost < least:
                    site_of[circuit], least = lists.site[link], cost
            if least < np.inf:
                entry_cost[site_of[circuit]] = 0.0
