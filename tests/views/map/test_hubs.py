import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QToolButton

from accessnet_gui.core.basemap.legend_entries import legend_entries
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.symbology import Symbology
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model import edits
from accessnet_gui.views.exporting.map_drawing import draw_map
from tests.views.map.plans import with_backhaul

Key = Qt.Key
CORE, SPARE, ON_WEST_UPLINK = (0, -60), (90, 120), (0, -30)


@pytest.fixture
def hubbed(planner, plan):
    plan = with_backhaul(plan)
    result = Result(plan.project, "auto", "feasible", 0, plan)
    planner.document.open(ProjectFile(plan.project, (result,), ()))
    return planner


def test_the_first_hub_brings_uplink_types_and_a_button_in_one_undo_step(planner, qtbot):
    document, before = planner.document, planner.document.project
    (button,) = [b for b in planner.toolbar.findChildren(QToolButton) if b.text() == "Add hub"]
    assert button.isHidden()
    assert "Hub" not in planner.legend()
    planner.right_click((0, 0))
    planner.choose("Add hubs")
    with qtbot.waitSignal(document.noticed) as notice:
        planner.click((50, 30))
    (hub,) = document.project.hubs
    assert (hub.x, hub.y) == pytest.approx((50, 30), abs=0.5)
    assert planner.selected == {"H1"}
    assert document.project.uplinks
    assert "examples" in notice.args[0]
    qtbot.keyClick(planner.view, Key.Key_Escape)
    assert "Hub" in planner.legend()
    assert not button.isHidden()
    document.undo_stack.undo()
    assert (document.project, planner.selected) == (before, set())
    planner.picture()
    assert button.isHidden()


def test_another_hub_leaves_the_planners_uplink_types_alone(hubbed):
    uplinks = hubbed.document.project.uplinks
    hubbed.press(Key.Key_H)
    hubbed.click((50, 30))
    assert [hub.id for hub in hubbed.document.project.hubs] == ["H1", "H2", "H3"]
    assert hubbed.document.project.uplinks == uplinks


def test_hubs_are_in_view_named_and_keyed(hubbed):
    assert hubbed.view.rect().contains(hubbed.at(SPARE))
    assert {"Core", "Spare"} <= set(hubbed.labels())
    assert {"Hub", "Uplink"} <= set(hubbed.legend())
    assert hubbed.colour_at(SPARE).name() == hubbed.view.colours.ink


def test_a_hub_is_dragged_and_deleted_like_a_site(hubbed, qtbot):
    document = hubbed.document
    hubbed.press(Key.Key_M)
    hubbed.drag(CORE, (30, -50))
    assert document.project.hub_xy[0] == pytest.approx((30, -50), abs=1)
    assert document.undo_stack.undoText() == "Move 1 hub"
    with qtbot.waitSignal(document.noticed) as notice:
        hubbed.press(Key.Key_Delete)
    assert list(document.project.hub_index) == ["H2"]
    assert notice.args == ["Deleted Core, with the uplinks of 2 sites."]


def test_hubs_are_found_boxed_and_stepped_to(hubbed, qtbot):
    hubbed.drag((-10, 10), (10, -70), Qt.KeyboardModifier.ShiftModifier)
    assert hubbed.selected == {"S1", "H1"}
    hubbed.press(Key.Key_PageDown)
    assert hubbed.selected == {"H2"}
    hubbed.press(Key.Key_PageDown)
    assert hubbed.selected == {"S1"}
    qtbot.keyClicks(hubbed.panel.find_box, "core")
    assert hubbed.panel.find_box.matches.stringList() == ["Core — hub H1"]
    qtbot.keyClick(hubbed.panel.find_box, Key.Key_Return)
    assert hubbed.selected == {"H1"}


def test_hovering_names_traffic_and_uplinks(hubbed):
    hubbed.hover(CORE)
    assert hubbed.view.hover_note()[2:] == [
        "Traffic 506 Mbps, from 2 sites",
        "East: 500 Mbps on 5 × 100M",
        "West: 6 Mbps on 1 × 100M",
    ]
    hubbed.hover((0, 0))
    assert hubbed.view.hover_note()[-2:] == [
        "Traffic 6 Mbps, from 12 Mbps sold",
        "Uplinks: 1 × 100M to Core, 60.0 km",
    ]
    hubbed.hover(SPARE)
    assert hubbed.view.hover_note()[-1] == "No uplinks in this plan"


@pytest.mark.parametrize(("place", "bold"), [(CORE, True), ((0, 0), True), ((100, 0), False)])
def test_selecting_either_end_shows_an_uplink_in_bold(hubbed, place, bold):
    pixel = hubbed.at(ON_WEST_UPLINK)
    pixel.setX(pixel.x() + 3)
    plain = hubbed.colour_at(pixel)
    hubbed.click(place)
    assert (hubbed.colour_at(pixel) != plain) == bold


def test_an_out_of_date_plan_keeps_the_uplinks_whose_ends_remain(plan):
    plan = with_backhaul(plan)
    edited = edits.remove_nodes(plan.project, sites=["S1"], hubs=["H2"])
    scene = Scene(edits.change_nodes(edited, hubs={"H1": {"x": 5}}), plan)
    lines = scene.uplink_paths.at_scale(1)
    assert (lines.starts.tolist(), lines.ends.tolist()) == ([[100, 0]], [[5, -60]])
    assert not len(Scene(edits.remove_nodes(edited, hubs=["H1"]), plan).uplinks.site)


def test_an_exported_map_draws_and_keys_uplinks(qapp, plan):
    def uplink_pixels(plan):
        image = QImage(500, 560, QImage.Format.Format_RGB32)
        image.fill("white")
        with QPainter(image) as painter:
            draw_map(painter, QRectF(0, 0, 500, 500), Scene(plan.project, plan))
        return sum(
            image.pixelColor(x, y).name() == "#a0a6ac" for x in range(500) for y in range(300, 310)
        )

    hubbed = with_backhaul(plan)
    assert uplink_pixels(plan) == 0
    assert uplink_pixels(hubbed) > 60
    entries = legend_entries(Symbology(Scene(hubbed.project, hubbed), printed=True))
    assert {"Hub", "Uplink"} <= {entry.text for entry in entries}
