"""The document's map: clicks and drags select and edit its nodes."""

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QWidget

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.basemap.nodes import Node, Nodes
from accessnet_gui.core.basemap.symbology import LINK_STYLES
from accessnet_gui.core.model.circuits import MAIN
from accessnet_gui.document.document import Document
from accessnet_gui.views.map.controls.cards import paint_note
from accessnet_gui.views.map.controls.details import describe_link, describe_place
from accessnet_gui.views.map.controls.guidance import next_step
from accessnet_gui.views.map.editing import grips, node_edits
from accessnet_gui.views.map.editing.drags import LinkDropper, MoveLink, MoveSelection, RubberBand
from accessnet_gui.views.map.editing.gesture import Gesture, Pan
from accessnet_gui.views.map.editing.keyboard import Keyboard
from accessnet_gui.views.map.editing.ruler import Ruler
from accessnet_gui.views.map.editing.tool import Tool
from accessnet_gui.views.map.painting import symbols
from accessnet_gui.views.map.painting.bulk_painting import draw_at, draw_segments, pen
from accessnet_gui.views.map.plan_map import ARROWS, PlanMap

_EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class EditableMap(PlanMap):
    cursor_moved = Signal(str)
    tool_changed = Signal()
    choice_needed = Signal(object, QPointF)
    """Several nodes lie under a click."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.tool = Tool.SELECT
        self.new_link: str | None = None
        """The link type of the terminals that clicks add."""
        self.link_dropper: LinkDropper | None = None
        self.ruler = Ruler(self)
        self.notice = ""
        self._keyboard = Keyboard(self)
        document.opened.connect(self._start_afresh)
        document.project_changed.connect(self._show_document)
        document.shown_changed.connect(self._show_document)
        document.selection.changed.connect(self._show_selection)
        document.selection.reveal_requested.connect(self.reveal_selection)
        self._start_afresh()

    def use(self, tool: Tool) -> None:
        self.tool = tool
        self.ruler.clear()
        self.cancel_drag()
        self.tool_changed.emit()

    def show_notice(self, notice: str) -> None:
        """Say at the top of the map what is being waited for. Empty takes it away."""
        self.notice = notice
        self.update()

    def add_at(self, pixel: QPointF, tool: Tool) -> None:
        self.hold_still()
        if tool is Tool.ADD_SITE:
            node_edits.add_site(self.document, self.scene, self.point_at(pixel))
        elif tool is Tool.ADD_HUB:
            node_edits.add_hub(self.document, self.scene, self.point_at(pixel))
        elif self.new_link is not None:
            node_edits.add_terminal(self.document, self.scene, self.point_at(pixel), self.new_link)

    def delete_selection(self) -> None:
        self.hold_still()
        node_edits.delete_selection(self.document)

    def select(self, nodes: Nodes, *, extend: bool = False, toggle: bool = False) -> None:
        chosen = self.scene.ids(nodes)
        if toggle or extend:
            pairs = zip(chosen, self.document.selection.by_kind, strict=True)
            chosen = [new ^ old if toggle else new | old for new, old in pairs]
        sites, terminals, hubs = chosen
        self.document.selection.select(sites=sites, terminals=terminals, hubs=hubs)

    def select_all(self) -> None:
        self.select(self.scene.nodes)

    def reveal_selection(self) -> None:
        if self.marks.nodes.size:
            self.bring_into_view(Box.around(self.scene.points(self.marks.nodes)))

    def click(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        nodes = self.nodes_at(pixel)
        if modifiers & _EXTENDING:
            self.select(Nodes.of(nodes[:1]), toggle=True)
        elif self.tool is Tool.MEASURE:
            self.ruler.click(pixel)
            self.update()
        elif not self.tool.selects:
            self.add_at(pixel, self.tool)
        elif len(nodes) > 1 and any(map(self.marks.nodes.holds, nodes)):
            self.choice_needed.emit(nodes, pixel)
        elif not nodes and (row := self._link_at(pixel)) is not None:
            self.select(Nodes.of([Node("terminal", int(self.scene.links.terminal[row]))]))
        else:
            self.select(Nodes.of(nodes[:1]))

    def start_drag(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> Gesture:
        if modifiers & _EXTENDING:
            return RubberBand(self, pixel, lambda nodes: self.select(nodes, extend=True))
        if self.tool is Tool.MOVE and (node := grips.node_at(self, pixel)):
            self.hold_still()
            if not self.marks.nodes.holds(node):
                self.select(Nodes.of([node]))
            return MoveSelection(self, pixel, self.document)
        if self.link_dropper and (terminal := self._terminal_at(pixel)) is not None:
            return MoveLink(self, pixel, terminal, MAIN, self.link_dropper)
        if self.link_dropper and (row := self._link_at(pixel)) is not None:
            terminal, role = int(self.scene.links.terminal[row]), int(self.scene.links.role[row])
            return MoveLink(self, pixel, terminal, role, self.link_dropper)
        return Pan(self, pixel)

    def point_to(self, pixel: QPointF | None) -> None:
        super().point_to(pixel)
        self._keyboard.is_aiming = False
        self._report_place(pixel)

    def resting_cursor(self) -> Qt.CursorShape:
        if not self.tool.selects:
            return Qt.CursorShape.CrossCursor
        pixel = self.pointer
        if pixel is not None and self.tool is Tool.MOVE and grips.node_at(self, pixel):
            return Qt.CursorShape.SizeAllCursor
        if pixel is not None and (self.nodes_at(pixel) or self._link_at(pixel) is not None):
            return Qt.CursorShape.PointingHandCursor
        return Qt.CursorShape.ArrowCursor

    def hover_note(self) -> list[str]:
        """Nothing while adding or measuring, when a card would hide the next place to click."""
        if not self.tool.selects or self.pointer is None:
            return []
        if self.scene.plan and (row := self._link_at(self.pointer)) is not None:
            advice = "Drag it to another site to see what that would cost."
            return [*describe_link(self.scene.plan, row), advice]
        note, nodes = super().hover_note(), self.nodes_at(self.pointer)
        if len(nodes) > 1 and any(map(self.marks.nodes.holds, nodes)):
            note[-1] += ": click to choose"
        if self._terminal_at(self.pointer) is not None and nodes[0].kind == "terminal":
            protected = self.project.terminals[nodes[0].position].backup_link is not None
            moved = "its main link" if protected else "it"
            note.append(f"Drag it onto a site to connect {moved} there.")
        return note

    def paint_overlay(self, painter: QPainter, camera: Camera) -> None:
        style = self.colours
        if advice := self._advice():
            below_search = 42 if self.width() < 860 else 0
            paint_note(
                painter, advice, None, self.rect().adjusted(0, 10 + below_search, 0, 0), style
            )
        is_aiming, sight = self._keyboard.is_aiming, self._keyboard.sight
        self.ruler.paint(painter, camera, sight if is_aiming else self.pointer)
        if is_aiming:
            draw_at(painter, sight.x(), sight.y(), partial(symbols.draw_sight, style))
        pixel = None if self.gesture else self.pointer
        if pixel is not None and (row := self._link_at(pixel)) is not None:
            link = self.scene.segments_of(np.array([row])).within(camera.box)[1]
            dashes = LINK_STYLES[self.scene.links.role[row]].dashes
            draw_segments(painter, camera, link, pen(style.accent, 2.2, dashes))
        super().paint_overlay(painter, camera)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """A second click never adds a twin; it zooms only on open ground."""
        if self.tool.selects and not self.nodes_at(event.position()):
            super().mouseDoubleClickEvent(event)
        elif self.tool.selects or self.tool is Tool.MEASURE:
            self.mousePressEvent(event)

    def event(self, event: QEvent) -> bool:
        is_offer = event.type() == QEvent.Type.ShortcutOverride
        if is_offer and isinstance(event, QKeyEvent) and self._keyboard.claims(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._keyboard.press(event):
            super().keyPressEvent(event)
            if Qt.Key(event.key()) in ARROWS:
                self._keyboard.is_aiming, self.pointer = True, None
                self._report_place(self._keyboard.sight)

    def _advice(self) -> list[str]:
        return [self.notice] if self.notice else self.tool.reminder or next_step(self.scene)

    def _report_place(self, pixel: QPointF | None) -> None:
        projection = self.scene.projection
        place = None if pixel is None else projection.from_map(self.point_at(pixel))
        self.cursor_moved.emit(
            "" if place is None else describe_place(place, projection.geographic)
        )

    def _can_connect(self) -> bool:
        current = self.scene.plan and not self.scene.out_of_date and len(self.scene.sites)
        return bool(self.link_dropper and current) and self.tool is Tool.SELECT

    def _terminal_at(self, pixel: QPointF) -> int | None:
        return grips.terminal_at(self, pixel) if self._can_connect() else None

    def _link_at(self, pixel: QPointF) -> int | None:
        return grips.link_at(self, pixel) if self._can_connect() else None

    def _start_afresh(self) -> None:
        self._show_document()
        self.use(Tool.SELECT)
        self._show_selection()
        self.fit()

    def _show_document(self) -> None:
        project, shown = self.document.project, self.document.shown
        if self.gesture and project is not self.project and not isinstance(self.gesture, Pan):
            self.cancel_drag()  # Its nodes may be gone.
        self.show_project(project, shown.plan if shown else None)

    def _show_selection(self) -> None:
        selection = self.document.selection
        self.highlight(selection.terminals, selection.sites, selection.hubs)
