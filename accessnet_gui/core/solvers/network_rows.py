"""The rows that every integer program over circuits needs for the rules that span sites."""

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.numerics.program import Program


def sharing(keys: Ints) -> tuple[Ints, Ints]:
    """The positions of the keys that occur more than once, and a number from 0 for each key."""
    _, group, counts = np.unique(keys, return_inverse=True, return_counts=True)
    members = np.flatnonzero(counts[group] > 1)
    return members, (np.cumsum(counts > 1) - 1)[group[members]]


def add_zone_rows(
    program: Program,
    problem: Problem,
    circuits: Ints,
    sites: Ints,
    columns: Ints,
    most: Ints | None = None,
) -> tuple[Ints, Ints]:
    """A terminal has one link at most in each zone. Each column is a circuit's link to a site.

    Where a circuit stands for several alike, `most` has their number. The answer is the rows, and
    for each the position of one of its links.
    """
    links = problem.links
    own = np.flatnonzero(links.sibling[circuits] >= 0)
    members, group = sharing(
        links.terminal[circuits[own]] * len(links.zone) + links.zone[sites[own]]
    )
    limit = np.ones(group.max(initial=-1) + 1)
    if most is not None:
        limit[group] = most[own[members]]
    rows = program.add_rows(len(limit), high=limit)
    program.put(rows[group], columns[own[members]])
    return rows, own[members[np.unique(group, return_index=True)[1]]]


def add_limit(program: Program, columns: Ints, amounts: Floats | Flags, most: float) -> None:
    """A row, unless the columns, each 1 at most, could never pass the limit."""
    if amounts.sum() > most:
        # Scaled so that HiGHS's tolerance is a small share of it, in any currency.
        unit = most / 1e4 if amounts.dtype == float and most > 0 else 1.0
        program.put(program.add_rows(1, high=most / unit), columns, amounts / unit)
