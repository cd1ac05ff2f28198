"""Auto's multipliers as short text: base 64 of zlib of 64-bit floats, one for each circuit."""

import base64
import zlib

import numpy as np

from accessnet_gui.core.numerics.arrays import Floats


def pack_multipliers(multipliers: Floats) -> str:
    return base64.b64encode(zlib.compress(multipliers.astype("<f8").tobytes(), 1)).decode("ascii")


def unpack_multipliers(text: object, count: int) -> Floats | None:
    """None if they are missing or damaged, as a search can find them again."""
    if not isinstance(text, str):
        return None
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(base64.b64decode(text, validate=True), 8 * count + 1)
    except (ValueError, zlib.error):
        return None
    if not stream.eof or len(content) != 8 * count:
        return None
    multipliers = np.frombuffer(content, "<f8").astype(float)
    return multipliers if np.isfinite(multipliers).all() else None
