"""What has to be connected. A terminal asks for one circuit in each of its roles."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.model.rows import Link, Terminal
from accessnet_gui.core.numerics.arrays import Ints

ROLES = ("main",)
MAIN = 0
NO_SITE = -1


class Circuits(NamedTuple):
    """In order of terminal, and then of role. Entries are positions in the project's tables."""

    terminal: Ints
    role: Ints
    link: Ints
    """The link type that is asked for."""
    pin: Ints
    """The only site that may be used, or `NO_SITE`."""

    def of_terminal(self, terminal: int) -> range:
        return range(*np.searchsorted(self.terminal, (terminal, terminal + 1)))


def list_circuits(
    terminals: Sequence[Terminal], links: Sequence[Link], site_index: Mapping[str, int]
) -> Circuits:
    link_index = {link.id: position for position, link in enumerate(links)}
    asked = [link_index[terminal.link] for terminal in terminals]
    pins = [site_index[t.pinned_site] if t.pinned_site else NO_SITE for t in terminals]
    return Circuits(
        np.arange(len(terminals)),
        np.full(len(terminals), MAIN),
        np.array(asked, dtype=np.int64),
        np.array(pins, dtype=np.int64),
    )
