"""The window's map, with its controls, menus and shortcuts."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPoint, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QMenu, QToolBar, QVBoxLayout, QWidget

from accessnet_gui.core.basemap.nodes import Node, Nodes
from accessnet_gui.core.basemap.star_colours import site_colours
from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.commands import set_keys
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.map.controls.find_box import FindBox
from accessnet_gui.views.map.controls.legend import Legend
from accessnet_gui.views.map.controls.problems_banner import ProblemsBanner
from accessnet_gui.views.map.controls.view_options import ViewOptions
from accessnet_gui.views.map.controls.zoom_buttons import ZoomButtons
from accessnet_gui.views.map.editable_map import EditableMap
from accessnet_gui.views.map.editing import context_menu
from accessnet_gui.views.map.editing.drags import LinkDropper
from accessnet_gui.views.map.editing.map_tools import MapTools
from accessnet_gui.views.map.plan_map import ZOOM_STEP

_INSET = 10
_USUAL_LEGEND_WIDTH = 110
_Key = QKeySequence.StandardKey


class MapPanel(QWidget):
    cursor_moved = Signal(str)
    """The place under the pointer in words, or nothing once it leaves the map."""
    site_menu_opening = Signal(QMenu, str)
    """The context menu of one site, and its id, for others to add to."""
    attention_needed = Signal()
    """A tool or the search was chosen, which needs the map to be in sight."""
    problems_requested = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        view = self.viewport = EditableMap(document)
        view.cursor_moved.connect(self.cursor_moved)
        view.choice_needed.connect(self._offer_choice)
        self.setFocusProxy(view)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(view)

        self.zoom_in = self._action("Zoom &in", lambda: view.zoom(ZOOM_STEP), _Key.ZoomIn, "add")
        self.zoom_out = self._action(
            "Zoom &out", lambda: view.zoom(1 / ZOOM_STEP), _Key.ZoomOut, "zoom-out"
        )
        self.fit = self._action("&Fit to view", view.fit, "Ctrl+0", "fit")
        self.search = self._action("&Find on the map…", self._start_search, _Key.Find, "search")
        self.select_all = self._action("Select &all", view.select_all, _Key.SelectAll)
        self.delete = self._action("&Delete", view.delete_selection, _Key.Delete, "remove")
        self.tools = MapTools(view)
        for action in self.tools.actions.values():
            action.triggered.connect(self.attention_needed)
        # Elsewhere these keys mean other things, such as typing into a cell.
        for action in (*self.tools.actions.values(), self.select_all, self.delete):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            view.addAction(action)

        self.find_box = FindBox(view)
        self.find_box.setGeometry(_INSET, _INSET, 200, self.find_box.sizeHint().height() + 6)
        self._buttons = ZoomButtons(view, [self.zoom_in, self.zoom_out, self.fit])
        self.legend = Legend(view)
        view.clear_left = _USUAL_LEGEND_WIDTH + 2 * _INSET
        self.legend.resized.connect(self._arrange)
        self.banner = ProblemsBanner(view)
        self.banner.linkActivated.connect(self.problems_requested)
        self.options = ViewOptions(view, self.legend)
        self.addActions([self.zoom_in, self.zoom_out, self.fit, self.search])
        document.selection.changed.connect(self._enable_actions)
        self._enable_actions()

    def frame_failure(self) -> None:
        """Clear of the legend, which the failure's own key may have just widened."""
        self.legend.refresh()
        self.viewport.frame_failure(self.legend.isVisible() * (self.legend.width() + 3 * _INSET))

    def add_tools(self, toolbar: QToolBar) -> None:
        self.tools.add_to(toolbar)

    def add_view_actions(self, menu: QMenu) -> None:
        menu.addActions([self.zoom_in, self.zoom_out, self.fit])
        menu.addSeparator()
        self.options.add_to(menu)

    def add_edit_actions(self, menu: QMenu) -> None:
        menu.addActions([self.select_all, self.delete, self.search])
        menu.addSeparator()
        menu.addActions(list(self.tools.actions.values()))

    def set_link_dropper(self, dropper: LinkDropper) -> None:
        """Let links be dragged to other sites."""
        self.viewport.link_dropper = dropper
        dropper.preview_changed.connect(self.viewport.update)
        dropper.notice_changed.connect(self.viewport.show_notice)

    def show_findings(self, findings: Sequence[Finding]) -> None:
        self.banner.show_findings(findings)
        self._arrange()

    def expect_plan(self) -> None:
        """Choose the sites' colours meanwhile, so that drawing the plan holds the window less."""
        project = self._document.project
        self._document.tasks.start(lambda _: site_colours(project), lambda _: None)

    def viewport_position(self, x: float, y: float) -> QPoint:
        """The pixel of `viewport` that shows a place given in the project's coordinates."""
        return self.viewport.position_of(x, y)

    def sizeHint(self) -> QSize:
        return QSize(900, 560)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """From the mouse it acts on what is under the pointer; from a key, on the selection."""
        view, pixel = self.viewport, QPointF(event.pos())
        by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
        here = [] if by_key else view.nodes_at(pixel)
        if here and not any(map(view.marks.nodes.holds, here)):
            view.select(Nodes.of(here[:1]))
        menu, marked = context_menu.new_menu(view), view.marks.nodes
        if len(here) > 1:
            context_menu.add_choices(menu.addMenu(f"Select among {len(here):,} here"), view, here)
        if here or (by_key and marked.size):
            context_menu.add_selection_items(menu, view)
            if marked.size == len(marked.sites) == 1:
                self.site_menu_opening.emit(menu, view.project.sites[marked.sites[0]].id)
            menu.addSeparator()
            menu.addAction(self.delete)
        else:
            context_menu.add_place_items(
                menu, view, QPointF(view.rect().center()) if by_key else pixel
            )
            menu.addSeparator()
            menu.addActions([self.select_all, self.fit])
            menu.addSeparator()
            self.options.add_to(menu)
        view.point_to(None)
        menu.popup(event.globalPos())

    def _action(
        self,
        text: str,
        run: Callable[[], None],
        keys: QKeySequence.StandardKey | str,
        picture: str = "",
    ) -> QAction:
        action = QAction(text, self)
        set_keys(action, [keys])
        if picture:
            action.setIcon(icon(picture))
        action.triggered.connect(lambda: run())
        return action

    def _arrange(self) -> None:
        self._buttons.move(self.width() - self._buttons.width() - _INSET, _INSET)
        self.legend.keep_within(self.height() - self.find_box.geometry().bottom() - 3 * _INSET)
        self.legend.move(_INSET, self.height() - self.legend.height() - 2 * _INSET)
        left = max((self.width() - self.banner.width()) // 2, self.legend.width() + 2 * _INSET)
        self.banner.move(left, self.height() - self.banner.height() - 2 * _INSET)

    def _enable_actions(self) -> None:
        self.delete.setEnabled(self._document.selection.size > 0)

    def _start_search(self) -> None:
        self.attention_needed.emit()
        self.find_box.setFocus()
        self.find_box.selectAll()

    def _offer_choice(self, nodes: list[Node], pixel: QPointF) -> None:
        menu = context_menu.new_menu(self.viewport)
        context_menu.add_choices(menu, self.viewport, nodes)
        self.viewport.point_to(None)
        menu.popup(self.viewport.mapToGlobal(pixel.toPoint()))
