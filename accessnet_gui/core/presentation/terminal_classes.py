"""Terminals coloured by their rank in something, in place of their sites or link types."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.numerics.arrays import Ints

RAMP = (8, 0, 4, 2, 6, 1, 5, 11)
"""Positions in `CATEGORY_COLOURS`, in the order of the spectrum."""


class TerminalClasses(NamedTuple):
    captions: list[str]
    """In rising order; at most one for each of `RAMP`."""
    rest: str
    """The caption of terminals in none of those."""
    of_terminal: Ints
    """Positions in `captions`, or one past the last for the rest."""

    @property
    def colours(self) -> list[int]:
        """For each of `captions`, from all along the ramp."""
        steps = np.linspace(0, len(RAMP) - 1, len(self.captions))
        return [RAMP[round(step)] for step in steps]
