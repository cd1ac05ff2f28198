"""What every reader of lines gives."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from accessnet_gui.core.basemap.road_map import MAIN, MINOR, SECONDARY
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.geometry import Paths
from accessnet_gui.core.model.roads.packing import MOST_POSITIONS
from accessnet_gui.core.numerics.arrays import Floats, Ints

_LINKED = ("motorway", "trunk", "primary", "secondary", "tertiary")
USUAL_CLASSES = (
    *(name for road in _LINKED for name in (road, f"{road}_link")),
    *("unclassified", "residential", "living_street", "pedestrian", "service", "track", "road"),
)
CLASS_FIELDS = ("highway", "fclass")
"""OpenStreetMap's own name for a road's class, and that in Geofabrik's shapefiles."""
TAGS = (*CLASS_FIELDS, "area", "bridge", "tunnel", "layer", "osm_id")
_RANKS = dict(zip((*_LINKED, ""), (*[MAIN] * 3, *[SECONDARY] * 3), strict=True))
_NO = ("", "no", "f", "false", "0", "0.0", "n", "none", "nan")


class NoLinesError(InputError):
    def __init__(self) -> None:
        super().__init__("It holds no roads or other lines.")


@dataclass(frozen=True, eq=False)
class LineLayer:
    lines: Paths
    classes: list[str]
    kind: Ints
    """By line, its position in `classes`."""
    level: Ints
    """By line: above 0 for a bridge, and below for a tunnel."""
    node: Ints | None
    """By position, where the file says which are one and the same. Only bridges and tunnels
    need that, so it may be 0 away from them."""
    crs: str | None
    is_osm: bool
    areas: int
    """How many were left out."""

    @property
    def ranks(self) -> Ints:
        """By line, how far out a map shows it."""
        names = (name.removesuffix("_link") for name in self.classes)
        return np.array([_RANKS.get(name, MINOR) for name in names])[self.kind]

    @property
    def usual_classes(self) -> list[str]:
        """All of them, unless they are OpenStreetMap's."""
        usual = [name for name in self.classes if name in USUAL_CLASSES]
        return usual if usual or self.node is not None else self.classes


class LineCollector:
    def __init__(self) -> None:
        self._xy: list[Floats] = []
        self._nodes: list[int] = []
        self._kinds: list[int] = []
        self._levels: list[int] = []
        self._classes: dict[str, int] = {}
        self._positions = self._areas = 0
        self._is_osm = False

    def add(self, xy: Floats, tags: Mapping[str, str], nodes: list[int] | None = None) -> None:
        """`tags` need only hold those of `TAGS` that the line has."""
        if len(xy) < 2:
            return
        if tags.get("area") == "yes":
            self._areas += 1
            return
        self._positions += len(xy)
        if self._positions > MOST_POSITIONS:
            raise too_many_positions()
        name = tags.get("highway") or tags.get("fclass") or ""
        name = "track" if name.startswith("track_grade") else name
        self._is_osm |= "osm_id" in tags or name in USUAL_CLASSES
        self._kinds.append(self._classes.setdefault(name, len(self._classes)))
        self._levels.append(_level(tags))
        self._xy.append(xy)
        self._nodes += nodes or ()

    def layer(self, crs: str | None) -> LineLayer:
        if not self._xy:
            raise NoLinesError
        lines = Paths(np.concatenate(self._xy), np.cumsum([0, *map(len, self._xy)]))
        nodes = np.array(self._nodes, dtype=np.int64) if self._nodes else None
        about = np.array(self._kinds), np.array(self._levels), nodes, crs
        is_osm = self._is_osm or nodes is not None
        return LineLayer(lines, list(self._classes), *about, is_osm, self._areas)


def too_many_positions() -> InputError:
    return InputError(
        f"The roads are over the limit of {MOST_POSITIONS:,} positions. Cut out the region that "
        "you need, and import that."
    )


def _level(tags: Mapping[str, str]) -> int:
    try:
        stated = max(-9, min(9, int(float(tags.get("layer") or 0))))
    except (ValueError, OverflowError):  # In a file from CAD, it is a name.
        stated = 0
    is_bridge, is_tunnel = (tags.get(key, "").lower() not in _NO for key in ("bridge", "tunnel"))
    return stated or is_bridge - is_tunnel
