import pytest
from PySide6.QtCore import Qt

from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.views.whatif.why_section import WhySection


@pytest.fixture
def section(solved, shown):
    return shown(WhySection(solved))


def test_the_terminals_that_would_move_can_be_selected(solved, section, click):
    solved.selection.select(sites=["S2"])
    click(section.ask_button)
    click(section.moved_button)
    assert solved.selection.terminals == {f"T{n}" for n in range(17, 23)}


def test_the_plan_without_a_site_can_be_used_and_undone(solved, section, click, qtbot):
    best = solved.shown
    solved.selection.select(sites=["S2"])
    click(section.ask_button)
    qtbot.waitUntil(section.use_button.isVisible, timeout=60_000)
    assert "Without S2, the best plan costs 115,950 EUR more" in section.answer.text()
    assert "6 terminals would move" in section.answer.text()
    assert "proven" in section.sureness.text()
    click(section.use_button)
    assert (solved.shown.method, list(solved.shown.plan.equipment)) == ("manual", ["S1"])
    solved.undo_stack.undo()
    assert solved.shown is best


def test_a_closed_site_that_nothing_would_use_says_so(solved, section, click, qtbot):
    solved.selection.select(sites=["S3"])
    click(section.ask_button)
    qtbot.waitUntil(section.answer.isVisible, timeout=60_000)
    assert "With S3, the best plan costs 15,000 EUR more" in section.answer.text()
    assert "No terminal would use it" in section.answer.text()
    assert not section.use_button.isVisible()


def test_a_terminal_s_answer_names_the_card_that_it_saves(solved, section, click, qtbot):
    solved.selection.select(terminals=["T22"])
    qtbot.waitUntil(section.answer.isVisible)
    assert section.answer.text().splitlines() == [
        "The nearest is S1, at 49.0 km. Using it would cost 1,450 EUR more.",
        "Links -550, cards +2,000",
        "1 more 16x2M card at S1",
    ]
    click(section.use_button)
    assert solved.shown.plan.assignment["T22"] == "S1"


def test_an_answer_never_lands_after_an_edit(solved, section, click, qtbot):
    solved.selection.select(sites=["S2"])
    click(section.ask_button)
    solved.edit("Move", change_nodes(solved.project, sites={"S2": {"x": 90}}))
    qtbot.waitUntil(lambda: solved.tasks.idle and "Find" in section.ask_button.text())
    assert section.answer.text() == ""


def test_a_link_can_be_moved_by_keyboard_with_its_price_in_sight(solved, section, qtbot):
    solved.selection.select(terminals=["T22"])
    qtbot.waitUntil(section.edit_button.isVisible)
    menu = section.edit_menu
    menu.popup(section.pos())
    qtbot.waitUntil(lambda: solved.tasks.idle)
    assert [action.text() for action in menu.actions()] == [
        "Connect to S1: +1,450 EUR",
        "Connect to S3: +50,500 EUR",
    ]
    qtbot.keyClick(menu, Qt.Key.Key_Down)
    qtbot.keyClick(menu, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: solved.shown.plan.assignment["T22"] == "S1")
