import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from accessnet_gui.core.model import edits
from accessnet_gui.core.model.defaults import new_project
from tests.views.map.plans import plan_of

Key, SHIFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier
CONTROL = Qt.KeyboardModifier.ControlModifier


def place(node):
    return node.x, node.y


def near(*xy):
    return pytest.approx(xy, abs=0.4)


def test_each_click_adds_a_site_as_its_own_undo_step_and_the_map_stays_still(planner, document):
    before = planner.at((0, 0))
    planner.press(Key.Key_S)
    planner.click((20, 20))
    planner.click((110, 65))
    assert [place(site) for site in document.project.sites[3:]] == [near(20, 20), near(110, 65)]
    assert planner.selected == {"S5"}
    assert planner.at((0, 0)) == before
    document.undo_stack.undo()
    assert len(document.project.sites) == 4


def test_choosing_a_rate_starts_adding_terminals_of_that_rate(planner, document, qtbot):
    qtbot.keyClick(planner.panel.tools.rates, Key.Key_Down)
    planner.click((20, 20))
    assert document.project.terminals[-1].link == "10M"
    planner.press(Key.Key_Escape)
    planner.click((30, 30))
    assert len(document.project.terminals) == 5


def test_a_double_click_adds_no_twin(planner, document, qtbot):
    planner.press(Key.Key_S)
    qtbot.mouseDClick(
        planner.window.windowHandle(), Qt.MouseButton.LeftButton, pos=QPoint(400, 300)
    )
    assert len(document.project.sites) == 4


def test_dragging_the_ground_pans_even_while_adding(planner, document, plan):
    planner.press(Key.Key_S)
    before = planner.at((0, 0))
    planner.drag(QPoint(400, 250), QPoint(440, 220))
    assert planner.at((0, 0)) == before + QPoint(40, -30)
    assert document.project is plan.project


def test_terminals_cannot_be_added_while_the_catalogue_has_no_link(planner, document):
    planner.press(Key.Key_T)
    planner.open(new_project("planar_km").replace(links=(), cards=(), routers=()))
    planner.press(Key.Key_T)
    planner.click((50, 50))
    assert not document.project.terminals


def test_shift_click_adds_to_the_selection_and_takes_away(planner):
    planner.click((0, 0))
    planner.click((0, 40), SHIFT)
    assert planner.selected == {"S1", "T1"}
    planner.click((0, 0), SHIFT)
    assert planner.selected == {"T1"}
    planner.click((70, 20))
    assert not planner.selected


def test_nodes_caught_in_a_box_are_dragged_together_in_one_step(planner, document):
    planner.drag((-8, 50), (8, -8), SHIFT)
    assert planner.selected == {"S1", "T1"}
    planner.press(Key.Key_M)
    planner.drag((0, 40), (10, 45))
    assert place(document.project.sites[0]) == near(10, 5)
    assert place(document.project.terminals[0]) == near(10, 45)
    assert document.undo_stack.count() == 1
    assert document.undo_stack.undoText() == "Move 1 site and 1 terminal"


@pytest.mark.parametrize("tool", [Key.Key_V, Key.Key_S, Key.Key_R])
@pytest.mark.parametrize("node", [(0, 0), (0, 40)], ids=["site", "terminal"])
def test_without_the_move_tool_a_drag_from_a_node_pans(planner, document, plan, tool, node):
    planner.click(node)
    planner.press(tool)
    before = planner.at(node)
    planner.drag(before, before + QPoint(40, -30))
    assert planner.at(node) == before + QPoint(40, -30)
    assert document.project is plan.project


def test_another_project_opens_with_its_nodes_locked(planner, document, plan):
    planner.press(Key.Key_M)
    planner.open(plan.project)
    planner.drag((0, 40), (20, 20))
    assert document.project is plan.project


def test_escape_abandons_a_drag(planner, document, plan):
    planner.press(Key.Key_M)
    planner.drag((0, 40), (20, 20), meanwhile=lambda: planner.press(Key.Key_Escape))
    assert document.project is plan.project


def test_a_drag_is_abandoned_when_its_node_goes(planner, document, plan):
    without = edits.remove_nodes(plan.project, terminals=["T1"])
    planner.press(Key.Key_M)
    planner.drag((0, 40), (20, 20), meanwhile=lambda: document.edit("Delete", without))
    assert document.project is without


def test_a_node_dragged_over_the_date_line_gets_a_valid_longitude(planner, document):
    planner.open(edits.add_site(edits.add_site(new_project(), 179, -17), -179, -17))
    planner.press(Key.Key_M)
    planner.drag((179, -17), (-179.5, -17))
    assert document.project.sites[0].x == pytest.approx(-179.5, abs=0.01)


def test_delete_removes_the_selection(planner, document):
    planner.press(Key.Key_A, CONTROL)
    planner.click((0, 0), SHIFT)
    planner.press(Key.Key_Delete)
    assert [site.id for site in document.project.sites] == ["S1"]
    assert not document.project.terminals


def test_a_second_click_offers_the_nodes_that_share_a_spot(planner):
    planner.click((100, 0))
    assert planner.selected == {"S2"}
    planner.click((100, 0))
    planner.choose("T4 — 1G terminal")
    assert planner.selected == {"T4"}


def test_the_keyboard_alone_adds_selects_and_moves(planner, document):
    planner.press(Key.Key_Right)
    planner.press(Key.Key_S)
    planner.press(Key.Key_Return)
    added = document.project.sites[-1]
    assert (planner.at(place(added)) - planner.view.rect().center()).manhattanLength() <= 3
    planner.press(Key.Key_PageDown)
    assert planner.selected == {"T1"}
    planner.press(Key.Key_Up, SHIFT)
    assert document.project.terminals[0].y == 40
    planner.press(Key.Key_M)
    planner.press(Key.Key_Up, SHIFT)
    assert document.project.terminals[0].y > 40


def test_the_ground_s_menu_adds_a_terminal_there(planner, document):
    planner.right_click((70, 20))
    planner.choose("Add a 2M terminal here")
    assert place(document.project.terminals[-1]) == near(70, 20)


def test_a_rule_set_from_the_menu_shows_on_the_map_and_in_the_legend(planner, document):
    planner.right_click((50, 60))
    planner.choose("Excluded")
    assert document.project.sites[2].status == "excluded"
    document.selection.select()
    assert planner.colour_at((50, 60)).name() == planner.view.colours.alarm
    assert "Excluded site" in planner.legend()


def test_the_menu_key_acts_on_the_selection(planner, document):
    document.selection.select(terminals=["T1", "T3"])
    planner.right_click((70, 20), QContextMenuEvent.Reason.Keyboard)
    planner.choose("Rate", "100M")
    assert [terminal.link for terminal in document.project.terminals] == [
        "100M",
        "10M",
        "100M",
        "1G",
    ]


def test_a_site_s_menu_is_offered_to_others_and_selects_its_terminals(planner, qtbot):
    with qtbot.waitSignal(planner.panel.site_menu_opening) as opening:
        planner.right_click((0, 0))
    assert opening.args[1] == "S1"
    planner.choose("Select the 2 terminals")
    assert planner.selected == {"T1", "T2"}


def test_an_open_menu_closes_when_the_project_changes_under_it(planner):
    planner.right_click((0, 0))
    planner.open(new_project())
    assert QApplication.activePopupWidget() is None


def test_a_dragged_link_shows_its_price_before_it_is_let_go(planner, dropper):
    def read_price():
        assert planner.view.gesture.note[0] == "Connect T1 to S3: +5 EUR"
        assert not dropper.dropped

    planner.drag((0, 20), (48, 58), meanwhile=read_price)
    assert dropper.dropped == [("T1", "S3")]


@pytest.mark.parametrize(("start", "terminal"), [((0, 40), "T1"), ((100, 0), "T4")])
def test_a_terminal_dragged_onto_a_site_is_connected_there_and_stays_put(
    planner, document, plan, dropper, start, terminal
):
    def read_price():
        assert planner.view.gesture.note[0] == f"Connect {terminal} to S3: +5 EUR"

    planner.drag(start, (50, 60), meanwhile=read_price)
    assert dropper.dropped == [(terminal, "S3")]
    assert document.project is plan.project


def test_a_slip_of_the_hand_does_not_connect_a_terminal_to_the_site_over_it(planner, plan, dropper):
    planner.view.show_project(plan.project, plan_of(plan.project, [0, 0, 1, 0]))
    start = planner.at((100, 0))
    planner.drag(start, start + QPoint(9, 0))
    assert not dropper.dropped


@pytest.mark.parametrize("end", [(50, 20), (0, 0)], ids=["open ground", "its own site"])
def test_a_link_let_go_on_no_other_site_stays(planner, dropper, end):
    planner.drag((0, 20), end)
    assert not dropper.dropped


def test_the_links_of_an_out_of_date_plan_cannot_be_dragged(planner, document, dropper):
    document.edit("Add", edits.add_terminal(document.project, 70, 20, "2M"))
    planner.drag((0, 20), (50, 60))
    assert not dropper.dropped


def test_a_link_is_moved_from_the_menu_too(planner, dropper):
    planner.right_click((0, 40))
    planner.choose("Edit by hand", "Connect to S2: +5 EUR")
    assert dropper.dropped == [("T1", "S2")]
