"""What a drag takes hold of. Where nodes are too crowded to aim at, only a selected one will do."""

from PySide6.QtCore import QPointF

from accessnet_gui.core.basemap.nodes import Node
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.plan_map import PlanMap

_LINK_GRIP_PIXELS = 3
_ROOMY = 0.5
"""Symbols smaller than this are crowded."""


def node_at(view: PlanMap, pixel: QPointF) -> Node | None:
    return _aimed_at(view, view.nodes_at(pixel))


def terminal_at(view: PlanMap, pixel: QPointF) -> int | None:
    """It may lie under a site."""
    node = _aimed_at(view, [node for node in view.nodes_at(pixel) if node.kind == "terminal"])
    return node.position if node else None


def link_at(view: PlanMap, pixel: QPointF) -> int | None:
    """The row of the link that passes here, clear of any node; a selected terminal's first."""
    scene, scale = view.scene, view.camera.scale
    if view.nodes_at(pixel):
        return None
    selected = scene.links_of(view.marks.nodes.terminals[:50])
    grips = [(scene.segments_of(selected), 2 * _LINK_GRIP_PIXELS)]
    if symbols.terminal_zoom(scene, scale) >= _ROOMY:
        grips.append((scene.link_segments, _LINK_GRIP_PIXELS))
    for segments, grip in grips:
        if (row := segments.nearest(view.point_at(pixel), grip / scale)) is not None:
            return row
    return None


def _aimed_at(view: PlanMap, nodes: list[Node]) -> Node | None:
    if selected := [node for node in nodes if view.marks.nodes.holds(node)]:
        return selected[0]
    if not nodes:
        return None
    zoom = symbols.ZOOM_OF[nodes[0].kind]
    return nodes[0] if zoom(view.scene, view.camera.scale) >= _ROOMY else None
