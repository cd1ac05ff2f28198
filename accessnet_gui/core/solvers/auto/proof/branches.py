"""A branch is a part of all the plans. Dividing it rules out a fraction that its bound used."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.auto.bound.relaxation import Relaxation
from accessnet_gui.core.solvers.auto.bound.restrictions import FREE, LEAST, MOST

_LEAST_FRACTION = 0.04
_ALIKE = 0.7
"""The share of their offers that two sites have in common, if either can stand in for the other."""


class Ended(NamedTuple):
    """Where an ascent ended."""

    multipliers: Floats
    direction: Floats
    open_share: Floats
    level_share: Floats


class Branch(NamedTuple):
    is_banned: Flags
    group: Ints
    levels: Ints
    ended: Ended
    retries: int = 0
    """How often it, or a branch that it came from, has had no fraction to be divided by."""


def divided(branch: Branch, problem: Problem, relaxed: Relaxation) -> list[Branch]:
    """In two, by the fraction with the most money on it. With none, it is just tried again."""
    share = np.where(branch.is_banned, 0.0, branch.ended.open_share)
    is_alone = np.bincount(branch.group, ~branch.is_banned)[branch.group] == 1
    doubt = np.minimum(share, 1 - share) * ~(is_alone & (branch.group != FREE))
    site_stake = np.where(doubt < _LEAST_FRACTION, 0.0, np.maximum(relaxed.idle_cost, 1e-9))
    site_stake = doubt * np.minimum(site_stake, problem.penalty)

    level = branch.ended.level_share / np.maximum(share, 1e-9)[:, None]
    lower = np.floor(level).astype(np.int64)
    split = np.minimum(level - lower, 1 + lower - level) * share[:, None]
    is_undecided = (branch.levels[:, LEAST] <= lower) & (lower < branch.levels[:, MOST])
    per_level = problem.cache.lower_bounds.per_port * problem.cache.hardware.step
    card_stake = split * np.minimum(per_level, problem.penalty)
    card_stake[~is_undecided | (split < _LEAST_FRACTION)] = 0.0

    if card_stake.max() > site_stake.max():
        site, port = divmod(int(card_stake.argmax()), problem.port_count)
        return _by_level(branch, site, port, lower[site, port])
    if site_stake.max() > 0:
        site = int(site_stake.argmax())
        likeness = _likeness(site, branch.ended.multipliers, problem, relaxed)
        return _by_sites(branch, _stand_ins(site, branch, likeness, share))
    return [branch._replace(retries=branch.retries + 1)]


def _likeness(site: int, bids: Floats, problem: Problem, relaxed: Relaxation) -> Floats:
    options, count = relaxed.options, len(problem.sites)
    gain = bids[options.circuit] - options.lists.cost
    offers = np.flatnonzero(gain > 0)
    gain, circuits, sites = gain[offers], options.circuit[offers], options.cell[offers]
    sites //= problem.port_count
    own = np.bincount(circuits, gain * (sites == site))[circuits]
    common = np.bincount(sites, np.minimum(own, gain), count)
    return common / np.maximum(np.bincount(sites, gain, count) + common[site] - common, 1e-100)


def _stand_ins(site: int, branch: Branch, likeness: Floats, share: Floats) -> Ints:
    """It, and the sites most like it, to about half an open site in all; but not a whole group."""
    is_peer = (branch.group == branch.group[site]) & ~branch.is_banned
    is_peer[site] = False
    alike = np.flatnonzero(is_peer & (likeness > _ALIKE))
    sites = np.append(site, alike[np.argsort(-likeness[alike], kind="stable")])
    sites = sites[: max(1, np.count_nonzero(is_peer))]
    miss = np.abs(np.cumsum(share[sites]) - 0.5)
    return sites[: np.flatnonzero(miss <= miss.min() + _LEAST_FRACTION / 2)[-1] + 1]


def _by_sites(branch: Branch, sites: Ints) -> list[Branch]:
    """Either none of them opens, or one at least."""
    is_banned = branch.is_banned.copy()
    is_banned[sites] = True
    return [branch._replace(is_banned=is_banned), _with_group(branch, sites)]


def _by_level(branch: Branch, site: int, port: int, level: int) -> list[Branch]:
    """Either the site has at most this level, or it has more."""
    fewer, more = branch.levels.copy(), branch.levels.copy()
    fewer[site, MOST, port], more[site, LEAST, port] = level, level + 1
    opened = _with_group(branch, np.array([site]))
    return [branch._replace(levels=fewer), opened._replace(levels=more)]


def _with_group(branch: Branch, sites: Ints) -> Branch:
    """They are all free, or all in one group, which theirs then implies and replaces."""
    group, former = branch.group.copy(), branch.group[sites[0]]
    group[group == former] = FREE
    group[sites] = branch.group.max() + 1 if former == FREE else former
    return branch._replace(group=group)
