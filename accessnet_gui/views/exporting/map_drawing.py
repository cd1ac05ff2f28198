"""A plan drawn as stars on its base map, on any paint device."""

from itertools import product

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.basemap.road_map import road_map
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.symbology import COLOURS, NEUTRAL, Symbology
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.views.exporting.map_ground import draw_grid, draw_roads, draw_world
from accessnet_gui.views.exporting.map_key import MapKey
from accessnet_gui.views.exporting.map_marks import PALETTE, Marks
from accessnet_gui.views.exporting.map_names import draw_names
from accessnet_gui.views.exporting.print_style import INK, RULE, pen
from accessnet_gui.views.exporting.strokes import draw_segments
from accessnet_gui.views.map.painting.style import blend

_PRINT_DETAIL = 3
"""Paper shows this much more than a screen does."""


def map_height(scene: Scene, width: float, lowest: float, highest: float) -> int:
    """The height that suits the shape of the network."""
    box = _extent(scene)
    across, up = box.east - box.west, box.north - box.south
    return int(min(max(width * up / across, lowest), highest) if across else highest)


def draw_map(painter: QPainter, area: QRectF, scene: Scene, stop: Stop = None) -> None:
    """The map and its key fill `area` and `KEY_HEIGHT` more below."""
    symbology = Symbology(scene, printed=True)
    key = MapKey(symbology, area.width())
    camera = Camera(width=round(area.width()), height=round(area.height() - key.extra_height))
    camera = camera.fitted(_extent(scene)).confined(scene.projection)
    frame, marks = QRectF(0, 0, camera.width, camera.height), Marks.suiting(scene, camera)
    sites, closed = camera.to_pixels(scene.sites), symbology.site_colour == NEUTRAL
    painter.save()
    painter.translate(area.topLeft())
    painter.save()
    painter.setClipRect(frame)
    (draw_world if scene.projection.geographic else draw_grid)(painter, camera)
    if roads := road_map(scene.project):
        draw_roads(painter, camera, roads, stop)
    uplinks = scene.uplink_paths.at_scale(_PRINT_DETAIL * camera.scale)
    starts, ends = camera.to_pixels(uplinks.starts), camera.to_pixels(uplinks.ends)
    draw_segments(painter, starts, ends, marks.uplink_pen, stop)
    for x, y in sites[closed].tolist():
        if frame.contains(x, y):
            marks.draw_closed_site(painter, x, y)
    _draw_links(painter, camera, symbology, marks, stop)
    _draw_terminals(painter, camera, symbology, marks, stop)
    for x, y in camera.to_pixels(scene.hubs).tolist():
        if frame.contains(x, y):
            marks.draw_hub(painter, x, y)
    for (x, y), colour in zip(sites[~closed].tolist(), symbology.site_colour[~closed], strict=True):
        marks.draw_open_site(painter, x, y, PALETTE[colour])
    draw_names(painter, camera, scene, marks)
    painter.restore()
    painter.setPen(pen(RULE))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame)
    key.draw(painter, camera, marks)
    painter.restore()


def _extent(scene: Scene) -> Box:
    """Around what the plan uses: a far, closed site or idle hub must not shrink the rest."""
    points = np.concatenate(
        (scene.terminals, scene.sites[scene.site_colour >= 0], scene.hubs[scene.uplinks.hub])
    )
    return Box.around(points) if len(points) else scene.box


def _draw_links(
    painter: QPainter, camera: Camera, symbology: Symbology, marks: Marks, stop: Stop
) -> None:
    segments = symbology.scene.link_paths.at_scale(_PRINT_DETAIL * camera.scale)
    starts, ends = camera.to_pixels(segments.starts), camera.to_pixels(segments.ends)
    # A compact batch is quicker to paint.
    by_site = np.argsort(symbology.scene.links.site[segments.lines], kind="stable")
    numbers = symbology.link_stroke[segments.lines[by_site]]
    for number in np.unique(numbers).tolist():
        (line, colour), chosen = symbology.strokes[number], by_site[numbers == number]
        # Paler, but opaque: Qt writes a translucent line to PDF as a shape ten times the size.
        stroke = marks.link_pen(line, blend(PALETTE[colour], "#ffffff", 0.3))
        draw_segments(painter, starts[chosen], ends[chosen], stroke, stop)


def _draw_terminals(
    painter: QPainter, camera: Camera, symbology: Symbology, marks: Marks, stop: Stop
) -> None:
    links, pixels = symbology.scene.links, camera.to_pixels(symbology.scene.terminals)
    star = np.zeros(len(pixels), dtype=np.int64)
    star[links.terminal] = links.site
    by_site = np.argsort(star)  # For compact batches again.
    sizes, colours = symbology.terminal_size[by_site], symbology.terminal_colour[by_site]
    for shape, having in symbology.terminal_shapes.items():
        shaped = having[by_site]
        if shape.ink_size:
            marks.draw_terminals(painter, pixels[by_site[shaped]], shape, 0, INK, stop)
            continue
        for (size, diameter), colour in product(enumerate(symbology.diameters), COLOURS):
            chosen = by_site[shaped & (sizes == size) & (colours == colour)]
            marks.draw_terminals(painter, pixels[chosen], shape, diameter, PALETTE[colour], stop)
