"""A plan as KML: a folder for each kind of link, terminal and site, and for backhaul."""

from collections import defaultdict
from html import escape
from io import BytesIO
from typing import NamedTuple

from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.symbology import NEUTRAL, Symbology
from accessnet_gui.core.files.exporting.cancellation import Stop, until_stopped
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.features import LINE_LAYERS, ExportFeature, plan_features
from accessnet_gui.core.files.exporting.inert_text import printable
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS, COST_COLOURS

_PALETTE = *CATEGORY_COLOURS, "#FFFFFF", "#BBBBBB"
"""By the symbology's numbers for colours. Over aerial pictures, white stands in for ink."""
_UNSERVED_COLOUR = "#000000"


class _Look(NamedTuple):
    """KML has no dashes, so a backup is thin and translucent."""

    name: str
    icon_scale: float = 0.5
    label_scale: float = 0
    width: int = 2
    alpha: str = "ff"


class _Folder(NamedTuple):
    rank: int
    title: str
    look: _Look = _Look("minor")


_LINKS = _Folder(0, "Links"), _Folder(1, "Backup links", _Look("backup", width=1, alpha="99"))
"""One for each of `ROLES`."""
_STRETCHES = _Folder(-2, "Stretches of road", _Look("stretch", width=5, alpha="99"))
_TERMINALS = _Folder(2, "Terminals")
_SITELESS = _Folder(3, "Terminals that need no site", _Look("siteless", icon_scale=0.8))
_UNSERVED = _Folder(4, "Unserved terminals", _Look("unserved", icon_scale=0.8))
_OPEN, _CLOSED = _Folder(5, "Open sites", _Look("major", 1.2, 0.9)), _Folder(6, "Closed sites")
_BACKHAUL = {
    "uplink": _Folder(-1, "Uplinks", _Look("uplink", width=5)),
    "hub": _Folder(7, "Hubs", _Look("hub", 1.5, 1)),
}


def encode_kml(export_data: ExportData, stop: Stop = None) -> bytes:
    symbology = Symbology(Scene(export_data.project, export_data.plan), printed=True)
    folders: defaultdict[_Folder, BytesIO] = defaultdict(BytesIO)
    styles: dict[str, str] = {}
    for feature in until_stopped(plan_features(export_data), stop):
        folder, colour = _place(feature, symbology)
        if (style := f"{folder.look.name}-{colour[1:]}") not in styles:
            styles[style] = _style(style, folder.look, colour)
        folders[folder].write(f"{_placemark(feature, style)}\n".encode())
    head = (
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>',
        f"<name>{_text(export_data.project.name)}</name>",
        *styles.values(),
    )
    parts = [f"{line}\n".encode() for line in head]
    for folder in sorted(folders):
        title = f"<Folder><name>{_text(folder.title)}</name>\n"
        parts += [title.encode(), folders[folder].getvalue(), b"</Folder>\n"]
    return b"".join([*parts, b"</Document></kml>\n"])


def _place(feature: ExportFeature, symbology: Symbology) -> tuple[_Folder, str]:
    """Its folder and its colour. Where colours tell services apart, so do the folders of links."""
    scene, row = symbology.scene, feature.row
    if feature.layer == "stretch":
        return _STRETCHES, _PALETTE[NEUTRAL]
    if feature.layer in _BACKHAUL:
        return _BACKHAUL[feature.layer], COST_COLOURS["backhaul"]
    if feature.layer == "site":
        colour = symbology.site_colour[row]
        return _CLOSED if colour == NEUTRAL else _OPEN, _PALETTE[colour]
    if feature.layer == "link":
        folder = _LINKS[scene.links.role[row]]
        if symbology.by_type:
            service = scene.project.links[scene.links.link[row]].id
            folder = folder._replace(title=f"{folder.title}: {service}")
        return folder, _PALETTE[symbology.link_colour[row]]
    if scene.unserved[row]:
        return _UNSERVED, _UNSERVED_COLOUR
    siteless = scene.project.links[symbology.terminal_type[row]].siteless
    return _SITELESS if siteless else _TERMINALS, _PALETTE[symbology.terminal_colour[row]]


def _style(name: str, look: _Look, colour: str) -> str:
    blue_green_red = f"{colour[5:7]}{colour[3:5]}{colour[1:3]}".lower()
    tint = f"<color>{look.alpha}{blue_green_red}</color>"
    return (
        f'<Style id="{name}">'
        f"<IconStyle>{tint}<scale>{look.icon_scale}</scale></IconStyle>"
        f"<LabelStyle><scale>{look.label_scale}</scale></LabelStyle>"
        f"<LineStyle>{tint}<width>{look.width}</width></LineStyle></Style>"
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
        if feature.layer in LINE_LAYERS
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
