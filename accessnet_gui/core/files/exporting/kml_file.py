"""A plan as KML: a folder each for links, terminals, open sites and closed sites."""

from collections.abc import Iterator
from html import escape
from io import BytesIO
from itertools import groupby

from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.symbology import NEUTRAL, Symbology
from accessnet_gui.core.files.exporting.cancellation import Stop, until_stopped
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.features import ExportFeature, plan_features
from accessnet_gui.core.files.exporting.inert_text import printable
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS

_PALETTE = *CATEGORY_COLOURS, "#BBBBBB"
"""`NEUTRAL` picks the last."""


def encode_kml(export_data: ExportData, stop: Stop = None) -> bytes:
    content = BytesIO()
    for line in _lines(export_data, stop):
        content.write(f"{line}\n".encode())
    return content.getvalue()


def _lines(export_data: ExportData, stop: Stop) -> Iterator[str]:
    symbology = Symbology(Scene(export_data.project, export_data.plan), printed=True)
    colours = {
        "link": symbology.link_colour.tolist(),
        "terminal": symbology.terminal_colour.tolist(),
        "site": symbology.site_colour.tolist(),
    }

    def folder_of(feature: ExportFeature) -> str:
        if feature.layer != "site":
            return f"{feature.layer.capitalize()}s"
        return "Closed sites" if colours["site"][feature.row] == NEUTRAL else "Open sites"

    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
    yield f"<name>{_text(export_data.project.name)}</name>"
    for colour in _PALETTE:
        yield _style("major", colour, icon_scale=1.2, label_scale=0.9)
        yield _style("minor", colour, icon_scale=0.5, label_scale=0)
    for folder, features in groupby(until_stopped(plan_features(export_data), stop), folder_of):
        yield f"<Folder><name>{folder}</name>"
        size = "major" if folder == "Open sites" else "minor"
        for feature in features:
            colour = _PALETTE[colours[feature.layer][feature.row]]
            yield _placemark(feature, _style_id(size, colour))
        yield "</Folder>"
    yield "</Document></kml>"


def _style_id(size: str, colour: str) -> str:
    return f"{size}-{colour[1:]}"


def _style(size: str, colour: str, icon_scale: float, label_scale: float) -> str:
    alpha_blue_green_red = f"<color>ff{colour[5:7]}{colour[3:5]}{colour[1:3]}</color>".lower()
    return (
        f'<Style id="{_style_id(size, colour)}">'
        f"<IconStyle>{alpha_blue_green_red}<scale>{icon_scale}</scale></IconStyle>"
        f"<LabelStyle><scale>{label_scale}</scale></LabelStyle>"
        f"<LineStyle>{alpha_blue_green_red}<width>2</width></LineStyle></Style>"
    )


def _placemark(feature: ExportFeature, style: str) -> str:
    data = "".join(
        f'<Data name="{_text(key)}"><value>{_text(value)}</value></Data>'
        for key, value in feature.properties.items()
        if value not in (None, "") and key != "name"
    )
    positions = " ".join(f"{x:.8f},{y:.8f}" for x, y in feature.positions)
    coordinates = f"<coordinates>{positions}</coordinates>"
    # A tessellated line follows the ground, and takes the short way over the date line.
    geometry = (
        f"<LineString><tessellate>1</tessellate>{coordinates}</LineString>"
        if feature.layer == "link"
        else f"<Point>{coordinates}</Point>"
    )
    return (
        f"<Placemark><name>{_text(feature.name)}</name><styleUrl>#{style}</styleUrl>"
        f"<ExtendedData>{data}</ExtendedData>{geometry}</Placemark>"
    )


def _text(value: object) -> str:
    if not isinstance(value, str):
        return str(value)
    return escape(printable(value)).replace("\r", "&#13;")  # XML reads a bare one as a newline.
