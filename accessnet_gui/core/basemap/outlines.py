"""Land, coasts, rivers and borders from Natural Earth, read a square of the world at a time."""

from functools import cache, lru_cache
from io import BytesIO
from typing import NamedTuple

import numpy as np
from numpy.lib.npyio import NpzFile
from numpy.typing import NDArray

from accessnet_gui.core.basemap.mercator import WORLD, Box, Square, squares_covering
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.system.resources import resource_path

STEP = WORLD / 2**19
"""Stored points are whole numbers of this many map units, from the world's south-west corner."""
TOLERANCE_BY_ZOOM = {0: 14.0, 2: 4.0, 4: 1.0, 5: 0.12}
"""The stored levels of detail: how far each one's outlines may stray, in map units."""
STORED_LAYERS = ("land", "rivers", "regions", "countries")


class Outlines(NamedTuple):
    """Lists of (n, 2) arrays in map units, in drawing order."""

    land: list[Floats]
    """Rings to fill together by the even-odd rule, and not to stroke: they are cut in squares."""
    rivers: list[Floats]
    coasts: list[Floats]
    regions: list[Floats]
    countries: list[Floats]


def outlines_in(box: Box, units_per_pixel: float) -> Outlines:
    """All that shows in a box, and some beyond it, in the detail that suits the scale."""
    merged = Outlines([], [], [], [], [])
    for square in squares_covering(box, zoom_for(units_per_pixel)):
        shift = np.array([square.box.west - square.wrapped.box.west, 0])
        for layer, lines in zip(merged, outlines_of(square.wrapped), strict=True):
            layer.extend(line + shift for line in lines)
    return merged


def zoom_for(units_per_pixel: float) -> int:
    """The coarsest stored level that strays by less than a pixel."""
    fine_enough = (z for z, tolerance in TOLERANCE_BY_ZOOM.items() if tolerance < units_per_pixel)
    return min(fine_enough, default=max(TOLERANCE_BY_ZOOM))


def member_name(square: Square) -> str:
    return "-".join(map(str, square))


@lru_cache(maxsize=256)
def outlines_of(square: Square) -> Outlines:
    """One square of the world proper, at a stored level."""
    packed = _archive().get(member_name(square))
    if packed is None:
        return Outlines([], [], [], [], [])
    land, rivers, regions, countries = _unpack(packed)
    side = round(WORLD / STEP) >> square.zoom
    coasts = [coast for ring in land for coast in _uncut_stretches(ring, side)]
    layers = land, rivers, coasts, regions, countries
    return Outlines(*([line * STEP - WORLD / 2 for line in layer] for layer in layers))


def pack(layers: list[list[Ints]]) -> NDArray[np.uint8]:
    """Lines of whole steps as one array that compresses well.

    It holds the number of lines in each layer, the length of each line, and then every x and
    every y as a difference from the one before.
    """
    lines = [line for layer in layers for line in layer]
    moves = np.diff(np.concatenate(lines), axis=0, prepend=0)
    counts = [*map(len, layers), *map(len, lines)]
    return _byte_planes(np.concatenate((counts, moves.T.ravel())))


def _byte_planes(numbers: Ints) -> NDArray[np.uint8]:
    """A row for each of four bytes. Offset by 128, most numbers leave three of them zero."""
    return (numbers + 128).astype("<i4").view(np.uint8).reshape(-1, 4).T.copy()


def _unpack(planes: NDArray[np.uint8]) -> list[list[Ints]]:
    packed = planes.T.copy().view("<i4").ravel().astype(np.int64) - 128
    layer_ends, rest = np.cumsum(packed[: len(STORED_LAYERS)]), packed[len(STORED_LAYERS) :]
    lengths, moves = np.split(rest, layer_ends[-1:])
    lines = np.split(moves.reshape(2, -1).T.cumsum(axis=0), np.cumsum(lengths)[:-1])
    return [lines[start:end] for start, end in zip([0, *layer_ends], layer_ends, strict=False)]


def _uncut_stretches(ring: Ints, side: int) -> list[Ints]:
    """A ring without the edges that run along its square's sides, which are no coast."""
    cuts = ((ring[:-1] == ring[1:]) & (ring[1:] % side == 0)).any(axis=1)
    if not cuts.any():
        return [ring]
    return [stretch for stretch in np.split(ring, np.flatnonzero(cuts) + 1) if len(stretch) > 1]


@cache
def _archive() -> NpzFile:
    return np.load(BytesIO(resource_path("basemap", "outlines.npz").read_bytes()))
