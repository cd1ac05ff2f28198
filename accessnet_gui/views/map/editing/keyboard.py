"""Selecting and editing on the map without a mouse."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent

from accessnet_gui.core.basemap.nodes import Nodes
from accessnet_gui.views.map.editing import node_edits
from accessnet_gui.views.map.editing.tool import Tool
from accessnet_gui.views.map.plan_map import ARROWS

if TYPE_CHECKING:
    from accessnet_gui.views.map.editable_map import EditableMap

_NUDGE_PIXELS = 8


class Keyboard:
    def __init__(self, view: "EditableMap") -> None:
        self._view = view
        self.is_aiming = False
        """Whether it, rather than the mouse, was last used to point."""

    @property
    def sight(self) -> QPointF:
        """Where Enter clicks."""
        return QPointF(self._view.width() / 2, self._view.height() / 2)

    def claims(self, event: QKeyEvent) -> bool:
        """Some keys serve a drag or a tool before any shortcut of the window, such as Stop."""
        is_busy = bool(self._view.gesture) or self._view.tool is not Tool.SELECT
        return (is_busy and event.key() == Qt.Key.Key_Escape) or self._is_for_ruler(event)

    def press(self, event: QKeyEvent) -> bool:
        """Whether the key was one for editing."""
        view = self._view
        key, shifted = Qt.Key(event.key()), event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if key == Qt.Key.Key_Escape:
            self._back_out()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            view.click(self.sight, event.modifiers())
        elif key in (Qt.Key.Key_PageDown, Qt.Key.Key_PageUp):
            self._select_next(1 if key == Qt.Key.Key_PageDown else -1)
        elif self._is_for_ruler(event):
            view.ruler.take_back()
            view.update()
        elif key in ARROWS and shifted and view.tool is Tool.MOVE:
            self._nudge(*ARROWS[key])
        else:
            return False
        return True

    def _is_for_ruler(self, event: QKeyEvent) -> bool:
        erases = event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete)
        return erases and self._view.tool is Tool.MEASURE

    def _back_out(self) -> None:
        view = self._view
        if view.gesture:
            view.cancel_drag()
        elif view.tool is not Tool.SELECT:
            view.use(Tool.SELECT)
        else:
            view.document.selection.select()

    def _nudge(self, right: int, down: int) -> None:
        view = self._view
        view.hold_still()
        step = np.array((right, -down)) * _NUDGE_PIXELS / view.camera.scale
        node_edits.move_nodes(view.document, view.scene, view.marks.nodes, step)

    def _select_next(self, step: int) -> None:
        """Walk through the sites, the terminals and then the hubs."""
        view = self._view
        every, marked = view.scene.nodes, view.marks.nodes
        if every.size:
            current = np.flatnonzero(np.concatenate(list(map(np.isin, every, marked))))
            at = (int(current.max()) + step if marked.size else min(step, 0)) % every.size
            view.select(Nodes.of([every.numbered(at)]))
            view.reveal_selection()
