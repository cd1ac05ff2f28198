"""Road lengths for compiled code, which asks Python for any that it does not yet have.

So a link's cost is exact for every pair, though only the pairs that a method looks at, and their
neighbours, are ever measured.
"""

import ctypes
import logging
import struct
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import call_at, kernel
from accessnet_gui.core.model.lengths import Lengths
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.system.cores import core_count
from accessnet_gui.core.system.halt import Halt

_BEYOND = 1.5
_GRACE_SECONDS = 0.5
"""After the halt, for a method to finish what it was doing."""
_ROOM_PER_TERMINAL, _LEAST_ROOM = 300, 4_000_000
_GAVE_UP = -1
_DROP, _PIECE, _ROW = range(3)
_Callback = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64, ctypes.c_int64)


class MeasuringHaltedError(Exception):
    """A road length was needed after the halt. To guess it could pass for a proof."""


class RoadTable(NamedTuple):
    ends: Floats
    """Each terminal, and from the end backwards each site: its drop and its piece of the roads.

    A site also has the position of its row in `found`.
    """
    found: Floats
    """Rows, each a count and then so many (terminal, km) in rising order. None ever changes."""
    measure: int
    """The address of a function that gives the bits of any other length."""


NO_ROADS = RoadTable(np.zeros((0, 3)), np.zeros((1, 2)), 0)


@kernel
def road_km(table: RoadTable, terminal: int, site: int, direct_km: float) -> float:
    """NaN where there is no way."""
    ends, found = table.ends, table.found
    if direct_km <= ends[terminal, _DROP] + ends[-1 - site, _DROP]:
        return direct_km
    if ends[terminal, _PIECE] != ends[-1 - site, _PIECE]:
        return np.nan
    low = int(ends[-1 - site, _ROW]) + 1
    high = low + int(found[low - 1, 0])
    while low < high:
        middle = (low + high) // 2
        if found[middle, 0] == terminal:
            return found[middle, 1]
        low, high = (middle + 1, high) if found[middle, 0] < terminal else (low, middle)
    bits = call_at(table.measure, (terminal, site))
    if bits == _GAVE_UP:
        raise MeasuringHaltedError
    return np.int64(bits).view(np.float64)


class RoadMeter:
    """Fills a table, which is good only while this lives."""

    def __init__(self, lengths: Lengths, halt: Halt | None) -> None:
        self._network, self._halt = lengths.network, halt
        self._terminals, self._sites = lengths.places
        self._lengths = lengths
        self._give_up_at = np.inf
        self._lock, self._used = threading.Lock(), 1
        places, own = self._network.places, np.concatenate((self._terminals, self._sites[::-1]))
        ends = np.zeros((len(own), 3))
        ends[:, _DROP], ends[:, _PIECE] = places.drop_km[own], places.piece[own]
        terminals, sites = len(self._terminals), len(self._sites)
        room = min(4 * (terminals + 1) * sites, max(_LEAST_ROOM, _ROOM_PER_TERMINAL * terminals))
        found = np.empty((room + 1, 2))
        found[0] = 0
        self.longest_km = float(self._network.graph.km.sum() + 2 * ends[:, _DROP].max(initial=0))
        """No way is longer."""
        self._callback = _Callback(self._bits)
        self.table = RoadTable(ends, found, ctypes.cast(self._callback, ctypes.c_void_p).value or 0)

    def prepare(self, terminals: Ints, count: int) -> None:
        """Measure to each terminal's nearest sites, in one search from each site, on every core."""
        from scipy.spatial import KDTree

        if not len(self._sites) or not len(terminals) or count < 1:
            return
        straight, piece = self._lengths.straight, self._network.places.piece
        ranks = range(1, min(count, len(self._sites)) + 1)
        near = KDTree(straight.site_point).query(straight.terminal_point[terminals], ranks)[1]
        order = np.argsort(near, axis=None)
        edges = np.searchsorted(near.ravel()[order], np.arange(1, len(self._sites)))
        goals = np.split(self._terminals[terminals[order // len(ranks)]], edges)

        def measure(source: int, own: Ints) -> None:
            if not self._halt:
                self._network.reach(source, own[piece[own] == piece[source]])

        with ThreadPoolExecutor(core_count()) as pool:
            list(pool.map(measure, self._sites.tolist(), goals))

    def _bits(self, terminal: int, site: int) -> int:
        try:
            if self._halt:
                self._give_up_at = min(self._give_up_at, time.perf_counter() + _GRACE_SECONDS)
                if time.perf_counter() > self._give_up_at:
                    return _GAVE_UP
            return struct.unpack("q", struct.pack("d", self._km(terminal, site)))[0]
        except BaseException:  # ctypes would swallow it, and return any number at all.
            logging.getLogger(__name__).exception("Measuring a road failed.")
            return _GAVE_UP

    def _km(self, terminal: int, site: int) -> float:
        goal, (ends, found, _) = self._terminals[terminal : terminal + 1], self.table
        reached = self._network.reach(int(self._sites[site]), goal, _BEYOND)
        if self._used + len(reached.place) < len(found):
            km = reached.km_to(self._terminals)
            known = np.flatnonzero(~np.isnan(km))
            with self._lock:
                row, self._used = self._used, self._used + 1 + len(known)
                if self._used <= len(found):
                    found[row, 0] = len(known)
                    found[row + 1 : self._used] = np.column_stack((known, km[known]))
                    ends[-1 - site, _ROW] = row
        return float(reached.km_to(goal)[0])
