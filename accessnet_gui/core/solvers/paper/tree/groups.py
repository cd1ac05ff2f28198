"""Groups of neighbouring sites, and the plans of a group that LDS takes as its guides."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.link_costs import cost_matrix
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints

_MOST_SAMPLED = 200


class Reach(NamedTuple):
    """How far a group extends from its centre."""

    open_sites: int
    closed_sites: int
    movers: float
    """A site's nearness is judged by this share of the centre's circuits: those it suits best."""


class Group(NamedTuple):
    """Open sites with all their circuits, and closed sites near them.

    A plan of the group gives each circuit a position in `sites`.
    """

    circuits: Ints
    sites: Ints
    """The centre, the other open ones, and then the closed."""
    open_count: int
    plan: Ints
    port: Ints
    link: Floats
    """By circuit and site."""


def group_around(problem: Problem, site_of: Ints, centre: int, reach: Reach) -> Group:
    """Neighbours are the sites that the centre's circuits could best move to.

    Positions would say nothing about quotes, bans or reach.
    """
    own = np.flatnonzero(site_of == centre)
    link = cost_matrix(problem.links, own[:: 1 + len(own) // _MOST_SAMPLED].copy(), problem.sites)
    extra = np.sort(np.minimum(link - link[:, [centre]], problem.penalty), axis=0)
    remoteness = extra[: math.ceil(reach.movers * len(extra))].mean(axis=0)
    remoteness[centre] = -np.inf
    nearest = np.argsort(remoteness, kind="stable")
    is_open = np.bincount(site_of, minlength=len(problem.sites))[nearest] > 0
    opened = nearest[is_open][: reach.open_sites]
    closed = nearest[~is_open & ~problem.links.excluded[nearest]][: reach.closed_sites]
    position = np.full(len(problem.sites), -1)
    position[opened] = np.arange(len(opened))
    circuits, sites = np.flatnonzero(position[site_of] >= 0), np.concatenate((opened, closed))
    plan, link = position[site_of[circuits]], cost_matrix(problem.links, circuits, sites)
    return Group(circuits, sites, len(opened), plan, problem.port[circuits], link)


def guides(problem: Problem, group: Group, most_of_a_kind: int) -> Iterator[Ints]:
    """The group's plan, and the likeliest with up to two sites closed and up to two opened.

    Moving a whole site's circuits would take more than β discrepancies from the plan as it is.
    """
    yield group.plan
    refund = problem.dimensioner.cache.lower_bounds.equipment_refund[
        problem.terms.rule_set[group.sites]
    ]
    price = problem.terms.opening[group.sites] - refund
    opened, closed = range(group.open_count), range(group.open_count, len(group.sites))
    for closings in ([()], [(0,)], [(0, other) for other in opened[1:]]):
        kept = [[site for site in opened if site not in closing] for closing in closings]
        for count in range(3):
            openings = [list(opening) for opening in combinations(closed, count)]
            if kept and openings and (count or closings[0]):
                for pair in _cheapest_pairs(group.link, price, kept, openings)[:most_of_a_kind]:
                    yield _rehomed(group, *pair)


def moved_off_centre(group: Group, circuits: Ints) -> Ints | None:
    """The group's plan with these circuits off the centre; None if none can leave it."""
    others = group.link[:, 1 : group.open_count]
    can_leave = (group.plan[circuits] == 0) & np.isfinite(others[circuits]).any(axis=1)
    if not len(leaving := circuits[can_leave]):
        return None
    plan = group.plan.copy()
    plan[leaving] = 1 + others[leaving].argmin(axis=1)
    return plan


def _cheapest_pairs(
    link: Floats, price: Floats, kept: list[list[int]], added: list[list[int]]
) -> list[tuple[list[int], list[int]]]:
    """Each set kept with each set added, in order of what their sites and links would cost."""
    old, new = np.array(kept, dtype=np.int64), np.array(added, dtype=np.int64)
    old_link, new_link = (link.T[sets].min(axis=1, initial=np.inf) for sets in (old, new))
    links = np.array([np.minimum(one, new_link).sum(axis=1) for one in old_link])
    cost = (links + price[old].sum(axis=1)[:, None] + price[new].sum(axis=1)).ravel()
    order = np.argsort(cost, kind="stable")[: np.isfinite(cost).sum()]
    return [(kept[pair // len(added)], added[pair % len(added)]) for pair in order.tolist()]


def _rehomed(group: Group, kept: list[int], added: list[int]) -> Ints:
    """A circuit goes to its cheapest site if that is a new one, or if its own has closed."""
    sites = np.array(kept + added)
    cheapest = sites[group.link[:, sites].argmin(axis=1)]
    is_kept = np.bincount(sites, minlength=len(group.sites)) > 0
    stays = is_kept[group.plan] & (cheapest < group.open_count)
    return np.where(stays, group.plan, cheapest)
