"""What a method is given beside the problem, and what it gives back."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.costing.halt import Halt
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.solvers.settings import Settings


@dataclass(frozen=True)
class Outcome:
    """A method's answer before it is dimensioned and checked. No method reports its own cost."""

    site_of: Ints | None = None
    lower_bound: float | None = None
    """Valid for the whole project; infinite if no plan exists."""
    reason: str = ""
    note: str = ""
    prices: Floats | None = None
    cut_short: bool = False


@dataclass(frozen=True)
class Run:
    settings: Settings
    halt: Halt
    report: Callable[[str, Outcome], None]
    """Tell the user what is being done and the best so far. It is cheap to call often."""
    start: Result | None = None
    """An earlier result, perhaps of a slightly different project, to begin from."""
    deadline: float = float("inf")

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.perf_counter())
