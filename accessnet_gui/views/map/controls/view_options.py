"""The choices of what the map shows, remembered from one launch to the next."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu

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
        self.by_rate = self._switch("Colour by &rate", "by_rate", False, canvas.colour_by_rate)
        self.by_site = QAction("Colour by &site", self, checkable=True)
        self.by_site.setChecked(not self.by_rate.isChecked())
        colouring = QActionGroup(self)
        colouring.addAction(self.by_site)
        colouring.addAction(self.by_rate)
        self.names = self._switch("Node &names", "names", True, canvas.show_names)
        self.legend = self._switch("&Legend", "legend", True, legend.setVisible)
        self.streets = self._switch("S&treet tiles", "streets", False, self._show_streets)
        self.streets.setStatusTip("Draw streets from a tile server on the internet")
        self.streets.triggered.connect(self._ask_if_no_server)
        self.server = QAction("Street tile ser&ver…", self)
        self.server.triggered.connect(self._ask_for_server)

    def add_to(self, menu: QMenu) -> None:
        menu.addActions([self.by_site, self.by_rate])
        menu.addSeparator()
        menu.addActions([self.names, self.legend, self.streets, self.server])

    def _switch(self, text: str, key: str, usual: bool, apply: Callable[[bool], None]) -> QAction:
        action = QAction(text, self, checkable=True)
        action.setChecked(bool(preferences().value(f"map/{key}", usual, bool)))
        action.toggled.connect(lambda on: preferences().setValue(f"map/{key}", on))
        action.toggled.connect(apply)
        apply(action.isChecked())
        return action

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
