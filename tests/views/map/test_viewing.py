from itertools import combinations

import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtWidgets import QApplication

from accessnet_gui.core.basemap.mercator import from_mercator
from accessnet_gui.core.basemap.towns import find_towns
from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model import edits
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.rows import Installed, Quote
from accessnet_gui.views.map.controls.guidance import next_step
from accessnet_gui.views.map.map_panel import MapPanel
from accessnet_gui.views.map.painting.margins import scale_bar
from accessnet_gui.views.map.plan_map import PlanMap
from tests.views.map.plans import plan_of

Key = Qt.Key


def find(planner, text):
    planner.press(Key.Key_F, Qt.KeyboardModifier.ControlModifier)
    planner.qtbot.keyClicks(planner.panel.find_box, text)


def is_central(planner, place):
    return (planner.at(place) - planner.view.rect().center()).manhattanLength() < 20


@pytest.fixture
def ruled(plan):
    project = edits.change_nodes(
        plan.project,
        sites={
            "S1": {"status": "required", "max_routers": 2},
            "S2": {"installed": Installed(routers={"A": 1})},
        },
        terminals={"T1": {"pinned_site": "S1"}},
    )
    return project.replace(
        links=[replace(project.links[0], max_km=45), *project.links[1:]],
        quotes=[Quote(terminal="T1", site="S3", available=False)],
    )


def test_terminals_take_their_site_s_colour_or_their_rate_s(planner):
    west, also_west, east = (0, 40), (40, -20), (100, 40)
    assert planner.colour_at(west) == planner.colour_at(also_west) != planner.colour_at(east)
    planner.right_click((70, 20))
    planner.choose("Colour by rate")
    assert planner.colour_at(west) == planner.colour_at(east) != planner.colour_at(also_west)


def test_view_options_are_remembered(planner, document, qtbot):
    planner.right_click((70, 20))
    planner.choose("Node names")
    assert not planner.labels()
    later = MapPanel(document)
    qtbot.addWidget(later)
    assert not later.options.names.isChecked()


def test_an_edit_fades_the_plan_and_undo_brings_it_back(planner, document):
    vivid = planner.colour_at((0, 40))
    document.edit("Add", edits.add_terminal(document.project, 50, 20, "2M"))
    assert 0 < planner.colour_at((0, 40)).saturation() < vivid.saturation()
    assert "Out-of-date plan" in planner.legend()
    document.undo_stack.undo()
    assert planner.colour_at((0, 40)) == vivid


def test_the_map_follows_a_change_to_the_dark_theme(planner):
    assert planner.colour_at((73, 27)).lightness() > 200
    QApplication.setPalette(QPalette(QColor("#303030")))
    try:
        QApplication.processEvents()
        assert planner.colour_at((73, 27)).lightness() < 70
    finally:
        QApplication.setPalette(QPalette())


def test_the_wheel_zooms_about_the_pointer_and_home_fits_again(planner):
    fitted, pointer = planner.view.camera, QPointF(planner.at((0, 40)))
    wheel = QWheelEvent(
        pointer,
        pointer,
        QPoint(),
        QPoint(0, 360),
        Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(planner.view, wheel)
    assert planner.view.camera.scale > 2 * fitted.scale
    assert (planner.at((0, 40)) - pointer.toPoint()).manhattanLength() <= 2
    planner.press(Key.Key_Home)
    assert planner.view.camera == fitted


def test_hovering_tells_of_a_terminal_s_link_and_reports_the_place(planner, qtbot):
    with qtbot.waitSignal(planner.panel.cursor_moved) as moved:
        planner.hover((0, 40))
    assert moved.args[0].endswith(" km")
    assert planner.view.hover_note() == [
        "T1",
        "Terminal on a 2M link (2 Mbps)",
        "To West, 40.0 km",
        "11,000 EUR a year",
    ]


def test_every_rule_is_in_the_legend_and_the_hover_details(planner, ruled):
    planner.open(ruled)
    assert {
        "Required site",
        "Site with limits",
        "Installed equipment",
        "Pinned terminal",
        "Barred pair",
        "2 Mbps, reach 45.0 km",
    } <= set(planner.legend())
    planner.hover((0, 40))
    assert planner.view.hover_note()[2:] == [
        "Reaches 45.0 km",
        "Pinned to West",
        "Barred from North",
    ]
    planner.hover((100, 0))
    assert "Installed routers: 1 × A" in planner.view.hover_note()


def test_a_selected_terminal_shows_its_reach_as_a_direct_distance(planner, ruled):
    planner.open(ruled.replace(route_factor=1.5))
    planner.click((0, 40))
    assert "2M reach, 45.0 km" in planner.labels()
    ((_, outline),) = planner.view.marks.reaches
    assert outline[:, 0].max() == pytest.approx(30)


def test_a_culprit_out_of_sight_is_brought_into_view(planner, document):
    for _ in range(6):
        planner.press(Key.Key_Plus)
    assert not planner.view.rect().contains(planner.at((100, 40)))
    document.selection.select(terminals=["T3"], reveal=True)
    assert is_central(planner, (100, 40))


def test_a_node_is_found_by_name(planner):
    find(planner, "nor")
    planner.press(Key.Key_Return)
    assert planner.selected == {"S3"}
    assert is_central(planner, (50, 60))


def test_a_town_is_found_by_name_and_labelled(planner):
    planner.open(new_project())
    find(planner, "reykjavik")
    planner.press(Key.Key_Return)
    assert is_central(planner, (-21.895, 64.135))
    assert "Reykjavík" in planner.labels()


def test_namesakes_are_told_apart_by_region_and_the_near_ones_come_first(planner):
    planner.open(edits.add_site(new_project(), -2.3, 53.4))
    find(planner, "newport")
    places = [match.partition(" · ")[0] for match in planner.panel.find_box.matches.stringList()]
    assert places[:2] == [
        "Newport — Newport, Wales, United Kingdom",
        "Newport — Telford and Wrekin, England, United Kingdom",
    ]


def test_a_town_has_a_dot_unless_a_node_stands_on_it(planner):
    (albi,), (castres,) = find_towns("Albi", 1), find_towns("Castres", 1)
    on_albi, on_castres = from_mercator(np.array([(t.x, t.y) for t in (albi, castres)])).tolist()
    planner.open(edits.add_terminal(new_project(), *on_albi, "2M"))
    planner.view.set_camera(planner.view.camera._replace(scale=4))
    picture, spot = planner.picture(), planner.at(on_castres)
    dotted = {label.text: label.dotted for label in planner.view.labels}
    assert (dotted["Castres"], dotted["Albi"]) == (True, False)
    assert min(picture.pixelColor(spot + QPoint(n, 0)).lightness() for n in range(-3, 3)) < 190


def test_a_closed_site_on_a_terminal_stays_hollow(planner, plan):
    planner.view.show_project(plan.project, plan_of(plan.project, [0, 0, 0, 0]))
    picture, centre = planner.picture(), planner.at((100, 0))
    assert picture.pixelColor(centre) == planner.colour_at((0, 40))
    corners = [centre + QPoint(x, y) for x in (-6, 5) for y in (-6, 5)]
    assert all(picture.pixelColor(corner).lightness() > 200 for corner in corners)


def test_a_crowd_that_lacks_room_is_not_marked_unreachable(planner):
    planner.panel.show_findings([Finding("error", "No room", ("T1", "T2"), ("S1",))])
    assert "Unreachable terminal" not in planner.legend()
    assert planner.panel.banner.text().startswith("No plan can meet the rules.")
    planner.panel.show_findings([Finding("warning", "Far off", ("T1",))])
    assert "Unreachable terminal" not in planner.legend()
    assert planner.panel.banner.isHidden()


def test_a_sweep_names_only_the_sites_that_it_opens(planner, plan):
    planner.open(plan.project)
    planner.view.show_site_shares({"S1": 0.25, "S3": 1})
    assert [name for name in planner.labels() if not name.startswith("T")] == ["North", "West"]


def test_a_name_that_matches_nothing_says_so_and_moves_nothing(planner):
    find(planner, "zzz")
    assert planner.panel.find_box.matches.stringList() == ["Nothing has that name"]
    planner.press(Key.Key_Return)
    assert planner.view.is_fitted


def test_labels_cover_neither_each_other_nor_the_legend(planner, occitanie):
    planner.open(occitanie)
    assert len(planner.labels()) > 15
    camera = planner.view.camera
    areas = [
        label.area.translated(*camera.to_pixels(np.array(label.point)))
        for label in planner.view.labels
    ]
    areas.append(planner.panel.legend.geometry().toRectF())
    assert not any(one.intersects(other) for one, other in combinations(areas, 2))


def test_the_scale_bar_is_true_at_the_view_s_latitude(planner):
    planner.open(edits.add_site(edits.add_site(new_project(), 10, 60), 12, 60))
    text, pixels = scale_bar(planner.view.camera, planner.view.scene.projection)
    two_degrees = (planner.at((12, 60)) - planner.at((10, 60))).x()
    assert float(text.removesuffix(" km")) / pixels == pytest.approx(111.2 / two_degrees, rel=0.01)


def test_an_empty_map_says_what_to_do_next(planner, document):
    planner.open(new_project())
    assert next_step(planner.view.scene)[0] == "This network is empty"
    planner.press(Key.Key_S)
    planner.click((2, 47))
    assert next_step(planner.view.scene)[0] == "No terminals yet"
    planner.press(Key.Key_T)
    planner.click((20, 10))
    assert not next_step(planner.view.scene)


@pytest.mark.parametrize(
    ("coordinates", "spot"),
    [("lonlat", (180, -90)), ("lonlat", (0, 0)), ("planar_km", (1e7, -1e7))],
)
def test_a_network_all_at_one_spot_is_drawn_and_can_be_picked(planner, coordinates, spot):
    project = edits.add_site(new_project(coordinates), *spot)
    for _ in range(30):
        project = edits.add_terminal(project, *spot, "2M")
    planner.open(project)
    assert "S1" in planner.labels()
    planner.click(spot)
    assert planner.selected == {"S1"}


def test_linked_maps_pan_and_fit_together(qtbot, plan):
    maps = [PlanMap() for _ in range(3)]
    for view in maps:
        qtbot.addWidget(view)
        view.show_project(plan.project, plan)
    for view in maps[1:]:
        view.link_view(maps[0])
    fitted = maps[0].camera
    qtbot.keyClick(maps[2], Key.Key_Left)
    assert maps[0].camera == maps[1].camera == maps[2].camera != fitted
    maps[1].fit()
    assert all(view.is_fitted for view in maps)


def test_a_site_s_share_is_drawn_as_a_pie_and_told_on_hover(planner):
    planner.view.show_site_shares({"S3": 0.5})
    picture, centre = planner.picture(), planner.at((50, 60))
    colours = planner.view.colours
    assert picture.pixelColor(centre + QPoint(4, 0)) == QColor(colours.categories[0])
    assert picture.pixelColor(centre - QPoint(4, 0)).name() == colours.card
    planner.hover((50, 60))
    assert "Opened in 50 % of the plans" in planner.view.hover_note()
