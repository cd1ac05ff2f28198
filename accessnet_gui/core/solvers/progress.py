"""What a running solve tells its caller."""

from collections.abc import Callable
from dataclasses import dataclass

from accessnet_gui.core.costing.result import Result


@dataclass(frozen=True)
class Progress:
    method: str
    seconds: float
    activity: str
    """What the method is doing, in the planner's words."""
    best: Result | None = None
    """The best checked plan so far with the latest bound. Its `plan` is a new object only when
    the plan has changed."""
    lower_bound: float | None = None


Report = Callable[[Progress], None]
