import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.basemap.nodes import Node
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.segments import Segments
from accessnet_gui.core.basemap.star_colours import site_colours
from accessnet_gui.core.model import edits
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.lengths import Lengths
from accessnet_gui.core.model.rows import Site
from tests.samples import on_a_line
from tests.views.map.plans import paths_with_a_corner, plan_of


@pytest.fixture
def plan():
    return plan_of(on_a_line([0, 50, 100], [(1, "2M"), (51, "2M"), (99, "2M")]), [0, 1, 2])


def test_an_old_plan_follows_the_nodes_that_remain(plan):
    edited = edits.remove_nodes(plan.project, sites=["S2"], terminals=["T1"])
    scene = Scene(edits.add_terminal(edited, 5, 5, "2M"), plan)
    assert scene.out_of_date
    assert (scene.links.terminal.tolist(), scene.links.site.tolist()) == ([1], [1])
    assert scene.site_colour.tolist() == Scene(plan.project, plan).site_colour[[0, 2]].tolist()


def test_an_old_plan_survives_the_loss_of_every_node(plan):
    scene = Scene(plan.project.replace(sites=(), terminals=()), plan)
    assert scene.is_empty
    assert len(scene.link_segments) == 0


def test_a_plan_is_current_again_when_an_edit_is_reversed_by_hand(plan):
    same = edits.remove_nodes(edits.add_site(plan.project, 1, 1), sites=["S4"])
    assert not Scene(same, plan).out_of_date


def test_a_network_across_the_date_line_is_drawn_in_one_piece():
    fiji = edits.add_terminal(edits.add_site(new_project(), 179.5, -17), -179.5, -17, "2M")
    box = Scene(fiji).box
    assert box.east - box.west == pytest.approx(111.2, abs=0.1)


def test_a_link_is_drawn_and_picked_along_its_path(monkeypatch):
    monkeypatch.setattr(Lengths, "paths", paths_with_a_corner)
    project = edits.add_terminal(on_a_line([0], [(-5, "2M")]), 30, 40, "2M")
    segments = Scene(project, plan_of(project, [0, 0])).link_segments
    rows, parts = segments.within(Box(10, -1, 50, 50))
    assert rows.tolist() == [1, 1]
    assert parts.ravel() == pytest.approx([30, 40, 30, 0, 30, 0, 10, 0])
    assert segments.nearest(np.array((15, 0.5)), 1) == 1
    assert segments.nearest(np.array((15, 20)), 1) is None


def test_a_site_is_picked_before_a_terminal_at_its_spot():
    scene = Scene(on_a_line([0], [(0, "2M"), (0.9, "2M"), (5, "2M")]))
    assert scene.nodes_near(np.array((0.1, 0)), 1) == [
        Node("site", 0),
        Node("terminal", 0),
        Node("terminal", 1),
    ]


def test_neighbouring_sites_differ_in_colour():
    sites = [Site(id=f"S{x}-{y}", x=x, y=y, opening_cost=0) for x, y in np.ndindex(12, 12)]
    colours = site_colours(new_project("planar_km").replace(sites=sites)).reshape(12, 12)
    for step in (1, 2):
        assert (colours[step:] != colours[:-step]).all()
        assert (colours[:, step:] != colours[:, :-step]).all()


def test_a_site_has_one_colour_whichever_others_are_open():
    project = on_a_line(range(40), [(km, "2M") for km in range(12)])
    random, seen = np.random.default_rng(0), set()
    for _ in range(20):
        scene = Scene(project, plan_of(project, random.integers(40, size=12).tolist()))
        seen |= {pair for pair in enumerate(scene.site_colour.tolist()) if pair[1] >= 0}
    assert len(seen) == len({site for site, _ in seen}) > 30


@given(st.lists(st.integers(-20, 20), min_size=4, max_size=4))
def test_clipping_keeps_exactly_the_part_of_a_segment_in_the_box(numbers):
    start, end = np.array(numbers, dtype=float).reshape(2, 1, 2)
    box = Box(-5.5, -3.5, 7.5, 9.5)
    along = start + np.linspace(0, 1, 2001)[:, None] * (end - start)
    inside = along[box.holds(along)]
    _, clipped = Segments(start, end).within(box)
    if len(inside):
        assert clipped[0] == pytest.approx([*inside[0], *inside[-1]], abs=0.03)
    else:
        assert np.abs(clipped[:, :2] - clipped[:, 2:]).sum() < 0.05


def test_the_nearest_segment_is_measured_to_its_ends_and_not_beyond():
    segments = Segments(np.array([(0.0, 0), (0, 3)]), np.array([(10.0, 0), (10, 3)]))
    assert segments.nearest(np.array((5, 2)), 2.5) == 1
    assert segments.nearest(np.array((12, 1.5)), 2.2) is None
