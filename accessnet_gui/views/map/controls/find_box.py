"""Finding a town or a node by name."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex, QStringListModel, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from accessnet_gui.core.basemap.nodes import Node, Nodes
from accessnet_gui.core.basemap.towns import Town, find_towns, prepare_town_search
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Hub, Site, Terminal
from accessnet_gui.core.parsing.name_search import NameSearch, folded
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.map.controls.details import name_node
from accessnet_gui.views.map.editable_map import EditableMap
from accessnet_gui.views.map.painting.style import blend

_MOST_OF_A_KIND = 6
_TOWNS_WEIGHED = 300
_NEARBY_KM = 50
_TOWN_VIEW_KM = 60
_NODE_SPACING_PIXELS = 45


class FindBox(QLineEdit):
    def __init__(self, view: EditableMap) -> None:
        super().__init__(view)
        self.setAccessibleName("Find on the map")
        self.setPlaceholderText("Find a town or node")
        self.setClearButtonEnabled(True)
        self.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self._view = view
        self._indexed: tuple[Project, NameSearch] | None = None
        self._ways: list[Callable[[], None]] = []
        """How to go to each match."""
        self.matches = QStringListModel(self)
        self._completer = QCompleter(self.matches, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.setMaxVisibleItems(2 * _MOST_OF_A_KIND)
        self._completer.setWidget(self)
        self._completer.activated[QModelIndex].connect(lambda index: self._go(index.row()))  # type: ignore[index]
        self.textEdited.connect(self._search)
        self._dress()
        view.picture_changed.connect(self._dress)
        view.document.project_changed.connect(self._forget_matches)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if (
            event.reason() != Qt.FocusReason.PopupFocusReason
            and self._view.scene.projection.geographic
        ):
            self._view.document.tasks.start(lambda _: prepare_town_search(), lambda _: None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            popup = self._completer.popup()
            row = popup.currentIndex().row() if popup and popup.isVisible() else 0
            if not self._ways:
                self._search(self.text())
            self._go(max(row, 0))
        elif event.key() == Qt.Key.Key_Escape:
            self._leave()
        else:
            super().keyPressEvent(event)

    def _dress(self) -> None:
        """Look like the map's other cards."""
        style = self._view.colours
        sheet = (
            f"FindBox {{ background: {style.card}; color: {style.ink}; border-radius: 6px;"
            f" placeholder-text-color: {style.quiet_ink};"
            f" border: 1px solid {blend(style.card, style.ink, 0.2)} }}"
            f"FindBox:focus {{ border-color: {style.accent} }}"
        )
        if sheet != self.styleSheet():
            self.setStyleSheet(sheet)

    def _search(self, query: str) -> None:
        scene = self._view.scene
        nodes = self._find_nodes(query)
        towns = self._find_towns(query) if scene.projection.geographic else []
        self._ways = [partial(self._go_to_node, node) for node in nodes]
        self._ways += [partial(self._go_to_town, town) for town in towns]
        names = [name_node(scene, node) for node in nodes]
        names += [_name_town(town) for town in towns]
        self.matches.setStringList(names or ["Nothing has that name"])
        popup = self._completer.popup()
        assert popup
        if query.strip():
            area = self.rect()
            area.setWidth(max(area.width(), popup.sizeHintForColumn(0) + 24))
            self._completer.complete(area)
        else:
            popup.hide()

    def _find_towns(self, query: str) -> list[Town]:
        """Whole names first; then a town counts for more the larger and the nearer it is."""
        scene, name = self._view.scene, folded(query.strip())
        around = scene.box

        def rank(town: Town) -> tuple[bool, float]:
            across = max(around.west - town.x, town.x - around.east, 0)
            up = max(around.south - town.y, town.y - around.north, 0)
            pull = (1 + town.population) / (_NEARBY_KM**2 + across**2 + up**2)
            return folded(town.name) != name, -(town.population if scene.is_empty else pull)

        return sorted(find_towns(query, _TOWNS_WEIGHED), key=rank)[:_MOST_OF_A_KIND]

    def _find_nodes(self, query: str) -> list[Node]:
        project = self._view.project
        if not self._indexed or self._indexed[0] is not project:
            rows: list[Site | Terminal | Hub] = [*project.sites, *project.terminals, *project.hubs]
            names = [text for row in rows for text in (row.name, row.id)]
            self._indexed = project, NameSearch.of(names)
        found = dict.fromkeys(
            line // 2 for line in self._indexed[1].find(query, 2 * _MOST_OF_A_KIND)
        )
        return [self._view.scene.nodes.numbered(number) for number in found][:_MOST_OF_A_KIND]

    def _go(self, row: int) -> None:
        if row < len(self._ways):
            self._ways[row]()
            self._leave()

    def _go_to_node(self, node: Node) -> None:
        """Centre on it, close enough to tell it from its neighbours."""
        view = self._view
        x, y = view.scene.point(node).tolist()
        scale = max(view.camera.scale, _NODE_SPACING_PIXELS / view.scene.terminal_spacing)
        view.set_camera(view.camera._replace(x=x, y=y, scale=scale))
        view.select(Nodes.of([node]))

    def _go_to_town(self, town: Town) -> None:
        view = self._view
        scale = view.width() * view.scene.projection.km_per_unit(town.y) / _TOWN_VIEW_KM
        view.set_camera(view.camera._replace(x=town.x, y=town.y, scale=scale))

    def _forget_matches(self) -> None:
        self._ways = []
        if self.matches.rowCount() and (popup := self._completer.popup()):
            popup.hide()

    def _leave(self) -> None:
        self._forget_matches()
        self.clear()
        self._view.setFocus()


def _name_town(town: Town) -> str:
    """With its region and its size, to tell namesakes apart."""
    people = f" · {town.population:,} people" if town.population else ""
    areas = dict.fromkeys(filter(None, (*town.region.split(", "), town.country)))
    return f"{town.name} — {', '.join(areas)}{people}"
