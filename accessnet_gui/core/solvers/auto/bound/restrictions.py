"""What one branch of the bound's tree asks of the sites, beyond the project's own rules."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import small_kernel
from accessnet_gui.core.numerics.arrays import Floats, Ints

FREE = 0
LEAST, MOST = range(2)
ANY_LEVEL = 2**30


class Restrictions(NamedTuple):
    """All are empty for the whole project."""

    group: Ints
    """By site, or `FREE`. At least one site of each group opens."""
    levels: Ints
    """By site, its `LEAST` and `MOST` of each type. One that has a least is a group by itself."""
    leader: Ints
    leading_value: Floats
    """By group: its best site at the latest multipliers, and that site's value."""


def restrictions(group: Ints, levels: Ints) -> Restrictions:
    groups = group.max(initial=-1) + 1
    return Restrictions(group, levels, np.zeros(groups, dtype=np.int64), np.zeros(groups))


def unrestricted(sites: int, types: int) -> Restrictions:
    levels = np.zeros((sites, 2, types), dtype=np.int64)
    levels[:, MOST] = ANY_LEVEL
    return restrictions(np.full(sites, FREE), levels)


@small_kernel
def cost_of_groups(asked: Restrictions, values: Floats) -> float:
    """What it costs to open a site in each group where none is worth opening."""
    least, total = asked.leading_value, 0.0
    for group in range(len(least)):
        least[group] = np.inf
    for site, group in enumerate(asked.group):
        least[group] = min(least[group], values[site])
    for value in least[FREE + 1 :]:
        total += max(0.0, value)
    return total
