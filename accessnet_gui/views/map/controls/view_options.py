"""The choices of what the map shows, remembered from one launch to the next."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu

from accessnet_gui.core.basemap.symbology import offers_choice
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.document.preferences import preferences
from accessnet_gui.views.map.canvas import Canvas
from accessnet_gui.views.map.controls.legend import Legend
from accessnet_gui.views.map.controls.tile_server_dialog import TileServer, TileServerDialog
from accessnet_gui.views.map.painting.street_tiles import StreetTiles


class ViewOptions(QObject):
    def __init__(self, canvas: Canvas, legend: Legend) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._tiles: StreetTiles | None = None
        self.by_site = QAction("Colour by &site", self, checkable=True)
        self.by_type = QAction(self, checkable=True)
        colouring = QActionGroup(self)
        colouring.addAction(self.by_site)
        colouring.addAction(self.by_type)
        self._colouring_key = ""
        self.by_type.toggled.connect(self._colour)
        canvas.picture_changed.connect(self._follow_project)
        self._follow_project()
        self.names = self._switch("Node &names", "names", True, canvas.show_names)
        self.legend = self._switch("&Legend", "legend", True, legend.setVisible)
        self.streets = self._switch("S&treet tiles", "streets", False, self._show_streets)
        self.streets.setStatusTip("Draw streets from a tile server on the internet")
        self.streets.triggered.connect(self._ask_if_no_server)
        self.server = QAction("Street tile ser&ver…", self)
        self.server.triggered.connect(self._ask_for_server)

    def add_to(self, menu: QMenu) -> None:
        menu.addActions([self.by_site, self.by_type])
        menu.addSeparator()
        menu.addActions([self.names, self.legend, self.streets, self.server])

    def _switch(self, text: str, key: str, usual: bool, apply: Callable[[bool], None]) -> QAction:
        action = QAction(text, self, checkable=True)
        action.setChecked(bool(preferences().value(f"map/{key}", usual, bool)))
        action.toggled.connect(lambda on: preferences().setValue(f"map/{key}", on))
        action.toggled.connect(apply)
        apply(action.isChecked())
        return action

    def _follow_project(self) -> None:
        """A project with a choice of services has a setting of its own, which starts on."""
        choice = offers_choice(self._canvas.project)
        if (key := "map/by_service" if choice else "map/by_rate") != self._colouring_key:
            self._colouring_key = key
            by_type = bool(preferences().value(key, choice, bool))
            self.by_type.setText("Colour by se&rvice" if choice else "Colour by &rate")
            (self.by_type if by_type else self.by_site).setChecked(True)
            self._canvas.colour_by_type(by_type)

    def _colour(self, by_type: bool) -> None:
        preferences().setValue(self._colouring_key, by_type)
        self._canvas.colour_by_type(by_type)

    def _show_streets(self, wanted: bool) -> None:
        if self._tiles:
            self._tiles.deleteLater()
        self._tiles = None
        if wanted:
            with suppress(InputError):  # No server has been named yet.
                self._tiles = StreetTiles(*_saved_server(), self)
                self._tiles.changed.connect(self._canvas.update)
        self._canvas.show_streets(self._tiles)

    def _ask_if_no_server(self, wanted: bool) -> None:
        if wanted and not self._tiles:
            self.streets.setChecked(False)
            self._ask_for_server()

    def _ask_for_server(self) -> None:
        dialog = TileServerDialog(_saved_server(), self._canvas)
        dialog.chosen.connect(self._use_server)
        dialog.open()

    def _use_server(self, server: TileServer) -> None:
        for field, value in server._asdict().items():
            preferences().setValue(f"map/tile_{field}", value)
        self.streets.setChecked(False)
        self.streets.setChecked(True)


def _saved_server() -> TileServer:
    return TileServer(*(str(preferences().value(f"map/tile_{f}", "")) for f in TileServer._fields))
