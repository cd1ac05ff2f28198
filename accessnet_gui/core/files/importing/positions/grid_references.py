"""A position with its grid in one cell: TQ 30000 80000, O 159 346 or 37M 257423 9857312."""

import re
from typing import NamedTuple

from accessnet_gui.core.model.errors import InputError

_BRITISH, _IRISH = "EPSG:27700", "EPSG:29903"
_SQUARES = "ABCDEFGHJKLMNOPQRSTUVWXYZ"
"""Five by five, from the north-west."""
_SQUARE_METRES = 100_000
_LETTERED = re.compile(r"([HJNOST]?)([A-HJ-Z]) ?(?:(\d{2,5})[ ,]+(\d{2,5})|((?:\d\d){2,5}))")
_UTM = re.compile(
    r"(?:UTM ?)?(?:ZONE ?)?(\d\d? ?[C-X])[ ,;:]+(\d{6}(?:\.\d+)?) ?M? ?E?[ ,;]+"
    r"(\d{1,8}(?:\.\d+)?) ?M? ?[NS]?"
)


class GridReference(NamedTuple):
    easting: str
    northing: str
    grid: str
    """An EPSG code, or a UTM zone as it was written."""


def parse_grid_reference(text: str) -> GridReference:
    """A lettered reference gives its square's south-west corner. Raises `InputError`."""
    if not text.strip():
        raise InputError("It is empty.")
    plain = " ".join(text[:80].upper().split())
    if found := _UTM.fullmatch(plain):
        return GridReference(found[2], found[3], found[1])
    found = _LETTERED.fullmatch(plain)
    if not found or len(found[3] or "") != len(found[4] or ""):
        raise InputError(f'"{text.strip()[:60]}" is not a grid reference.')
    east, north = _square(found[2])
    if found[1]:  # The British grid starts at the corner of its 500 km square S.
        major_east, major_north = _square(found[1])
        east, north = east + 5 * (major_east - 2), north + 5 * (major_north - 1)
    digits = found[5] or found[3] + found[4]
    x, y = (
        int(half.ljust(5, "0")) for half in (digits[: len(digits) // 2], digits[len(digits) // 2 :])
    )
    x, y = east * _SQUARE_METRES + x, north * _SQUARE_METRES + y
    return GridReference(str(x), str(y), _BRITISH if found[1] else _IRISH)


def is_unmistakable(text: str) -> bool:
    """Whether it is written with the spaces that no id has."""
    return bool(re.fullmatch(r"[A-Z]{2} ?\d{3,5} \d{3,5}", text) or _UTM.fullmatch(text.upper()))


def _square(letter: str) -> tuple[int, int]:
    down, across = divmod(_SQUARES.index(letter), 5)
    return across, 4 - down
