"""Lines as short text, with no loss.

The text is base 64 of zlib of 64-bit integers, stored a byte of significance at a time: the number
of lines, a scale, each line's count of positions, and the steps in x and then in y. A step is in
units of 1 / scale, or for a scale of 0 between the floats' own bits, with its sign in the last bit.
"""

import base64
import zlib

import numpy as np

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.geometry import Paths

MOST_POSITIONS = 6_000_000
DECIMALS = 7
"""OpenStreetMap's precision, about a centimetre. Positions with no more pack far smaller."""
_MOST_BYTES = 8 * 3 * MOST_POSITIONS


def pack(lines: Paths) -> str:
    scale, columns = 10**DECIMALS, np.ascontiguousarray(lines.xy.T).ravel()
    whole = np.rint(columns * scale).astype(np.int64)
    if not np.array_equal(whole / scale, columns):
        scale, whole = 0, columns.view(np.int64)
    steps, counts = np.diff(whole, prepend=0), np.diff(lines.start)
    numbers = np.concatenate(([len(counts), scale], counts, (steps << 1) ^ (steps >> 63)))
    by_significance = numbers.astype("<i8").view(np.uint8).reshape(-1, 8).T
    return base64.b64encode(zlib.compress(by_significance.tobytes(), 1)).decode("ascii")


def unpack(text: str) -> Paths:
    damaged = InputError("The packed roads are damaged. Remove the field, and import them again.")
    try:
        stream = zlib.decompressobj()
        content = stream.decompress(base64.b64decode(text, validate=True), _MOST_BYTES)
        numbers = np.frombuffer(content, np.uint8).reshape(8, -1).T.copy().view("<i8").ravel()
        line_count, scale = numbers[:2].tolist()
    except (ValueError, zlib.error) as error:
        raise damaged from error
    counts, coded = numbers[2 : 2 + line_count], numbers[2 + line_count :]
    if not (stream.eof and 0 < line_count == len(counts) and len(coded) == 2 * counts.sum()):
        raise damaged
    whole = np.cumsum((coded.view(np.uint64) >> 1).view(np.int64) ^ -(coded & 1))
    xy = (whole / scale if scale else whole.view(float)).reshape(2, -1).T
    if not (2 <= counts.min() <= counts.max() <= MOST_POSITIONS and np.isfinite(xy).all()):
        raise damaged
    return Paths(xy, np.concatenate(([0], np.cumsum(counts))))
