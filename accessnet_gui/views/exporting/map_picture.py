"""The map on its own, under a title, as PNG or SVG."""

import re

from PySide6.QtCore import QBuffer, QPointF, QRect, QRectF, QSize
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.costing.plan_wording import spent, terminals_served
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.inert_text import one_line
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.views.exporting.map_drawing import draw_map, map_height
from accessnet_gui.views.exporting.map_key import KEY_HEIGHT
from accessnet_gui.views.exporting.print_style import ACCENT, DPI, FAINT, TextStyle, fill
from accessnet_gui.views.exporting.svg_text import with_whole_lines
from accessnet_gui.views.results.wording import horizon

_WIDTH, _MARGIN, _TITLE_HEIGHT = 1000, 20, 72
_PNG_SCALE = 2.4
_TITLE, _SUBTITLE = TextStyle(20, ACCENT, bold=True), TextStyle(12, FAINT)


def encode_png(export_data: ExportData, stop: Stop = None) -> bytes:
    scene = Scene(export_data.project, export_data.plan)
    size = _size(scene)
    image = QImage(size * _PNG_SCALE, QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        painter.scale(_PNG_SCALE, _PNG_SCALE)
        _draw(painter, scene, export_data, stop)
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]  # The stub wrongly asks for bytes.
    return bytes(buffer.data().data())


def encode_svg(export_data: ExportData, stop: Stop = None) -> bytes:
    scene = Scene(export_data.project, export_data.plan)
    size, buffer = _size(scene), QBuffer()
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(DPI)
    generator.setSize(size)
    generator.setViewBox(QRect(0, 0, size.width(), size.height()))
    generator.setTitle(one_line(export_data.project.name))
    generator.setDescription(one_line(_headline(export_data)))
    with QPainter(generator) as painter:
        _draw(painter, scene, export_data, stop)
    drawing = with_whole_lines(bytes(buffer.data().data()))
    # A viewer without the font would otherwise fall back on one with serifs.
    return re.sub(rb'(font-family="[^"]*)', rb"\1, Arial, sans-serif", drawing)


def _size(scene: Scene) -> QSize:
    height = map_height(scene, _WIDTH - 2 * _MARGIN, lowest=480, highest=900)
    return QSize(_WIDTH, _TITLE_HEIGHT + height + KEY_HEIGHT + _MARGIN // 2)


def _draw(painter: QPainter, scene: Scene, export_data: ExportData, stop: Stop) -> None:
    whole = QRectF(QPointF(), _size(scene))
    area = whole.adjusted(_MARGIN, _TITLE_HEIGHT, -_MARGIN, -KEY_HEIGHT - _MARGIN // 2)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    fill(painter, whole, "white")
    _TITLE.draw(painter, _MARGIN, 14, _TITLE.elided(export_data.project.name, area.width()))
    _SUBTITLE.draw(painter, _MARGIN, 44, _SUBTITLE.elided(_headline(export_data), area.width()))
    draw_map(painter, area, scene, stop)


def _headline(export_data: ExportData) -> str:
    project, plan = export_data.project, export_data.plan
    terminals = counted(len(project.terminals), "terminal")
    parts = (
        terminals if project.budget is None else f"{terminals_served(plan)} served",
        counted(len(plan.equipment), "open site"),
        f"{spent(plan)} {horizon(project)}",
        export_data.standing.verdict,
    )
    return " · ".join(parts)
