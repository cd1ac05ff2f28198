"""Coordinate reference systems: naming one, and converting from it."""

import re
from functools import lru_cache

import numpy as np

from accessnet_gui.core.files.importing.tables.vocabulary import words_of
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.numerics.arrays import Floats

COMMON_GRIDS = {
    "EPSG:2154": "Lambert-93, France",
    "EPSG:27572": "Lambert II étendu, France",
    "EPSG:27700": "British National Grid",
    "EPSG:2157": "Irish Transverse Mercator",
    "EPSG:28992": "RD New, Netherlands",
    "EPSG:31370": "Lambert 72, Belgium",
    "EPSG:2056": "LV95, Switzerland",
    "EPSG:21781": "LV03, Switzerland",
    "EPSG:31287": "Austria Lambert",
    "EPSG:2180": "CS92, Poland",
    "EPSG:5514": "S-JTSK, Czechia and Slovakia",
    "EPSG:3006": "SWEREF99 TM, Sweden",
    "EPSG:3067": "TM35FIN, Finland",
    "EPSG:3763": "TM06, Portugal",
    "EPSG:25830": "UTM zone 30N, Europe",
    "EPSG:25831": "UTM zone 31N, Europe",
    "EPSG:25832": "UTM zone 32N, Europe",
    "EPSG:25833": "UTM zone 33N, Europe",
    "EPSG:3035": "LAEA Europe",
    "EPSG:2193": "NZTM, New Zealand",
    "EPSG:3857": "Web Mercator",
}
_NICKNAMES = {
    "EPSG:2154": "l 93|lambert 93|lamb 93",
    "EPSG:27700": "bng|osgb|osgb 36",
    "EPSG:2056": "lv 95",
    "EPSG:21781": "lv 03",
}
_NAMED_FILE = re.compile(
    r"""(?:(?:grids?|init|file|model)\s*=\s*(?:"[^"]*|[^\s"]*)|PARAMETERFILE\s*[\[(][^\])]*"""
    r"""|PROJ4_GRIDS"\s*,\s*"[^"]*)[/\\]|"value"\s*:\s*"[^"]*[/\\]""",
    re.IGNORECASE,
)
_LOCAL = re.compile(r"\s*(LOCAL_CS|ENGCRS)\s*\[", re.IGNORECASE)
_IN_KM = re.compile(r'UNIT\s*\[\s*"[^"]*"\s*,\s*1000(\.0*)?\s*[,\]]', re.IGNORECASE)
_MARGIN_DEGREES = 4
"""Grids are often used some way beyond the area that they were made for."""


class ReferenceSystem:
    def __init__(self, text: str) -> None:
        """From an EPSG code, WKT or a PROJ string; `InputError` if it is none of those."""
        from pyproj import CRS, Transformer
        from pyproj.exceptions import ProjError

        text = text.strip()
        code = (
            f"EPSG:{text}" if text.isdigit() else system_named_in(text) if len(text) < 20 else None
        )
        refusal = InputError(
            f'"{text[:60]}" is not a coordinate system for maps. Give a code such as EPSG:2154.'
        )
        code = "EPSG:4326" if words_of(text) == ("wgs", "84") else code or text
        if not re.search(r"[:\[=]", code):  # The library would take any name that is a bit alike.
            raise refusal
        try:
            crs = CRS.from_user_input(code)
            self._transformer = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
        except (ProjError, ValueError) as error:
            raise refusal from error
        if not (crs.is_projected or crs.is_geographic):
            raise refusal
        self.name = f"{crs.name} ({code.upper()})" if len(code) < 20 else crs.name
        self.is_projected = crs.is_projected
        self.utm_zone = crs.utm_zone
        """Such as "37S", where S is the hemisphere; None if it is not UTM."""
        self._crs, self._area = crs, crs.area_of_use

    def in_zone(self, zone: int, *, south: bool) -> "ReferenceSystem":
        """Another zone of UTM, on the same datum."""
        from pyproj.crs import ProjectedCRS
        from pyproj.crs.coordinate_operation import UTMConversion

        hemisphere, datum = "S" if south else "N", self._crs.geodetic_crs
        if self.utm_zone == f"{zone}{hemisphere}":
            return self
        conversion = UTMConversion(str(zone), hemisphere)
        name = f"{datum.name if datum else ''} / UTM zone {zone}{hemisphere}"
        return reference_system(ProjectedCRS(conversion, name, geodetic_crs=datum).to_wkt())

    def to_lonlat(self, xy: Floats) -> Floats:
        """Not finite where the system has no such point."""
        lon, lat = self._transformer.transform(xy[:, 0].tolist(), xy[:, 1].tolist())
        return np.column_stack((lon, lat)).round(8)

    def covers(self, xy: Floats, margin: float = _MARGIN_DEGREES) -> bool:
        """Whether most of these points fall in the area that the system is for."""
        lonlat = self.to_lonlat(xy[:: max(1, len(xy) // 200)])
        lon, lat = lonlat[np.isfinite(lonlat).all(axis=1)].T
        west, south, east, north = self._area.bounds if self._area else (-180, -90, 180, 90)
        width = east - west + 360 * (east < west)
        across = (lon - west + margin) % 360 <= width + 2 * margin
        inside = across & (south - margin <= lat) & (lat <= north + margin)
        return inside.sum() >= len(lonlat) / 2

    def is_filled_by(self, lonlat: Floats) -> bool:
        """Whether these points reach over most of the system's area, and keep within it."""
        if self._area is None:
            return False
        low, high = np.reshape(self._area.bounds, (2, 2))
        within = ((low <= lonlat) & (lonlat <= high)).all(axis=1).mean()
        return bool(within > 0.98 and (np.ptp(lonlat, axis=0) > (high - low) / 2).all())


@lru_cache(maxsize=64)
def reference_system(text: str) -> ReferenceSystem:
    return ReferenceSystem(text)


def system_named_in(text: str) -> str | None:
    """The code of a system that a header, a title or a cell names, such as in "x_l93"."""
    words = " ".join(words_of(text))
    if found := re.search(r"\b(?:epsg|srid) (\d{4,6})\b", words):
        return f"EPSG:{found[1]}"
    return next(
        (c for c, nick in _NICKNAMES.items() if re.search(rf"\b[xy]?({nick})\b", words)), None
    )


def is_plain_grid(text: str) -> bool:
    """Whether it defines a local system in km, as the exports of a project on a plain grid do."""
    return bool(_LOCAL.match(text) and _IN_KM.search(text))


def names_a_file(text: str) -> bool:
    """Whether a system's definition would have PROJ open a path or an address."""
    return bool(_NAMED_FILE.search(text))


def utm_code(zone: int, *, south: bool) -> str:
    """On WGS 84."""
    return f"EPSG:{(32700 if south else 32600) + zone}"
