"""Telling the few points that lie far from the rest, by their distances from the middle."""

import numpy as np

from accessnet_gui.core.numerics.arrays import Flags, Floats

_TIMES_FURTHER = 3


def beyond_the_bulk(radii: Floats, least_bulk: int, least_gap_km: float) -> Flags:
    """The last fifth at most, if a wide empty ring parts them from the others."""
    ordered = np.sort(radii)
    first = max(least_bulk, len(radii) - max(1, len(radii) // 5))
    gaps = np.flatnonzero(ordered[first:] > ring_around(ordered[first - 1 : -1], least_gap_km))
    return radii > (ordered[first - 1 + gaps[0]] if len(gaps) else np.inf)


def ring_around(radius: Floats, least_gap_km: float) -> Floats:
    return _TIMES_FURTHER * radius + least_gap_km
