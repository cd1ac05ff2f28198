"""The registry of export formats, which the window and the command line both list."""

import os
from pathlib import Path
from typing import NamedTuple

from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.model.project import Project


class Format(NamedTuple):
    key: str
    acronym: str
    summary: str
    drawn: bool = False
    """Whether it is painted with Qt, and so written outside the core."""
    compares: bool = False
    """Whether it states the saving over standard practice."""

    @property
    def suffix(self) -> str:
        return f".{self.acronym.lower()}"


REPORT = Format("report", "PDF", "The map, costs, saving and equipment", drawn=True, compares=True)
WORKBOOK = Format("workbook", "XLSX", "Every table, for a spreadsheet", compares=True)
LINKS = Format("links", "CSV", "Each terminal, with its site and its prices")
SITES = Format("sites", "CSV", "Each site, with its equipment and its costs")
BILL = Format("bill", "CSV", "What each site buys, reuses and leases")
GEOJSON = Format("geojson", "GeoJSON", "Sites, terminals and links, for GIS tools")
GEOPACKAGE = Format("geopackage", "GPKG", "A layer each of links, terminals and sites, for GIS")
KML = Format("kml", "KML", "Sites, terminals and links, for Google Earth")
PNG = Format("png", "PNG", "The map, for slides", drawn=True)
SVG = Format("svg", "SVG", "The map, sharp at any size", drawn=True)
MODEL = Format("model", "MPS", "The integer program, for a solver of your own")

FORMATS = (REPORT, WORKBOOK, LINKS, SITES, BILL, GEOPACKAGE, GEOJSON, KML, PNG, SVG, MODEL)
SUFFIXES = tuple(dict.fromkeys(known.suffix for known in FORMATS))
CSV_TABLES = tuple(known.key for known in FORMATS if known.suffix == ".csv")


def format_of(path: Path, table: str | None = None) -> Format:
    """The format that a file's extension asks for. `table` chooses among `CSV_TABLES`."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(
            f"{path.name or path}: the extension chooses the format, and must be one of "
            f"{', '.join(SUFFIXES)}.{suggestion(suffix, SUFFIXES)}"
        )
    for known in FORMATS:
        if known.suffix == suffix and table in (None, known.key):
            return known
    raise InputError(f"{path.name}: only a .csv file takes a choice of table.")


def check_project(project: Project, chosen: Format) -> None:
    if chosen is KML and project.coordinates != "lonlat":
        raise InputError(
            "KML places things on the Earth, but this project lies on a plain grid in km. "
            "Export GeoPackage, GeoJSON, SVG or PNG instead."
        )


def check_destination(path: Path) -> None:
    """Refuse now what would otherwise fail only after a long solve."""
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long.
        raise InputError(f"{path} is a folder. Give the name of a file.")
    if not os.access(path.parent, os.F_OK):
        raise InputError(f"{path} could not be written: there is no folder {path.parent}.")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"{path} could not be written: its folder is read-only.")


def caveat(project: Project, chosen: Format) -> str:
    """What whoever opens the file should know, if anything."""
    if chosen is GEOJSON and project.coordinates != "lonlat":
        return (
            "This project lies on a plain grid, so the file's coordinates are km, not degrees. "
            "The file says so, but tools that ignore its coordinate system will misplace it."
        )
    return ""
