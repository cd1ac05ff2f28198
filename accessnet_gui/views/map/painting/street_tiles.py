"""Street tiles from an XYZ server. Only those in view are fetched, and failures only leave gaps."""

import math
import time
from collections import OrderedDict
from urllib.parse import urlsplit

import numpy as np
from PySide6.QtCore import QDateTime, QIODevice, QObject, QRectF, QUrl, Signal
from PySide6.QtGui import QImage, QPainter
from PySide6.QtNetwork import (
    QNetworkAccessManager,
    QNetworkCacheMetaData,
    QNetworkDiskCache,
    QNetworkReply,
    QNetworkRequest,
)

from accessnet_gui import __version__
from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.mercator import WORLD, Square, squares_covering
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.system.folders import cache_folder
from accessnet_gui.views.common.theme import is_dark
from accessnet_gui.views.map.painting.style import Style

_TILE_PIXELS = 256
_DEEPEST_ZOOM = 19
_MOST_IN_MEMORY = 300
_MOST_REQUESTS = 4
_MOST_TILE_BYTES = 5_000_000
_CACHE_BYTES = 200_000_000
_DAYS_KEPT = 7
_RETRY_SECONDS = 60


def check_address(address: str) -> None:
    """Raise `InputError` unless this is the address of an XYZ tile server."""
    url = QUrl(_filled(address, Square(0, 0, 0)), QUrl.ParsingMode.StrictMode)
    if missing := [part for part in ("{z}", "{x}", "{y}") if part not in address]:
        raise InputError(f"The address lacks {', '.join(missing)}, as in …/{{z}}/{{x}}/{{y}}.png.")
    if not url.isValid() or url.scheme() not in ("http", "https") or not url.host():
        raise InputError("The address must be a web address, starting with https:// or http://.")


class StreetTiles(QObject):
    changed = Signal()

    def __init__(self, address: str, credit: str, parent: QObject) -> None:
        check_address(address)
        super().__init__(parent)
        self._address = address
        self._credit = credit or f"Tiles: {urlsplit(_filled(address, Square(0, 0, 0))).hostname}"
        self._images: OrderedDict[Square, QImage] = OrderedDict()
        self._requests: dict[QNetworkReply, Square] = {}
        self._failed_at: dict[Square, float] = {}
        self._unreachable = False
        self._network = QNetworkAccessManager(self)
        self._network.setTransferTimeout(15_000)
        self._network.setCache(_WeekLongCache(self._network))
        self._network.finished.connect(self._receive)

    @property
    def has_tiles(self) -> bool:
        return bool(self._images)

    @property
    def notes(self) -> list[str]:
        """Whom to credit, and why the map may lack streets."""
        notes = [self._credit] if self._images else []
        if self._unreachable:
            notes.insert(0, "Street tiles are unavailable")
        return notes

    def paint(self, painter: QPainter, camera: Camera, style: Style) -> None:
        """Paint those in hand, faint enough to leave the plan legible, and ask for the others."""
        zoom = min(max(round(math.log2(camera.scale * WORLD / _TILE_PIXELS)), 0), _DEEPEST_ZOOM)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        for square in squares_covering(camera.box, zoom):
            self._request(square.wrapped)
            if found := self._best_picture(square.wrapped):
                west, south, east, north = square.box
                corners = np.round(camera.to_pixels(np.array([(west, north), (east, south)])))
                area = QRectF(*corners[0], *(corners[1] - corners[0]))
                painter.setOpacity(1)
                painter.fillRect(area, style.land)
                painter.setOpacity(0.3 if is_dark() else 0.65)
                painter.drawImage(area, *found)
        painter.restore()

    def _best_picture(self, square: Square) -> tuple[QImage, QRectF] | None:
        """The tile itself, or its part of a coarser one."""
        for up in range(min(square.zoom, 4) + 1):
            parent = Square(square.zoom - up, square.column >> up, square.row >> up)
            if (image := self._images.get(parent)) is not None:
                self._images.move_to_end(parent)
                side, parts = image.width() / 2**up, 2**up
                left, top = square.column % parts * side, square.row % parts * side
                return image, QRectF(left, top, side, side)
        return None

    def _request(self, square: Square) -> None:
        known = square in self._images or square in self._requests.values()
        resting = time.monotonic() < self._failed_at.get(square, -math.inf) + _RETRY_SECONDS
        if known or resting or len(self._requests) >= _MOST_REQUESTS:
            return
        request = QNetworkRequest(QUrl(_filled(self._address, square)))
        request.setHeader(QNetworkRequest.KnownHeaders.UserAgentHeader, f"AccessNet/{__version__}")
        reply = self._network.get(request)
        reply.downloadProgress.connect(self._refuse_if_huge)
        self._requests[reply] = square

    def _refuse_if_huge(self, received: int, _total: int) -> None:
        reply = self.sender()
        if received > _MOST_TILE_BYTES and isinstance(reply, QNetworkReply):
            reply.abort()

    def _receive(self, reply: QNetworkReply) -> None:
        square = self._requests.pop(reply)
        reply.deleteLater()
        cache, url = self._network.cache(), reply.request().url()
        if reply.error() == QNetworkReply.NetworkError.NoError:
            image = QImage.fromData(reply.readAll())
        else:  # An expired tile is better than none.
            kept = cache.data(url)
            image = QImage.fromData(kept.readAll()) if kept else QImage()
        self._unreachable = image.isNull()
        if image.isNull():
            self._failed_at[square] = time.monotonic()
            cache.remove(url)
        else:
            self._images[square] = image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)
            if len(self._images) > _MOST_IN_MEMORY:
                self._images.popitem(last=False)
        self.changed.emit()


class _WeekLongCache(QNetworkDiskCache):
    """Keeps a tile for a week if its server names no expiry, as OpenStreetMap's policy asks."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.setCacheDirectory(str(cache_folder() / "tiles"))
        self.setMaximumCacheSize(_CACHE_BYTES)

    def prepare(self, details: QNetworkCacheMetaData) -> QIODevice:
        if not details.expirationDate().isValid():
            details.setExpirationDate(QDateTime.currentDateTimeUtc().addDays(_DAYS_KEPT))
        return super().prepare(details)


def _filled(address: str, square: Square) -> str:
    parts = {"{z}": square.zoom, "{x}": square.column, "{y}": square.row, "{s}": "a", "{r}": ""}
    for part, value in parts.items():
        address = address.replace(part, str(value))
    return address
