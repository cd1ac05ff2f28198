"""Keeping labels apart."""

import math

import numpy as np

from accessnet_gui.core.numerics.arrays import Floats, Ints

_CELL = 4
_USUAL_GAP = 6


class LabelSpace:
    """The pixels of a view that are still free. Whoever asks first is served first."""

    def __init__(self, width: int, height: int) -> None:
        self._width, self._height = width, height
        self._taken = np.zeros((height // _CELL + 1, width // _CELL + 1), dtype=np.bool_)
        self._busy = np.zeros_like(self._taken)

    def block(self, left: float, top: float, width: float, height: float) -> None:
        self._taken[_cells(top, height), _cells(left, width)] = True

    def block_around(self, pixels: Floats, radius: float) -> None:
        self._taken[self._cells_around(pixels, radius)] = True

    def avoid_around(self, pixels: Floats, radius: float) -> None:
        """A label covers these only if its other places are worse."""
        self._busy[self._cells_around(pixels, radius)] = True

    def is_free(self, x: float, y: float) -> bool:
        return not self._taken[_cells(y, 1), _cells(x, 1)].any()

    def place(
        self, x: float, y: float, width: float, height: float, gap: float | None
    ) -> tuple[float, float] | None:
        """Claim room at a gap from a pixel, or with no gap centred on it if that is clear.

        Returns the label's offset from the pixel, if it fits.
        """
        offsets, gap = ([(-width / 2, -height / 2)], _USUAL_GAP) if gap is None else ([], gap)
        offsets += [(right, -height / 2) for right in (gap, -gap - width)]
        offsets += [(-width / 2, down) for down in (-gap - height, gap)]
        clutter = {}
        for right, down in offsets:
            left, top = x + right, y + down
            in_view = 0 <= left <= self._width - width and 0 <= top <= self._height - height
            cells = _cells(top, height), _cells(left, width)
            if in_view and not self._taken[cells].any():
                clutter[right, down] = int(np.count_nonzero(self._busy[cells]))
                if not clutter[right, down]:
                    break
        if not clutter:
            return None
        right, down = min(clutter, key=clutter.__getitem__)
        self.block(x + right, y + down, width, height)
        return right, down

    def _cells_around(self, pixels: Floats, radius: float) -> tuple[Ints, Ints]:
        rows, columns = self._taken.shape
        steps = np.linspace(-radius, radius, 1 + math.ceil(2 * radius / _CELL))
        x, y = ((pixels[:, axis, None] + steps).astype(np.int64) // _CELL for axis in (0, 1))
        return y.clip(0, rows - 1)[:, :, None], x.clip(0, columns - 1)[:, None, :]


def _cells(start: float, length: float) -> slice:
    return slice(max(int(start // _CELL), 0), max(math.ceil((start + length) / _CELL), 0))
