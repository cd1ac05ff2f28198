"""A plan drawn as stars on its base map, on any paint device."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS
from accessnet_gui.views.exporting.map_ground import draw_grid, draw_world
from accessnet_gui.views.exporting.map_key import draw_key
from accessnet_gui.views.exporting.map_marks import Marks
from accessnet_gui.views.exporting.map_names import draw_names
from accessnet_gui.views.exporting.print_style import RULE, pen
from accessnet_gui.views.exporting.strokes import draw_dots, draw_segments
from accessnet_gui.views.map.painting.style import blend


def map_height(scene: Scene, width: float, lowest: float, highest: float) -> int:
    """The height that suits the shape of the network."""
    box = _extent(scene)
    across, up = box.east - box.west, box.north - box.south
    return int(min(max(width * up / across, lowest), highest) if across else highest)


def draw_map(painter: QPainter, area: QRectF, scene: Scene, stop: Stop = None) -> None:
    """The map fills `area`, and its key takes `KEY_HEIGHT` more below."""
    camera = Camera(width=round(area.width()), height=round(area.height()))
    camera = camera.fitted(_extent(scene)).confined(scene.projection)
    frame, marks = QRectF(0, 0, camera.width, camera.height), Marks.suiting(scene.project, camera)
    painter.save()
    painter.translate(area.topLeft())
    painter.save()
    painter.setClipRect(frame)
    (draw_world if scene.projection.geographic else draw_grid)(painter, camera)
    for x, y in camera.to_pixels(scene.sites[scene.site_colour < 0]).tolist():
        if frame.contains(x, y):
            marks.draw_closed_site(painter, x, y)
    _draw_stars(painter, camera, scene, marks, stop)
    draw_names(painter, camera, scene, marks)
    painter.restore()
    painter.setPen(pen(RULE))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame)
    draw_key(painter, camera, scene.projection, marks)
    painter.restore()


def _extent(scene: Scene) -> Box:
    """Around the terminals and open sites: a far, closed site must not shrink the rest."""
    points = np.concatenate((scene.terminals, scene.sites[scene.site_colour >= 0]))
    return Box.around(points) if len(points) else scene.box


def _draw_stars(painter: QPainter, camera: Camera, scene: Scene, marks: Marks, stop: Stop) -> None:
    project, site_of = scene.project, scene.site_of
    sites, terminals = camera.to_pixels(scene.sites), camera.to_pixels(scene.terminals)
    mbps = np.array([link.mbps for link in project.links])[project.terminal_link]
    by_site = np.argsort(site_of)  # A compact batch is quicker to paint.
    members = {
        colour: by_site[scene.site_colour[site_of[by_site]] == number]
        for number, colour in enumerate(CATEGORY_COLOURS)
    }
    for colour, chosen in members.items():
        # Paler, but opaque: Qt writes a translucent line to PDF as a shape ten times the size.
        stroke = pen(blend(colour, "#ffffff", 0.3), marks.link_width)
        draw_segments(painter, terminals[chosen], sites[site_of[chosen]], stroke, stop)
    for rate in marks.rates:
        for colour, chosen in members.items():
            dot = pen(colour, marks.terminal_diameter(rate))
            draw_dots(painter, terminals[chosen[mbps[chosen] == rate]], dot, stop)
    for (x, y), number in zip(sites.tolist(), scene.site_colour.tolist(), strict=True):
        if number >= 0:
            marks.draw_open_site(painter, x, y, CATEGORY_COLOURS[number])
