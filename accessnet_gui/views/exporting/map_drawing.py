"""A plan drawn as stars on its base map, on any paint device."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from accessnet_gui.core.basemap.towns import towns_in
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.files.exporting.site_colours import site_colours
from accessnet_gui.core.palette import CATEGORY_COLOURS
from accessnet_gui.views.exporting.ink import FAINT, RULE, Type, pen
from accessnet_gui.views.exporting.map_frame import MapFrame
from accessnet_gui.views.exporting.map_ground import draw_ground
from accessnet_gui.views.exporting.map_key import draw_key
from accessnet_gui.views.exporting.map_labels import Labels
from accessnet_gui.views.exporting.map_marks import Marks
from accessnet_gui.views.exporting.strokes import draw_dots, draw_segments

_SITE_NAME, _TERMINAL_NAME, _TOWN_NAME = Type(10, bold=True), Type(9), Type(9, FAINT)
_PIXELS_A_NAME = 5_000
"""With less of the map than this for each site or terminal, their names would hide the plan."""


def draw_map(painter: QPainter, area: QRectF, plan: Plan, stop: Stop = None) -> None:
    """The map fills `area`, and its key takes `KEY_HEIGHT` more below."""
    drawing = _Drawing(painter, area, plan)
    painter.save()
    painter.setClipRect(area)
    draw_ground(painter, drawing.frame)
    drawing.draw_unused_sites()
    drawing.draw_stars(stop)
    drawing.draw_names()
    painter.restore()
    painter.setPen(pen(RULE))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(area)
    draw_key(painter, drawing.frame, drawing.marks)


class _Drawing:
    def __init__(self, painter: QPainter, area: QRectF, plan: Plan) -> None:
        self.frame, self.marks = MapFrame.around(plan, area), Marks.suiting(plan, area)
        self._painter, self._plan, self._project = painter, plan, plan.project
        self._sites = self.frame.place(plan.project.site_xy)
        self._terminals = self.frame.place(plan.project.terminal_xy)
        self._open = [plan.project.site_index[site] for site in plan.equipment]

    def draw_unused_sites(self) -> None:
        for x, y in np.delete(self._sites, self._open, axis=0).tolist():
            if self.frame.area.contains(x, y):
                self.marks.draw_unused_site(self._painter, x, y)

    def draw_stars(self, stop: Stop) -> None:
        painter, project, site_of = self._painter, self._project, self._plan.site_of
        colours = site_colours(self._plan)
        colour_of = np.array([colours.get(site.id, "") for site in project.sites], str)[site_of]
        mbps_of = np.array([link.mbps for link in project.links])[project.terminal_link]
        members = {colour: np.flatnonzero(colour_of == colour) for colour in CATEGORY_COLOURS}
        for colour, chosen in members.items():
            chosen = chosen[np.argsort(site_of[chosen])]  # A compact batch is quicker to paint.
            soft = QColor(colour)
            soft.setAlphaF(0.7)
            ends = self._terminals[chosen], self._sites[site_of[chosen]]
            draw_segments(painter, *ends, pen(soft, self.marks.link_width), stop)
        for mbps in self.marks.rates:
            for colour, chosen in members.items():
                dot = pen(colour, self.marks.terminal_diameter(mbps))
                draw_dots(painter, self._terminals[chosen[mbps_of[chosen] == mbps]], dot, stop)
        for (x, y), colour in zip(self._sites[self._open].tolist(), colours.values(), strict=True):
            self.marks.draw_open_site(painter, x, y, colour)

    def draw_names(self) -> None:
        area, project = self.frame.area, self._project
        labels = Labels(self._painter, area)
        room = area.width() * area.height() / _PIXELS_A_NAME
        named = self._name_sites(labels) if len(self._open) <= room else set()
        if len(project.terminals) <= room / 2:
            for terminal, (x, y) in zip(project.terminals, self._terminals.tolist(), strict=True):
                if terminal.label not in named:
                    labels.add(terminal.label, x, y, _TERMINAL_NAME, clearance=6)
            named |= {terminal.label for terminal in project.terminals}
        if self.frame.projection.geographic:
            self._name_towns(labels, named, most=round(room / 3))

    def _name_sites(self, labels: Labels) -> set[str]:
        """The busiest first."""
        half = self.marks.site_side / 2
        for x, y in self._sites[self._open].tolist():
            labels.keep_clear(QRectF(x - half, y - half, 2 * half, 2 * half))
        served = np.bincount(self._plan.site_of, minlength=len(self._sites))
        named = set()
        for at in sorted(self._open, key=lambda at: -served[at]):
            (x, y), name = self._sites[at].tolist(), self._project.sites[at].label
            if labels.add(name, x, y, _SITE_NAME, clearance=half + 2):
                named.add(name)
        return named

    def _name_towns(self, labels: Labels, named: set[str], most: int) -> None:
        for town in towns_in(self.frame.box, self.frame.units_per_pixel, most):
            x, y = self.frame.on_page(np.array([town.x, town.y])).tolist()
            if town.name not in named:
                labels.add(town.name, x, y, _TOWN_NAME)
