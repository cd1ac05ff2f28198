"""Backups, zones, services and budgets on the window's map."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import Connections
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.circuits import BACKUP, MAIN, NO_SITE
from accessnet_gui.core.model.rows import Quote
from tests.samples import on_a_line
from tests.views.map.plans import mixed_plan

WEST, EAST, NORTH = (0, 0), (100, 0), (50, 60)
ON_MAIN, ON_BACKUP = (20, -15), (70, -15)


@pytest.fixture
def plan():
    return mixed_plan()


def note(planner, place):
    planner.hover(place)
    return planner.view.hover_note()


def test_hover_names_each_link_with_its_type_site_length_and_price(planner):
    lines = note(planner, (40, -30))
    assert {"Main link: 10M, to West, 50.0 km", "Backup link: 2M, to East, 67.1 km"} <= set(lines)
    assert "Weight 1, essential" in lines
    radio = {"Main link: Radio in place of 10M, to West, 40.0 km", "900 EUR once"}
    assert radio <= set(note(planner, (0, 40)))
    sky = {"Main link: Satellite in place of 10M, no site", "8,000 EUR a year"}
    assert sky <= set(note(planner, (30, 30)))
    assert {"Unserved in this plan", "Weight 120"} <= set(note(planner, (70, 30)))
    assert "Open, serving 2 terminals, 1 by a backup link" in note(planner, EAST)


def test_an_unserved_terminal_is_a_cross_in_ink(planner):
    assert planner.colour_at((70, 30)).lightness() < 110
    assert planner.colour_at((30, 30)) != QColor(planner.view.colours.land)


def test_selecting_a_site_marks_the_others_in_its_zone(planner):
    assert "Zone Hills, with North" in note(planner, WEST)
    before = planner.colour_at(NORTH)
    planner.click(EAST)
    assert planner.colour_at(NORTH) == before
    planner.click(WEST)
    assert planner.colour_at(NORTH) != before
    assert "In a selected site's zone" in planner.legend()


def test_a_site_s_terminals_include_those_whose_backups_end_there(planner):
    planner.right_click(EAST)
    planner.choose("Select the 2 terminals")
    assert planner.selected == {"T1", "T5"}


@pytest.mark.parametrize(
    ("grip", "role"), [(ON_MAIN, MAIN), (ON_BACKUP, BACKUP), ((40, -30), MAIN)]
)
def test_a_drag_moves_the_link_that_was_grabbed(planner, dropper, grip, role):
    planner.drag(grip, NORTH)
    assert (dropper.dropped, dropper.role) == ([("T1", "S3")], role)


def test_a_backup_is_named_under_the_pointer_and_stays_put_on_its_own_site(planner, dropper):
    assert note(planner, ON_BACKUP)[:2] == ["Backup link of T1", "Type: 2M, to East, 67.1 km"]
    planner.drag(ON_BACKUP, EAST)
    assert not dropper.dropped


def test_with_no_sites_at_all_dragging_a_satellite_terminal_pans(planner, dropper, plan):
    project = plan.project.replace(sites=[], terminals=plan.project.terminals[1:3])
    by_satellite = Connections(np.full(2, NO_SITE), np.full(2, project.link_index["Satellite"]))
    result = Result(project, "auto", "feasible", 0, check_plan(project, by_satellite, {}))
    planner.document.open(ProjectFile(project, (result,), ()))
    planner.drag((0, 40), (15, 35))
    assert not planner.view.is_fitted


def test_reach_and_bans_cover_the_alternatives(planner, plan):
    barred = ("S2", "Radio"), (None, "Satellite")
    quotes = [Quote(terminal="T2", site=site, link=link, available=False) for site, link in barred]
    planner.open(plan.project.replace(quotes=quotes))
    assert {"Radio barred from East", "Satellite not available here"} <= set(note(planner, (0, 40)))
    assert {"Barred pair", "Partly barred pair"} & set(planner.legend()) == {"Partly barred pair"}
    planner.click((0, 40))
    assert "Radio reach, 60.0 km" in planner.labels()


def test_colouring_by_service_is_remembered_apart_from_colouring_by_rate(planner, plan):
    def by_type():
        return planner.view.network.symbology.by_type, planner.panel.options.by_type.isChecked()

    assert by_type() == (True, True)
    planner.open(on_a_line([0], [(1, "2M")]))
    assert by_type() == (False, False)
    planner.open(plan.project)
    assert by_type() == (True, True)
    planner.right_click((60, 10))
    planner.choose("Colour by site")
    planner.open(on_a_line([0], [(1, "2M")]))
    planner.open(plan.project)
    assert by_type() == (False, False)


def test_a_long_legend_stays_inside_a_low_map(planner):
    entries = planner.legend()
    planner.window.resize(780, 300)
    legend, find_box = planner.panel.legend, planner.panel.find_box
    planner.qtbot.waitUntil(lambda: planner.view.height() < 300)
    planner.qtbot.waitUntil(lambda: legend.y() > find_box.geometry().bottom())
    assert planner.legend() == entries


def test_a_long_legend_keeps_to_one_column_until_it_is_unfolded(planner):
    entries, legend = planner.legend(), planner.panel.legend
    width = legend.width()
    assert not legend.more.isVisible()
    planner.window.resize(780, 300)
    planner.qtbot.waitUntil(legend.more.isVisible)
    assert legend.width() <= width
    assert legend.geometry().contains(legend.more.geometry())
    assert legend.more.text() == f"Show {len(entries) - len(legend.listed)} more"
    planner.qtbot.mouseClick(legend.more, Qt.MouseButton.LeftButton)
    assert [entry.text for entry in legend.listed] == entries
    assert legend.width() > width
    planner.panel.options.legend.trigger()
    assert not legend.more.isVisible()
