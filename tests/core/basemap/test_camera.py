import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from accessnet_gui.core.basemap.camera import Camera, round_length
from accessnet_gui.core.basemap.mercator import WORLD, Box
from accessnet_gui.core.basemap.projection import Projection
from accessnet_gui.core.model.geometry import distance_km

PLANE, GLOBE = Projection(geographic=False), Projection(geographic=True)
VIEW = Camera(width=800, height=500)


def test_zooming_keeps_the_ground_under_the_pointer_still():
    pointer = np.array((650.0, 120.0))
    ground = VIEW.from_pixels(pointer)
    assert VIEW.zoomed(3, pointer, PLANE).to_pixels(ground) == pytest.approx(pointer, abs=1)


@given(*[st.floats(-1e4, 1e4)] * 2, *[st.floats(0, 1e4)] * 2)
def test_a_fitted_view_shows_the_whole_box_clear_of_the_legend(west, south, width, height):
    camera = VIEW.fitted(Box(west, south, west + width, south + height), 130).confined(PLANE)
    corners = camera.to_pixels(np.array([(west, south), (west + width, south + height)]))
    assert Box(129, 0, 800, 500).holds(corners).all()


def test_panning_round_the_world_comes_back_to_the_network():
    assert VIEW._replace(x=3 * WORLD + 10).confined(GLOBE).x == pytest.approx(10)


@pytest.mark.parametrize(("most", "expected"), [(1, 1), (4.9, 2), (73, 50), (0.031, 0.02)])
def test_round_lengths_are_one_two_or_five(most, expected):
    assert round_length(most) == pytest.approx(expected)


@given(st.floats(-179.9, 179.9), st.floats(-85, 85), st.floats(-180, 180))
def test_a_place_comes_back_from_the_map_unchanged(longitude, latitude, meridian):
    projection, place = Projection(True, meridian), np.array((longitude, latitude))
    assert projection.from_map(projection.to_map(place)) == pytest.approx(place, abs=1e-9)


def test_a_reach_is_drawn_at_its_true_distance_even_far_north():
    tromso = np.array((18.96, 69.65))
    outline = GLOBE.from_map(GLOBE.circle(tromso, 300))
    assert distance_km("lonlat", outline, tromso) == pytest.approx(300)
