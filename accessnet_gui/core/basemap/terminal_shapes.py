"""The shapes of terminals: a body tells of the main link, and an outline round it of the backup."""

import math
from typing import NamedTuple

Line = tuple[tuple[float, float], ...]


class TerminalShape(NamedTuple):
    caption: str
    lines: tuple[Line, ...] = ()
    """With y downwards, in units of its size. With none it is a circle of that diameter."""
    filled: bool = True
    margin: float = 0.0
    """Its size is the terminal's diameter and these pixels more."""
    ink_size: float = 0.0
    """If set, it is in ink and of this size, whatever the terminal's colour and rate."""
    is_body: bool = True
    """Or else it goes round, or beside, the terminal's body."""

    def size(self, diameter: float) -> float:
        return self.ink_size or diameter + self.margin


def _regular(corners: int, radii: tuple[float, ...], offset: float = 0.0) -> tuple[Line]:
    """A closed figure with a corner at the top, moved right and up by `offset`."""
    turns = [(2 * math.pi * n / corners, radii[n % len(radii)]) for n in range(corners)]
    points = [(r * math.sin(turn) + offset, -r * math.cos(turn) - offset) for turn, r in turns]
    return ((*points, points[0]),)


DOT = TerminalShape("Terminal")
ALTERNATIVE = TerminalShape("Given an alternative", _regular(4, (0.68,)))
SITELESS = TerminalShape("Needs no site", _regular(3, (0.78,)), margin=1.5)
UNSERVED_CROSS = TerminalShape(
    "Unserved terminal",
    (((-0.5, -0.5), (0.5, 0.5)), ((-0.5, 0.5), (0.5, -0.5))),
    filled=False,
    ink_size=7,
)
PROTECTED = TerminalShape("Protected terminal", filled=False, margin=4.5, is_body=False)
SITELESS_BACKUP = TerminalShape(
    "Backup needs no site", _regular(3, (1,)), filled=False, margin=3, is_body=False
)
ESSENTIAL = TerminalShape(
    "Essential terminal", _regular(10, (0.6, 0.26), 0.75), ink_size=8, is_body=False
)
