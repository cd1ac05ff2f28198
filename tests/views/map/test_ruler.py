from PySide6.QtCore import QPoint, Qt

from accessnet_gui.core.model import edits
from accessnet_gui.core.model.defaults import new_project

Key = Qt.Key


def reading(planner):
    planner.view.repaint()
    return planner.view.ruler.note(planner.view.pointer)


def test_the_ruler_snaps_to_nodes_follows_the_pointer_and_adds_up_its_legs(planner, document):
    planner.press(Key.Key_R)
    planner.click(planner.at((0, 0)) + QPoint(3, 2))
    planner.hover((0, 40))
    assert reading(planner) == ["40.0 km"]
    planner.click((0, 40))
    planner.hover((100, 40))
    assert reading(planner) == ["140.0 km", "Last leg 100.0 km"]
    planner.press(Key.Key_Backspace)
    assert reading(planner) == ["107.7 km"]
    assert not planner.selected
    assert document.undo_stack.count() == 0


def test_a_second_click_ends_the_line_and_escape_the_tool(planner):
    planner.press(Key.Key_R)
    for place in ((0, 0), (0, 40), (0, 40)):
        planner.click(place)
    planner.hover((100, 40))
    assert reading(planner) == ["40.0 km"]
    planner.press(Key.Key_Escape)
    assert reading(planner) == []
    planner.click((0, 0))
    assert planner.selected == {"S1"}


def test_the_ruler_measures_over_the_earth_and_gives_the_billed_length(planner):
    project = edits.add_site(edits.add_site(new_project(), 179, 60), -179, 60)
    planner.open(project.replace(route_factor=1.5))
    planner.press(Key.Key_R)
    planner.click((179, 60))
    planner.click((-179, 60))
    assert reading(planner) == ["111.2 km", "166.8 km with the route factor of 1.5"]


def test_delete_takes_back_a_point_and_spares_the_selection(planner, document, plan):
    planner.click((0, 0))
    planner.press(Key.Key_R)
    planner.click((0, 40))
    planner.press(Key.Key_Delete)
    assert not planner.view.ruler.points
    assert document.project is plan.project
