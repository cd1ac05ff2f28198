"""A first plan, from the sites that the relaxation has opened most often."""

import numpy as np

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.compiled import entry_point
from accessnet_gui.core.costing.problem import UNSERVED, Problem
from accessnet_gui.core.costing.shortlists import Shortlists
from accessnet_gui.core.solvers.auto.bound import Survey
from accessnet_gui.core.solvers.auto.offers import Offers

_LEAST_SHARE = 0.01
_KEPT_GAIN = 0.6
"""A site opens if the terminals still free would pay this share of what its best ones would."""


def rounded(problem: Problem, survey: Survey, offers: Offers) -> Ints:
    """`offers` are those of the survey."""
    order = np.lexsort((survey.choices.value, -survey.open_share))
    order = order[survey.open_share[order] >= _LEAST_SHARE]
    ports = survey.choices.levels * problem.dimensioner.oracle.hardware.step
    site_of = np.full(len(problem.terminals), UNSERVED)
    _open_in_order(offers, order, ports, site_of)
    return completed(problem, survey.lists, site_of)


def completed(problem: Problem, lists: Shortlists, site_of: Ints) -> Ints:
    """Within the limits, and with a site for each terminal that lists one with no limits."""
    site_of = np.where(np.isin(site_of, problem.overloaded(site_of)), UNSERVED, site_of)
    router = problem.dimensioner.oracle.hardware.router_price.min()
    entry_cost = np.where(problem.ports(site_of).any(axis=1), 0.0, problem.opening + router)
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
                if room and site_of[offers.terminal[offer]] == UNSERVED:
                    taken[count] = offers.terminal[offer]
                    count, room, gain = count + 1, room - 1, gain + offers.gain[offer]
        if gain >= _KEPT_GAIN * best_gain:
            for terminal in taken[:count]:
                site_of[terminal] = site


@entry_point
def _connect_the_rest(lists: Shortlists, entry_cost: Floats, site_of: Ints) -> None:
    for terminal in range(len(site_of)):
        if site_of[terminal] == UNSERVED:
            least = np.inf
            for link in range(lists.start[terminal], lists.start[terminal + 1]):
                cost = lists.cost[link] + entry_cost[lists.site[link]]
                if cost < least:
                    site_of[terminal], least = lists.site[link], cost
            if least < np.inf:
                entry_cost[site_of[terminal]] = 0.0
