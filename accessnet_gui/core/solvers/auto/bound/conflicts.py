"""Sets of one terminal's options, of which a plan can use only one.

Its links end in different zones, and at one site it has one link at most. A site keeps the second
rule for itself within a port type, so that needs a conflict only across types, or across rates
where traffic counts.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints


class Conflicts(NamedTuple):
    """Conflict 0 stands for none, and its toll is always nothing."""

    of_option: Ints
    """For each listed option, its conflict at the site and in the zone. Empty if none has any."""
    site: Ints
    """The site that is repaid the toll when it opens; `NO_SITE` for a zone's conflict."""
    terminal: Ints
    key: Ints
    """Rising, and the same whatever the lists."""

    def carried_over(self, earlier: "Conflicts", amounts: Floats) -> Floats:
        """Amounts by the conflicts of shorter lists, with nothing for the new ones."""
        carried = np.zeros(len(self.key))
        carried[np.searchsorted(self.key, earlier.key)] = amounts
        return carried


def find_conflicts(problem: Problem, circuits: Ints, cells: Ints) -> Conflicts:
    """Among options, given by their circuits and their cells."""
    links, sites = problem.links, len(problem.sites)
    is_protected = links.sibling >= 0
    is_prone = is_protected | (problem.may_take.sum(axis=1) > 1)[links.asked]
    if not is_prone.any():
        return Conflicts(np.zeros((0, 2), dtype=np.int64), *np.array([[NO_SITE], [0], [-1]]))
    site, port = np.divmod(cells, problem.port_count)
    first_key = links.terminal[circuits] * 2 * sites
    keys = np.column_stack((first_key + site, first_key + sites + links.zone[site]))
    kind = port + 1j * problem.mbps[circuits] if problem.counts_traffic else port
    keys[~_varies(keys[:, 0], kind, is_prone[circuits]), 0] = -1
    keys[~_varies(keys[:, 1], site, is_protected[circuits]), 1] = -1
    key = np.unique(np.append(keys[keys >= 0], -1))
    terminal, place = np.divmod(key, 2 * max(1, sites))
    repaid = np.where((key >= 0) & (place < sites), place, NO_SITE)
    return Conflicts(np.searchsorted(key, keys), repaid, np.maximum(terminal, 0), key)


def _varies(keys: Ints, values: NDArray[Any], among: Flags) -> Flags:
    """For each of some entries, whether another with its key has another value."""
    _, first, group = np.unique(keys[among], return_index=True, return_inverse=True)
    varies = among.copy()
    varies[among] = np.bincount(group, values[among] != values[among][first[group]])[group] > 0
    return varies
