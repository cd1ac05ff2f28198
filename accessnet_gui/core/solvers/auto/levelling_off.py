"""Telling when more time is plainly buying next to nothing."""

from bisect import bisect_right

_LEAST_SECONDS = 5.0
"""Most proofs that come at all have come by now, and nobody minds the wait."""
_NEXT_TO_NOTHING = 0.0003
_WIDEST_GAP = 0.02
"""Beyond this, a quiet spell is more likely a search that has yet to find its way."""


class GapHistory:
    def __init__(self) -> None:
        self._seconds: list[float] = []
        self._gaps: list[float] = []

    def add(self, seconds: float, gap: float) -> None:
        self._seconds.append(seconds)
        self._gaps.append(gap)

    @property
    def has_levelled_off(self) -> bool:
        """Whether the later half of the time so far has hardly narrowed the gap."""
        if not self._seconds or self._seconds[-1] < _LEAST_SECONDS:
            return False
        halfway, gap = bisect_right(self._seconds, self._seconds[-1] / 2) - 1, self._gaps[-1]
        return halfway >= 0 and gap <= _WIDEST_GAP and self._gaps[halfway] - gap < _NEXT_TO_NOTHING
