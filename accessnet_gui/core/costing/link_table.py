"""Links with their lengths and prices: those of a plan, or some that are being considered."""

from dataclasses import dataclass, fields

import numpy as np

from accessnet_gui.core.model.circuits import MAIN
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class LinkTable:
    """A row for each link, in the order of the project's circuits.

    A terminal has a row for each of its roles, or none if it is unserved. So never take a row's
    number for a terminal's.
    """

    circuit: Ints
    terminal: Ints
    role: Ints
    link: Ints
    site: Ints
    """Positions in the project's circuits and terminals, in `ROLES`, and in its types and sites.

    The link type is the one given, which may be an alternative. A siteless one has `NO_SITE`.
    """
    km: Floats
    one_off: Floats
    per_year: Floats
    cost: Floats
    """Over the horizon. A link that the rules forbid has infinite prices."""

    def __len__(self) -> int:
        return len(self.terminal)

    def only(self, rows: Ints | Flags) -> "LinkTable":
        return LinkTable(*(getattr(self, column.name)[rows] for column in fields(self)))

    def main(self) -> "LinkTable":
        """At most one row a terminal."""
        return self.only(self.role == MAIN)

    def of_terminal(self, terminal: int) -> range:
        """The rows of a terminal's links, its main one first."""
        return range(*np.searchsorted(self.terminal, (terminal, terminal + 1)))

    def at_site(self, site: int) -> Ints:
        """The rows of the links that end at a site."""
        return np.flatnonzero(self.site == site)
