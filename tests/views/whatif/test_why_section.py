import pytest
from PySide6.QtCore import Qt

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.views.whatif.why_section import WhySection
from tests.rival_services import protected, schools, with_rivals
from tests.samples import on_a_line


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


@pytest.fixture
def answer_for(document, section, qtbot):
    def answer_for(project, terminal_id):
        document.open(ProjectFile(project, (solve(project),), ()))
        document.selection.select(terminals=[terminal_id])
        qtbot.waitUntil(section.answer.isVisible)
        return section.answer.text().splitlines()

    return answer_for


def choose(qtbot, menu, text):
    menu.popup(menu.parentWidget().pos())
    qtbot.waitUntil(lambda: text in [action.text() for action in menu.actions()])
    menu.setActiveAction(next(action for action in menu.actions() if action.text() == text))
    qtbot.keyClick(menu, Qt.Key.Key_Return)


def test_a_backup_is_explained_and_moved_from_its_own_menu(document, section, answer_for, qtbot):
    assert answer_for(protected(), "T1")[-3:] == [
        "Backup link",
        "The nearest is S1, at 1.0 km.",
        "T1's main link ends at S1. The two must end in different zones.",
    ]
    choose(qtbot, section.edit_menu, "Backup link")
    choose(qtbot, section.edit_menu.actions()[1].menu(), "Connect to S4: +25,750 EUR")
    qtbot.waitUntil(lambda: document.shown.plan.links.site[:2].tolist() == [0, 3])


def test_other_services_are_priced_and_one_is_chosen(document, section, answer_for, qtbot):
    assert answer_for(with_rivals(on_a_line([0], [(1, "2M"), (20, "2M")])), "T2")[-3:] == [
        "In place of 2M:",
        "• Radio is not possible. S1 is 20.0 km away, but Radio links reach 10.0 km.",
        "• Sky, with no site: 24,500 EUR more.",
    ]
    choose(qtbot, section.edit_menu, "Change to Sky: +24,500 EUR")
    qtbot.waitUntil(lambda: "T2" not in document.shown.plan.assignment)


def test_a_terminal_is_left_unserved_and_served_again(document, section, answer_for, click, qtbot):
    answer_for(schools(50_000), "T2")
    choose(qtbot, section.edit_menu, "Leave unserved: -2,750 EUR, weight -20")
    qtbot.waitUntil(lambda: "add a weight of 20, and cost 2,750 EUR more" in section.answer.text())
    click(section.use_button)
    assert document.shown.plan.weight == 70


def test_what_the_budget_cannot_serve_is_priced_but_not_offered(section, answer_for):
    assert "24,750 EUR more, which is 18,025 EUR over" in answer_for(schools(30_000), "T2")[0]
    assert not section.use_button.isVisible()


def test_under_a_budget_a_site_s_answer_is_in_weight(document, section, answer_for, click, qtbot):
    answer_for(schools(50_000), "T1")
    document.selection.select(sites=["S2"])
    click(section.ask_button)
    qtbot.waitUntil(section.use_button.isVisible, timeout=60_000)
    assert "Without S2, the best plan serves 40 less weight: 30 in all." in section.answer.text()
    assert "1 terminal would go unserved: T3." in section.answer.text()
