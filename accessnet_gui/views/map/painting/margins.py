"""What is written round the map's edge: the scale bar, the credit and the grid's numbers."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from accessnet_gui.core.basemap.camera import Camera, round_length
from accessnet_gui.core.basemap.projection import Projection
from accessnet_gui.core.model.project import Project
from accessnet_gui.views.map.painting.bulk_painting import pen, polygon
from accessnet_gui.views.map.painting.ground_layer import grid_step, multiples
from accessnet_gui.views.map.painting.lettering import Lettering, font_for, text_size, write
from accessnet_gui.views.map.painting.style import Style, faded

BASE_MAP_CREDIT = "Natural Earth · GeoNames (CC BY 4.0)"
_LONGEST_BAR = 110


def credit_for(project: Project, others: Iterable[str] = ()) -> str:
    """For all the data that a map of the project shows."""
    roads = project.roads_credit[:80] if project.roads else ""
    ground = BASE_MAP_CREDIT if project.coordinates == "lonlat" else ""
    return " · ".join(filter(None, dict.fromkeys((*others, roads, ground))))


def corner_area(camera: Camera) -> QRect:
    """Where the scale bar and the credit go."""
    return QRect(camera.width - 210, camera.height - 44, 210, 44)


def scale_bar(camera: Camera, projection: Projection) -> tuple[str, float]:
    """A round length in words, and its pixels at the middle of the view."""
    km_per_pixel = projection.km_per_unit(camera.y) / camera.scale
    km = round_length(_LONGEST_BAR * km_per_pixel)
    return f"{km:,.0f} km" if km >= 1 else f"{km * 1000:g} m", km / km_per_pixel


def paint_scale_bar(
    painter: QPainter, camera: Camera, projection: Projection, style: Style
) -> None:
    text, pixels = scale_bar(camera, projection)
    right, base = camera.width - 12.5, camera.height - 24.5
    left = right - round(pixels)
    bar = polygon(np.array([(left, base - 5), (left, base), (right, base), (right, base - 5)]))
    for stroke in (pen(style.land, 3), pen(style.ink, 1)):
        painter.setPen(stroke)
        painter.drawPolyline(bar)
    lettering = Lettering(style.ink, style.land, 0.85)
    width, height = text_size(text, lettering)
    write(painter, (left + right - width) / 2, base - height - 2, text, lettering)


def paint_credit(painter: QPainter, camera: Camera, credit: str, style: Style) -> None:
    font = font_for(Lettering(style.quiet_ink, style.land, 0.75))
    metrics = QFontMetrics(font)
    width, height = metrics.horizontalAdvance(credit) + 10, metrics.height() + 2
    area = QRectF(camera.width - width, camera.height - height, width, height)
    painter.fillRect(area, faded(style.land, 0.75))
    painter.setFont(font)
    painter.setPen(QColor(style.quiet_ink))
    painter.drawText(area, Qt.AlignmentFlag.AlignCenter, credit)


def paint_grid_numbers(painter: QPainter, camera: Camera, style: Style) -> None:
    lettering = Lettering(style.quiet_ink, style.land, 0.78)
    box, step = camera.box, grid_step(camera)
    for axis, (low, high) in enumerate(((box.west, box.east), (box.south, box.north))):
        for km in multiples(low, high, step):
            text = f"{round(km, 6):z,.12g} km"
            x, y = camera.to_pixels(np.array((km, km)))
            height = text_size(text, lettering)[1]
            if axis == 0:
                write(painter, x + 2, camera.height - height - 1, text, lettering)
            elif y < camera.height - height:
                write(painter, 2, y - height, text, lettering)
