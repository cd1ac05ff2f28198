import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from accessnet_gui.core.basemap.label_space import LabelSpace
from accessnet_gui.core.basemap.mercator import WORLD, Box, to_mercator
from accessnet_gui.core.basemap.outlines import outlines_in
from accessnet_gui.core.basemap.towns import find_towns, towns_in
from accessnet_gui.core.parsing.name_search import NameSearch
from accessnet_gui.core.system.resources import resource_path


def around(longitude, latitude, reach):
    return Box.around(to_mercator(np.array([(longitude, latitude)]))).grown(reach)


def is_land(longitude, latitude, units_per_pixel, turns=0):
    """By the even-odd rule, along a ray to the east."""
    x, y = to_mercator(np.array((longitude, latitude))) + np.array((turns * WORLD, 0))
    crossings = 0
    for ring in outlines_in(Box(x, y, x, y), units_per_pixel).land:
        spanning = (ring[:-1, 1] > y) != (ring[1:, 1] > y)
        (x1, y1), (x2, y2) = ring[:-1][spanning].T, ring[1:][spanning].T
        crossings += np.count_nonzero(x1 + (y - y1) * (x2 - x1) / (y2 - y1) > x)
    return crossings % 2 == 1


def test_the_base_map_is_under_eight_megabytes():
    assert sum(path.stat().st_size for path in resource_path("basemap").iterdir()) < 8_000_000


@pytest.mark.parametrize("units_per_pixel", [0.01, 2, 5, 50])
def test_toulouse_is_on_land_and_the_bay_of_biscay_is_not(units_per_pixel):
    assert is_land(1.44, 43.6, units_per_pixel)
    assert is_land(1.44, 43.6, units_per_pixel, turns=1)
    assert not is_land(-4, 45, units_per_pixel)


def test_small_towns_appear_only_on_zooming_in():
    def names(units_per_pixel):
        return {town.name for town in towns_in(around(1.4, 43.5, 40), units_per_pixel)}

    assert names(2) == {"Toulouse"}
    assert {"Toulouse", "Muret"} < names(0.08)


def test_a_town_is_found_without_its_accents_and_before_smaller_namesakes():
    assert find_towns("NIMES")[0].name == "Nîmes"
    assert find_towns("paris")[0].country == "France"
    assert find_towns("castres")[0].region == "Tarn, Occitanie"


def test_whole_names_come_before_beginnings_and_those_before_middles():
    search = NameSearch.of(["Montalbin", "two\nlines", "Saint-Albi", "Albias", "Albi"])
    assert search.find("albi", 10) == [4, 3, 2, 0]
    assert search.find("  ", 10) == []


@given(st.lists(st.tuples(st.floats(0, 200), st.floats(0, 100), st.integers(5, 90)), max_size=30))
def test_labels_stay_in_view_and_apart(wishes):
    space, placed = LabelSpace(200, 100), []
    for x, y, width in [(100, 50, 20), *wishes]:
        if offset := space.place(x, y, width, 14, gap=6):
            left, top = x + offset[0], y + offset[1]
            assert 0 <= left <= 200 - width
            assert 0 <= top <= 100 - 14
            for other_left, other_top, other_width in placed:
                beside = left >= other_left + other_width or other_left >= left + width
                assert beside or abs(top - other_top) >= 14
            placed.append((left, top, width))
    assert placed


def test_a_label_goes_to_the_side_where_it_hides_no_node():
    space = LabelSpace(200, 100)
    space.avoid_around(np.array([(120.0, 50)]), 1)
    assert space.place(100, 50, 40, 14, gap=6) == (-46, -7)
