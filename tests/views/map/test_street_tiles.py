"""Every address here is that of a server which the test itself starts on loopback."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtNetwork import QNetworkReply

from accessnet_gui import __version__
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.views.map.controls.tile_server_dialog import TileServerDialog
from accessnet_gui.views.map.painting.street_tiles import StreetTiles, check_address

OPEN_GROUND = 3.2, 44.7


class TileHandler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers["User-Agent"]))
        if self.server.status is None:
            return  # Hangs up.
        self.send_response(self.server.status)
        self.send_header("Content-Length", str(len(self.server.body)))
        self.end_headers()
        self.wfile.write(self.server.body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    tile, png = QImage(256, 256, QImage.Format.Format_RGB32), QBuffer()
    tile.fill(QColor("#ff00ff"))
    tile.save(png, "PNG")
    with ThreadingHTTPServer(("127.0.0.1", 0), TileHandler) as server:
        server.requests, server.status, server.body = [], 200, bytes(png.data())
        server.address = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


@pytest.fixture
def planner(planner, occitanie):
    planner.open(occitanie)
    return planner


def turn_on(planner, address):
    planner.panel.options.streets.trigger()
    dialog = planner.view.findChild(TileServerDialog)
    dialog.address.setText(address)
    planner.qtbot.keyClick(dialog.address, Qt.Key.Key_Return)
    return dialog


def shows_streets(planner):
    return planner.colour_at(OPEN_GROUND).green() < 120


def wait_for_replies(planner):
    def idle():
        planner.view.repaint()
        return not planner.view.findChildren(QNetworkReply)

    planner.qtbot.waitUntil(idle)


def test_tiles_are_off_until_the_user_names_a_server(planner, server):
    assert not planner.panel.options.streets.isChecked()
    assert not planner.view.findChildren(StreetTiles)
    turn_on(planner, server.address)
    wait_for_replies(planner)
    assert shows_streets(planner)
    assert ("/7/65/46.png", "AccessNet/" + __version__) in server.requests
    assert len(set(server.requests)) == len(server.requests) <= 20
    planner.panel.options.streets.trigger()
    assert not shows_streets(planner)


def test_tiles_seen_before_come_from_the_cache(planner, server):
    turn_on(planner, server.address)
    wait_for_replies(planner)
    server.requests.clear()
    planner.panel.options.streets.trigger()
    planner.panel.options.streets.trigger()
    wait_for_replies(planner)
    assert shows_streets(planner)
    assert not server.requests


@pytest.mark.parametrize("status", [200, 503, None], ids=["no picture", "error", "hangs up"])
def test_a_failing_server_leaves_the_built_in_map_and_a_note(planner, server, status):
    land = planner.colour_at(OPEN_GROUND)
    server.status, server.body = status, b"<html>"
    turn_on(planner, server.address)
    wait_for_replies(planner)
    assert planner.colour_at(OPEN_GROUND) == land
    assert planner.view.findChild(StreetTiles).notes == ["Street tiles are unavailable"]


def test_a_wrong_address_is_explained_and_not_used(planner, server):
    dialog = turn_on(planner, server.address.replace("{y}", "7"))
    assert "lacks {y}" in dialog.fault.text()
    assert not planner.panel.options.streets.isChecked()


def test_only_web_addresses_are_accepted():
    with pytest.raises(InputError, match="must be a web address"):
        check_address("tiles/{z}/{x}/{y}.png")
