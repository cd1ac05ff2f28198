"""Names on an exported map, placed so that none covers another."""

from itertools import product

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.label_space import LabelSpace
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.towns import towns_in
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.views.exporting.map_marks import Marks
from accessnet_gui.views.exporting.print_style import FAINT, TextStyle, fill

_SITE, _TERMINAL, _TOWN = TextStyle(10, bold=True), TextStyle(9), TextStyle(9, FAINT)
_PLATE = QColor(255, 255, 255, 190)
_LONGEST = 150
_PIXELS_A_NAME = 6_000
"""With less of the map than this for each site or terminal, their names would hide the plan."""


def draw_names(painter: QPainter, camera: Camera, scene: Scene, marks: Marks) -> None:
    """Hubs; open sites, the busiest first; then terminals and towns, if there is room left."""
    project, space = scene.project, LabelSpace(camera.width, camera.height)
    drawn: set[str] = set()

    def draw(name: str, point: Floats, style: TextStyle, gap: float) -> bool:
        lines = style.wrapped(name, _LONGEST, most=6 if style is _SITE else 1)
        x, y = camera.to_pixels(point).tolist()
        width, height = max(map(style.width, lines)) + 4, len(lines) * style.leading - 2
        if offset := space.place(x, y, width, height, gap):
            plate = QRectF(x + offset[0], y + offset[1], width, height)
            fill(painter, plate, _PLATE, radius=2)
            _draw_lines(painter, plate, lines, style)
            drawn.add(name)
        return bool(offset)

    room = camera.width * camera.height // _PIXELS_A_NAME
    opened, radius = np.flatnonzero(scene.site_colour >= 0), marks.site_side / 2
    space.block_around(camera.to_pixels(scene.sites[opened]), radius - 1)
    space.block_around(camera.to_pixels(scene.hubs), 0.7 * marks.hub_radius)
    for hub in scene.nodes_in(camera.box).hubs[:room]:
        draw(project.hubs[hub].label, scene.hubs[hub], _SITE, gap=marks.hub_radius + 4)
    busiest = sorted(opened.tolist(), key=lambda at: -scene.load[at]) * (len(opened) <= room)
    # Where a name finds no room, the id leads to it in the tables.
    for field, at in product(("label", "id"), busiest):
        if field == "label" or project.sites[at].label not in drawn:
            gap = marks.hub_radius + 4 if scene.site_has_hub[at] else radius + 3.5
            draw(getattr(project.sites[at], field), scene.sites[at], _SITE, gap)
    if len(project.terminals) <= 10 * room:
        space.block_around(camera.to_pixels(scene.terminals), 0)
    if len(project.terminals) <= room / 2:
        for terminal, point in zip(project.terminals, scene.terminals, strict=True):
            if terminal.label not in drawn:
                draw(terminal.label, point, _TERMINAL, gap=6)
    towns = towns_in(camera.box, 1 / camera.scale, room // 3) if scene.projection.geographic else []
    for town in towns:
        point = np.array([town.x, town.y])
        if town.name not in drawn and draw(town.name, point, _TOWN, gap=4):
            x, y = camera.to_pixels(point).tolist()
            fill(painter, QRectF(x - 1.5, y - 1.5, 3, 3), FAINT, radius=1.5)


def _draw_lines(painter: QPainter, plate: QRectF, lines: list[str], style: TextStyle) -> None:
    for number, line in enumerate(lines):
        style.draw(painter, plate.left() + 2, plate.top() - 1 + number * style.leading, line)
