"""What a method is given beside the problem, and what it gives back."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.system.halt import Halt


@dataclass(frozen=True)
class Outcome:
    """A method's answer before it is dimensioned and checked. No method reports its own cost."""

    assignment: Ints | None = None
    lower_bound: float | None = None
    """Valid for the whole project; infinite if no plan exists."""
    reason: str = ""
    note: str = ""
    bids: Floats | None = None
    cut_short: bool = False
    weight_bound: float | None = None
    """No plan within the project's budget serves more."""
    levelled_off: bool = False
    """It was cut short because more time was buying next to nothing."""


@dataclass(frozen=True)
class Run:
    settings: Settings
    halt: Halt
    report: Callable[[str, Outcome], None]
    """Tell the user what is being done and the best so far. It is cheap to call often."""
    start: Result | None = None
    """An earlier result, perhaps of a slightly different project, to begin from."""

    @contextmanager
    def for_share(self, share: float) -> Iterator["Run"]:
        """This run, with only a share of the time that is left."""
        with self.halt.within(share * self.halt.seconds_left) as halt:
            yield replace(self, halt=halt)
