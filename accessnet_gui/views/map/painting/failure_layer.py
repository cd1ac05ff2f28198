"""One failure over a veiled map: what is down crossed out, and what becomes of the terminals."""

from functools import cached_property, partial

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.legend_entries import LegendEntry
from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.basemap.nodes import Nodes
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.segments import Segments
from accessnet_gui.core.model.circuits import BACKUP, NO_SITE
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.palette import GOOD, WARNING
from accessnet_gui.core.whatif.failures import Impact
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import (
    Drawing,
    draw_segments,
    pen,
    polygon,
)
from accessnet_gui.views.map.painting.network_layer import stamp_at
from accessnet_gui.views.map.painting.style import Style, faded

_MOST_BOLD_LINKS = 300
_FAILED_HUB, _FAILED_SITE, _CUT_OFF, _ON_BACKUP, _BACKUP_LOST = _KEY = (
    LegendEntry("failed hub", "Failed hub"),
    LegendEntry("failed site", "Failed site"),
    LegendEntry("cut off", "Cut off"),
    LegendEntry("on backup", "On its backup"),
    LegendEntry("backup lost", "Loses its backup"),
)


class FailureLayer:
    def __init__(self, scene: Scene, style: Style, impact: Impact) -> None:
        self._scene, self._style = scene, style
        down = scene.nodes_called(sites=impact.failure.sites, hubs=impact.failure.hubs)
        self.marked: dict[LegendEntry, Ints] = {
            entry: scene.nodes_called((), impact.ids(affected)).terminals
            for entry, affected in (
                (_BACKUP_LOST, impact.backup_lost),
                (_ON_BACKUP, impact.on_backup),
                (_CUT_OFF, impact.cut_off),
            )
        } | {_FAILED_SITE: down.sites, _FAILED_HUB: down.hubs}
        """Positions in the scene, whose project may be newer than the plan; the lowest first."""

    @property
    def key(self) -> list[LegendEntry]:
        return [entry for entry in _KEY if len(self.marked[entry])]

    @property
    def box(self) -> Box | None:
        """Around all that it marks, and the sites that the backups in use go to."""
        scene, marked = self._scene, self.marked
        terminals = np.concatenate(
            [marked[entry] for entry in (_CUT_OFF, _ON_BACKUP, _BACKUP_LOST)]
        )
        sites = scene.links.site[scene.links_of(marked[_ON_BACKUP])]
        nodes = Nodes(
            np.append(marked[_FAILED_SITE], sites[sites != NO_SITE]), terminals, marked[_FAILED_HUB]
        )
        return Box.around(scene.points(nodes)) if nodes.size else None

    def paint(self, painter: QPainter, camera: Camera) -> None:
        scene, style = self._scene, self._style
        painter.fillRect(QRectF(0, 0, camera.width, camera.height), faded(style.land, 0.6))
        width = 1.6 * (len(self.marked[_ON_BACKUP]) <= _MOST_BOLD_LINKS)
        backups = self._backups_in_use.within(camera.box.grown(3 / camera.scale))[1]
        draw_segments(painter, camera, backups, pen(GOOD, width, (4, 2)))
        terminal_zoom = max(symbols.terminal_zoom(scene, camera.scale), 0.4)
        site_zoom = max(symbols.site_zoom(scene, camera.scale), 0.6)
        crossed = {
            _FAILED_SITE: (scene.sites, 1.5 * site_zoom),
            _FAILED_HUB: (scene.hubs, 1.7 * symbols.hub_zoom(scene, camera.scale)),
        }
        for entry, positions in self.marked.items():
            places, zoom = crossed.get(entry, (scene.terminals, 1.2 * terminal_zoom))
            points = places[positions]
            stamp_at(painter, camera, points, failure_symbols(style, zoom)[entry.symbol], 20 * zoom)

    @cached_property
    def _backups_in_use(self) -> Segments:
        rows = self._scene.links_of(self.marked[_ON_BACKUP])
        return self._scene.segments_of(rows[self._scene.links.role[rows] == BACKUP])


def failure_symbols(style: Style, zoom: float = 1.0) -> dict[str, Drawing]:
    """They can be told apart without their colours."""
    drawings = (
        _draw_failed_hub,
        _draw_failed_site,
        _draw_cut_off,
        _draw_on_backup,
        _draw_backup_lost,
    )
    return {e.symbol: partial(draw, style, zoom) for e, draw in zip(_KEY, drawings, strict=True)}


def _draw_failed_hub(style: Style, zoom: float, painter: QPainter) -> None:
    painter.scale(zoom, zoom)
    symbols.draw_hub(style, style.ink, 16, painter)
    _cross_out(style, painter)


def _draw_failed_site(style: Style, zoom: float, painter: QPainter) -> None:
    painter.scale(zoom, zoom)
    symbols.draw_open_site(style, style.neutral, 11, painter)
    _cross_out(style, painter)


def _cross_out(style: Style, painter: QPainter) -> None:
    for stroke in (pen(style.land, 4), pen(style.alarm, 2.4)):
        painter.setPen(stroke)
        painter.drawLines([QLineF(-7, y, 7, -y) for y in (-7, 7)])


def _draw_cut_off(style: Style, zoom: float, painter: QPainter) -> None:
    painter.scale(zoom, zoom)
    symbols.draw_terminal(style, style.alarm, 11, painter)
    painter.setPen(pen(style.land, 1.8))
    painter.drawLine(QLineF(-3, 0, 3, 0))


def _draw_on_backup(style: Style, zoom: float, painter: QPainter) -> None:
    painter.scale(zoom, zoom)
    symbols.draw_terminal(style, GOOD, 12, painter)
    painter.setPen(pen(style.land, 1.6))
    painter.drawPolyline(polygon(np.array([(-3, 0), (-0.8, 2.4), (3, -2.4)])))


def _draw_backup_lost(style: Style, zoom: float, painter: QPainter) -> None:
    painter.scale(zoom, zoom)
    painter.setPen(pen(style.ink, 0.8))
    painter.setBrush(QColor(WARNING))
    painter.drawPolygon(polygon(np.array([(0, -5.5), (5.5, 0), (0, 5.5), (-5.5, 0)])))
