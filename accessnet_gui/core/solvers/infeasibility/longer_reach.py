"""The least rise in reach that would give stranded terminals all their links."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.link_costs import NO_PORT, UNUSABLE, LinkCosts, types_and_sites
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.model.lengths import Lengths
from accessnet_gui.core.numerics.arrays import Flags, Ints
from accessnet_gui.core.solvers.reach import nearest_options
from accessnet_gui.core.system.halt import Halt

_ROUNDING = 1 + 1e-12
_PAIRS_AT_ONCE = 5_000_000
"""Of a terminal and a site: some hundredths of a second's work."""


class ExplainingHaltedError(Exception):
    """The halt came while the cause was being sought."""


class Rise(NamedTuple):
    link: int
    km: float
    terminal: int
    site: int
    """The pair that needs all of it."""


class Cure(NamedTuple):
    firsts: Ints
    """The main circuits of the terminals that it is for."""
    rises: list[Rise]
    """All are needed. There are none if no reach would do."""


def cures(
    lengths: Lengths, links: LinkCosts, firsts: Ints, halt: Halt | None = None
) -> Iterator[Cure]:
    """Parts stranded terminals that ask for the same link types into few groups.

    One link type is raised rather than two; then the one that helps most, and needs least.
    """
    limited = limited_types(links, circuits_of(links, firsts[:1]))
    for size in (1, 2):
        choices = list(combinations(limited, size))
        helped = [are_served(_reaching(links, types, np.inf), firsts, halt) for types in choices]
        while most := max((own.sum() for own in helped), default=0):
            rivals = [
                (own, _least_rises(lengths, links, firsts[own], types, halt))
                for types, own in zip(choices, helped, strict=True)
                if own.sum() == most
            ]
            best, rises = min(rivals, key=lambda r: sum(k.km - links.max_km[k.link] for k in r[1]))
            yield Cure(firsts[best], rises)
            firsts, helped = firsts[~best], [own[~best] for own in helped]
    if len(firsts):
        yield Cure(firsts, [])


def limited_types(links: LinkCosts, circuits: Ints) -> list[int]:
    """The link types that these circuits may be given, and that a longer reach would extend."""
    types = np.unique(links.services[np.unique(links.asked[circuits])])
    is_limited = (links.port != NO_PORT) & (links.max_km < np.inf) & (np.diff(links.first_band) > 0)
    return [link for link in types.tolist() if link != UNUSABLE and is_limited[link]]


def circuits_of(links: LinkCosts, firsts: Ints) -> Ints:
    return np.union1d(firsts, np.maximum(firsts, links.sibling[firsts]))


def is_long_work(links: LinkCosts, firsts: Ints) -> bool:
    return len(firsts) * len(links.excluded) > _PAIRS_AT_ONCE


def are_served(links: LinkCosts, firsts: Ints, halt: Halt | None = None) -> Flags:
    """Whether each of these terminals could have all its links, if it were the only one."""
    served, rows = np.zeros(len(firsts), dtype=bool), np.arange(len(firsts))
    for batch in np.array_split(rows, 1 + len(rows) * len(links.excluded) // _PAIRS_AT_ONCE):
        if halt:
            raise ExplainingHaltedError
        circuits = circuits_of(links, firsts[batch])
        options = nearest_options(links, circuits, True)
        served[batch] = options[np.searchsorted(circuits, firsts[batch])] != UNSERVED
    return served


def _reaching(links: LinkCosts, types: Sequence[int], km: float) -> LinkCosts:
    max_km = links.max_km.copy()
    max_km[list(types)] = km * _ROUNDING
    return links._replace(max_km=max_km)


def _least_rises(
    lengths: Lengths, links: LinkCosts, firsts: Ints, types: Sequence[int], halt: Halt | None
) -> list[Rise]:
    rises = []
    for at, link in enumerate(types):
        trial, left, rise = _reaching(links, types[at + 1 :], np.inf), firsts, None
        # Meeting one terminal's need meets half the others', on average, so there are few rounds.
        pick = np.random.default_rng(0).choice
        while len(left := left[~are_served(trial, left, halt)]):
            rise = _least_rise(lengths, trial, pick(left, 1), link)
            trial = _reaching(trial, [link], rise.km)
        if rise:
            rises.append(rise)
            links = _reaching(links, [link], rise.km)
    return rises


def _least_rise(lengths: Lengths, links: LinkCosts, first: Ints, link: int) -> Rise:
    """For one terminal, by bisection among its distances to the sites."""
    terminal = int(links.terminal[first[0]])
    km = lengths.km(terminal, np.arange(len(links.excluded)), link)
    steps = np.unique(km[km < np.inf])
    low, high = 0, len(steps) - 1
    while low < high:
        middle = (low + high) // 2
        suffices = are_served(_reaching(links, [link], steps[middle]), first)[0]
        low, high = (low, middle) if suffices else (middle + 1, high)
    circuits = circuits_of(links, first)
    options = nearest_options(_reaching(links, [link], steps[high]), circuits, False)
    types, sites = types_and_sites(links, circuits, options)
    # Of a main link and a backup that are equally long, the backup's site is the new one.
    site = min(sites[types == link][::-1], key=lambda site: abs(km[site] - steps[high]))
    return Rise(link, float(steps[high]), terminal, int(site))
