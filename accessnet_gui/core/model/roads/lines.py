"""A project's roads, as one value that is quick to compare, copy and save."""

import hashlib
import threading
from functools import cached_property, lru_cache
from itertools import chain
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

import numpy as np

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.geometry import Paths
from accessnet_gui.core.model.roads.packing import MOST_POSITIONS, pack, unpack
from accessnet_gui.core.numerics.arrays import Floats, Ints

if TYPE_CHECKING:
    from accessnet_gui.core.model.roads.network import RoadNetwork

_MOST_PLAIN = 50_000
"""Up to this many positions are saved as plain lists, which other programs can read."""
_in_use: WeakValueDictionary[bytes, "Roads"] = WeakValueDictionary()


class Roads:
    """Lines that join where they share a position. Line i is from `start[i]` to `start[i + 1]`.

    Every state of a project shares this one object, and with it all that has been measured.
    """

    def __init__(self, xy: Floats, start: Ints) -> None:
        self.xy: Floats = np.ascontiguousarray(xy, dtype=float) + 0.0  # No minus zeros.
        self.start: Ints = np.array(start, dtype=np.int64)
        self.xy.flags.writeable = self.start.flags.writeable = False
        digest = hashlib.sha256(self.xy.data)
        digest.update(self.start.data)
        self.digest = digest.digest()
        self._networks: dict[str, RoadNetwork] = {}
        self._building = threading.Lock()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Roads) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __len__(self) -> int:
        return len(self.start) - 1

    def __repr__(self) -> str:
        return f"<Roads: {len(self)} lines, {len(self.xy)} positions>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _received, (self.digest, self.packed)

    @property
    def lines(self) -> Paths:
        return Paths(self.xy, self.start)

    @cached_property
    def bounds(self) -> Floats:
        """The least x and y, and the greatest."""
        return np.array([[extreme(axis) for axis in self.xy.T] for extreme in (np.min, np.max)])

    @cached_property
    def packed(self) -> str:
        return pack(self.lines)

    @cached_property
    def saved(self) -> list[Any] | dict[str, str]:
        """What a project file holds."""
        if len(self.xy) > _MOST_PLAIN:
            return {"packed": self.packed}
        return [line.tolist() for line in np.split(self.xy, self.start[1:-1])]

    def network(self, coordinates: str) -> "RoadNetwork":
        from accessnet_gui.core.model.roads.network import RoadNetwork

        with self._building:
            if coordinates not in self._networks:
                self._networks[coordinates] = RoadNetwork(coordinates, self.lines)
            return self._networks[coordinates]


def as_roads(given: object) -> Roads | None:
    """Roads from a list of lines or from their packed form; None if there are no lines."""
    if given is None:
        return None
    if isinstance(given, Roads):
        return _in_use.setdefault(given.digest, given)
    if isinstance(given, dict) and isinstance(given.get("packed"), str):
        roads = Roads(*unpack(given["packed"]))
        roads.packed = given["packed"]
    elif isinstance(given, list | tuple):
        if not given:
            return None
        roads = Roads(*_from_lists(given))
    else:
        raise InputError("It should be a list of lines, each a list of [x, y].")
    if not roads.lines.has_length().any():
        raise InputError("None of its lines has two different positions.")
    return _in_use.setdefault(roads.digest, roads)


@lru_cache(maxsize=1)
def _received(digest: bytes, packed: str) -> Roads | None:
    """A sweep's worker keeps what it has measured from one point to the next."""
    return _in_use.get(digest) or as_roads({"packed": packed})


def _from_lists(lines: list[Any] | tuple[Any, ...]) -> Paths:
    for number, line in enumerate(lines, start=1):
        if not isinstance(line, list | tuple | np.ndarray) or len(line) < 2:
            raise InputError(f"Line {number:,} should be a list of two or more [x, y].")
    start = np.cumsum([0, *map(len, lines)])
    if start[-1] > MOST_POSITIONS:
        raise InputError(f"They have more than the limit of {MOST_POSITIONS:,} positions.")
    positions = list(chain.from_iterable(lines))
    if (xy := _as_pairs(positions)) is not None:
        return Paths(xy, start)
    number, line = next((n, line) for n, line in enumerate(lines, 1) if _as_pairs(line) is None)
    place = next(n for n, position in enumerate(line, 1) if _as_pairs([position]) is None)
    raise InputError(f"Position {place:,} of line {number:,} should be two numbers, [x, y].")


def _as_pairs(positions: Any) -> Floats | None:
    try:
        if set(map(len, positions)) != {2}:
            return None
        numbers = list(chain.from_iterable(positions))
        for kind in set(map(type, numbers)):
            if kind is bool or not issubclass(kind, int | float | np.number):
                return None
        xy = np.array(numbers, dtype=float).reshape(-1, 2)
    except (TypeError, OverflowError):
        return None
    return xy if np.isfinite(xy).all() else None
