"""What has to be connected. A terminal asks for one circuit in each of its roles."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.model.rows import Terminal
from accessnet_gui.core.numerics.arrays import Ints

ROLES = ("main", "backup")
MAIN, BACKUP = range(2)
NO_SITE = -1
UNSERVED = -1
"""In place of the link type, or the option, of a circuit that has none."""


class Circuits(NamedTuple):
    """In order of terminal, and then of role. Entries are positions in the project's tables."""

    terminal: Ints
    role: Ints
    link: Ints
    """The link type that is asked for."""
    pin: Ints
    """The only site that may be used, or `NO_SITE`."""
    sibling: Ints
    """The terminal's other circuit, or -1."""

    def of_terminal(self, terminal: int) -> range:
        return range(*np.searchsorted(self.terminal, (terminal, terminal + 1)))


def list_circuits(
    terminals: Sequence[Terminal], link_index: Mapping[str, int], site_index: Mapping[str, int]
) -> Circuits:
    protected = [at for at, terminal in enumerate(terminals) if terminal.backup_link is not None]
    counts = np.ones(len(terminals), dtype=np.int64)
    counts[protected] = 2
    mains = np.cumsum(counts) - counts
    backups = mains[protected] + 1
    role, link, pin, sibling = (np.full(counts.sum(), blank) for blank in (MAIN, 0, NO_SITE, -1))
    role[backups] = BACKUP
    link[mains] = [link_index[terminal.link] for terminal in terminals]
    link[backups] = [link_index[t.backup_link] for t in terminals if t.backup_link is not None]
    pin[mains] = [site_index[t.pinned_site] if t.pinned_site else NO_SITE for t in terminals]
    sibling[backups - 1], sibling[backups] = backups, backups - 1
    return Circuits(np.repeat(np.arange(len(terminals)), counts), role, link, pin, sibling)
