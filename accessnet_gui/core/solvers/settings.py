"""What a caller may set about a solve."""

from dataclasses import dataclass

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.model.ranges import Range

SETTING_RANGES = {
    "time_limit": Range(0.001, 1e9),
    "gap": Range(0, 1, hint="Write 1 % as 0.01."),
    "seed": Range(0, 2**31 - 1, whole=True),
    "beta": Range(0, 1_000_000, whole=True),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    time_limit: float = 60.0
    """Seconds for each method."""
    gap: float = 0.0001
    """Auto stops once its plan is proven within this share of the best possible."""
    seed: int = 0
    beta: int = 10
    """How many terminals LDS may move from where CH put them."""

    def __post_init__(self) -> None:
        for name, allowed in SETTING_RANGES.items():
            if fault := allowed.fault(getattr(self, name)):
                raise InputError(f"{name.replace('_', ' ')}: {fault}")
