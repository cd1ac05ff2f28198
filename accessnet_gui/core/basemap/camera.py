"""Which part of the map a view shows."""

import math
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.basemap.mercator import WORLD, Box
from accessnet_gui.core.basemap.projection import Projection
from accessnet_gui.core.numerics.arrays import Floats

_CLOSEST_SCALE = 4000.0
_WIDEST_PLANE_KM = 1e8
_SPAN_AROUND_ONE_SPOT = 20.0


class Camera(NamedTuple):
    """A view `width` by `height` pixels, centred on (x, y), at `scale` pixels to a map unit."""

    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0
    width: int = 1
    height: int = 1

    @property
    def corner(self) -> tuple[int, int]:
        """The top left, in pixels from the map's origin: whole, so that panning blurs nothing."""
        return (
            round(self.x * self.scale - self.width / 2),
            round(-self.y * self.scale - self.height / 2),
        )

    @property
    def box(self) -> Box:
        return Box.around(self.from_pixels(np.array([(0, 0), (self.width, self.height)])))

    def to_pixels(self, points: Floats) -> Floats:
        return points * (self.scale, -self.scale) - self.corner

    def from_pixels(self, pixels: Floats) -> Floats:
        return (pixels + self.corner) / (self.scale, -self.scale)

    def panned(self, right: float, down: float) -> "Camera":
        """With the ground moved by so many pixels."""
        return self._replace(x=self.x - right / self.scale, y=self.y + down / self.scale)

    def zoomed(self, factor: float, pixel: Floats, projection: Projection) -> "Camera":
        """Closer by a factor, with the ground under a pixel kept still."""
        scale = self._allowed(self.scale * factor, projection)
        right, down = pixel - (self.width / 2, self.height / 2)
        shrink = 1 / self.scale - 1 / scale
        return self._replace(x=self.x + right * shrink, y=self.y - down * shrink, scale=scale)

    def fitted(self, box: Box, clear_left: float = 0) -> "Camera":
        """Showing all of a box, with a margin, and none of it in so many pixels at the left."""
        spans = box.east - box.west, box.north - box.south
        if max(spans) < 1e-6:
            spans = _SPAN_AROUND_ONE_SPOT, _SPAN_AROUND_ONE_SPOT
        margin = min(44.0, 0.09 * min(self.width, self.height))
        left = max(margin, min(clear_left, 0.4 * self.width))
        room = self.width - left - margin, self.height - 2 * margin
        scale = min(pixels / span for pixels, span in zip(room, spans, strict=True) if span > 1e-9)
        x, y = (box.west + box.east) / 2, (box.south + box.north) / 2
        overlap = max(left - (self.width - spans[0] * scale) / 2, 0)
        return self._replace(x=x - overlap / scale, y=y, scale=scale)

    def confined(self, projection: Projection) -> "Camera":
        """At a usable scale, and over the repeat of the world that holds the network."""
        camera = self._replace(scale=self._allowed(self.scale, projection))
        if not projection.geographic:
            return camera
        turns = round(self.x / WORLD - projection.meridian / 360)
        return camera._replace(x=self.x - turns * WORLD, y=min(max(self.y, -WORLD / 2), WORLD / 2))

    def _allowed(self, scale: float, projection: Projection) -> float:
        widest = 1.5 * WORLD if projection.geographic else _WIDEST_PLANE_KM
        return min(max(scale, max(self.height, 100) / widest), _CLOSEST_SCALE)


def round_length(most: float) -> float:
    """The longest of 1, 2 or 5 times a power of ten that is no longer than this."""
    power = 10.0 ** math.floor(math.log10(most))
    return max((step * power for step in (2, 5) if step * power <= most), default=power)
