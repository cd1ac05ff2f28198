import math
from itertools import count

import pytest
from PySide6.QtGui import QColor, QImage, QPainter

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.views.map.painting import frame_budget
from accessnet_gui.views.map.painting.layer_cache import LayerCache

VIEW = Camera(width=700, height=700)
IN_TIME, TOO_LATE = math.inf, 1


class Wash:
    """A layer of one colour that counts its patches."""

    def __init__(self, colour):
        self.colour, self.patches = colour, 0

    def __call__(self, painter, camera):
        self.patches += 1
        painter.fillRect(0, 0, camera.width, camera.height, QColor(self.colour))


def frame(cache, camera, patches):
    """Whether the picture is whole, and the colours at its corners."""
    image = QImage(camera.width, camera.height, QImage.Format.Format_RGB32)
    asked = count()
    with QPainter(image) as painter:
        whole = cache.paint(painter, camera, lambda: next(asked) < patches)
    return whole, sorted(image.pixelColor(x, y).name() for x in (0, 699) for y in (0, 699))


@pytest.fixture
def red():
    return Wash("#ff0000")


@pytest.fixture
def cache(red):
    cache = LayerCache()
    cache.show(red)
    frame(cache, VIEW, IN_TIME)
    return cache


def test_panning_paints_only_the_patches_that_come_into_view(cache, red):
    frame(cache, VIEW.panned(30, 30), IN_TIME)
    assert red.patches == 4
    frame(cache, VIEW.panned(100, 0), IN_TIME)
    assert red.patches == 6


def test_a_late_frame_paints_one_patch_and_keeps_the_old_picture_elsewhere(cache):
    cache.show(Wash("#0000ff"))
    assert frame(cache, VIEW, TOO_LATE) == (False, ["#0000ff"] + 3 * ["#ff0000"])
    assert [frame(cache, VIEW, TOO_LATE)[0] for _ in range(3)] == [False, False, True]


def test_once_a_turn_s_time_is_spent_no_map_draws_until_the_next(qtbot, monkeypatch):
    monkeypatch.setattr(frame_budget, "_SECONDS", 0)
    qtbot.waitUntil(frame_budget.may_draw)
    assert not frame_budget.may_draw()
    qtbot.waitUntil(frame_budget.may_draw)
