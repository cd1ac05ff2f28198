"""What a caller may set about a solve."""

from dataclasses import dataclass

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.ranges import Range

SETTING_RANGES = {
    "time_limit": Range(0.001, 1e9),
    "gap": Range(0, 1, hint="Write 1 % as 0.01."),
    "seed": Range(0, 2**31 - 1, whole=True),
    "beta": Range(0, 1_000_000, whole=True),
}


class DefaultLimit(float):
    """A time limit or gap that the user did not set. It stays one through `dataclasses.replace`."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    time_limit: float = DefaultLimit(60)
    """Seconds for each method. Unless it is given, a comparison allows less on a small project,
    and a tree search that cannot finish ends early."""
    gap: float = DefaultLimit(0.0001)
    """Auto stops once its plan is proven within this share of the best possible. Unless this or
    the time limit is given, it also ends once more time is buying next to nothing."""
    seed: int = 0
    beta: int = 10
    """How many terminals one search of LDS may move."""

    def __post_init__(self) -> None:
        for name, allowed in SETTING_RANGES.items():
            if fault := allowed.fault(getattr(self, name)):
                raise InputError(f"{name.replace('_', ' ')}: {fault}")

    @property
    def is_time_limit_set(self) -> bool:
        return not isinstance(self.time_limit, DefaultLimit)

    @property
    def is_gap_set(self) -> bool:
        return not isinstance(self.gap, DefaultLimit)

    @property
    def may_end_early(self) -> bool:
        return not (self.is_time_limit_set or self.is_gap_set)
