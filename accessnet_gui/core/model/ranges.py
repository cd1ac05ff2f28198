"""The values that each numeric field may take."""

import math
from typing import NamedTuple

_NO_REAL_LIMIT = 1_000_000


class Range(NamedTuple):
    low: float
    high: float
    whole: bool = False
    hint: str = ""

    def fault(self, value: object) -> str | None:
        """Why a value is refused, as a sentence; None if it is sound."""
        if isinstance(value, bool) or not isinstance(value, int | float) or value != value:
            return f"{value!r} is not a number."
        number = float(value) if abs(value) < 1e300 else math.inf if value > 0 else -math.inf
        if not self.low <= number <= self.high:
            return f"{self._outside(number)} {self.hint}".rstrip()
        if self.whole and not isinstance(value, int):
            return f"{value} is not a whole number."
        return None

    def _outside(self, number: float) -> str:
        """A ceiling that is only there to keep sums finite is named just to those who pass it."""
        value, low, high = (f"{n:,.15g}" for n in (number, self.low, self.high))
        if self.high < _NO_REAL_LIMIT or self.low < 0:
            return f"{value} is not between {low} and {high}."
        if number > self.high:
            return f"{value} is too large: the most is {high}."
        return f"It must {f'be at least {low}' if self.low else 'not be negative'}, but is {value}."


PRICE = Range(0, 1e13)
KM = Range(0, 1e7)
MBPS = Range(0, 1e13)
COUNT = Range(0, 1_000_000, whole=True)
WEIGHT = Range(0, 1e12)

_RANGES = {
    "horizon_years": Range(0.001, 1000),
    "discount_rate": Range(0, 1, hint="Write 8 % as 0.08."),
    "route_factor": Range(0.001, 1000),
    "budget": Range(0, 1e15),
    "max_open_sites": COUNT,
    "contention": Range(0.001, 1e6),
    "hubs_per_site": Range(1, 2, whole=True),
    "mbps": MBPS,
    "from_km": KM,
    "max_km": KM,
    "ports": Range(1, 1_000_000_000, whole=True),
    "slots": Range(1, 1_000_000, whole=True),
    "x": Range(-1e7, 1e7),
    "y": Range(-1e7, 1e7),
    **dict.fromkeys(("cost", "install", "install_per_km", "per_year", "per_km_year"), PRICE),
}
_DEGREES = {
    "x": Range(-180, 180, hint="It must be a longitude in degrees."),
    "y": Range(-90, 90, hint="It must be a latitude in degrees: are x and y swapped?"),
}


def range_of(field: str, coordinates: str = "planar_km") -> Range | None:
    """The range of a field of any table; None if it is no number, or an `Attribute` has it."""
    if coordinates == "lonlat" and field in _DEGREES:
        return _DEGREES[field]
    return _RANGES.get(field)
