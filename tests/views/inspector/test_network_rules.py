import pytest
from PySide6.QtCore import QObject

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.zones import with_zones
from accessnet_gui.views.inspector.inspector import Inspector
from tests.samples import on_a_line
from tests.views.tables import user


@pytest.fixture
def inspector(qtbot, document):
    document.open(ProjectFile(on_a_line([0, 3, 30, 34, 90], [(5, "2M"), (40, "10M"), (12, "2M")])))
    return user.shown(qtbot, Inspector(document), 320, 700)


def rule(inspector, start):
    user.choose(user.button_menu(inspector.rules_button), start)


def test_terminals_are_protected_and_unprotected_in_one_step_each(qtbot, inspector, document):
    def backups():
        return [terminal.backup_link for terminal in document.project.terminals]

    document.selection.select(terminals=["T1", "T2"])
    rule(inspector, "Protect")
    user.open_dialog(qtbot)
    user.press("Return")
    assert backups() == ["2M", "10M", None]
    rule(inspector, "Protect")
    user.open_dialog(qtbot)
    user.press("Down")
    user.press("Return")
    assert backups() == ["2M", "2M", None]
    rule(inspector, "Remove the protection of 2 terminals")
    assert backups() == [None] * 3
    assert document.undo_stack.count() == 3


def test_grouping_tells_its_outcome_first_and_zones_can_be_cleared(qtbot, inspector, document):
    def zones():
        return [site.zone for site in document.project.sites]

    document.open(ProjectFile(with_zones(document.project, {"S1": "Old"})))
    rule(inspector, "Group sites")
    dialog = user.open_dialog(qtbot)
    assert dialog.outcome.text() == (
        "This puts 4 sites in 2 zones, with up to 2 in one. It leaves 1 site alone. "
        "It overwrites the zone of 1 site."
    )
    user.fill(dialog.distance, "far")
    user.press("Return")
    assert dialog.form.refusal.isVisible()
    user.fill(dialog.distance, "3 km")
    user.press("Return")
    assert zones() == ["S1", "S1", None, None, None]
    document.selection.select(sites=["S4", "S5"])
    rule(inspector, "Group sites")
    user.fill(user.open_dialog(qtbot).distance, "500")
    user.press("Return")
    assert zones() == ["S1", "S1", None, "S4", "S4"]
    rule(inspector, "Clear the zone of 2 sites")
    assert zones() == ["S1", "S1", None, None, None]
    assert document.undo_stack.count() == 3


def test_opening_the_rules_again_leaves_nothing_behind(inspector, document):
    document.selection.select(sites=["S1"])
    counts = set()
    for _ in range(3):
        menu = user.button_menu(inspector.rules_button)
        menu.close()
        counts.add(len(menu.findChildren(QObject)))
    assert len(counts) == 1


def test_essential_is_a_switch(inspector, document):
    document.selection.select(terminals=["T1", "T3"])
    for expected in ([True, False, True], [False] * 3):
        rule(inspector, "Essential")
        assert [terminal.essential for terminal in document.project.terminals] == expected


def test_a_budget_is_typed_like_any_amount_and_may_be_cleared(qtbot, inspector, document):
    rule(inspector, "Budget")
    form = user.open_dialog(qtbot).form
    for wrong in ("$5,000", "5k/year", "-1"):
        user.fill(form.editors["budget"], wrong)
        user.press("Return")
        assert document.project.budget is None
    user.fill(form.editors["budget"], "1.5M EUR")
    user.fill(form.editors["max_open_sites"], "2")
    user.press("Return")
    assert (document.project.budget, document.project.max_open_sites) == (1_500_000, 2)
    assert document.undo_stack.count() == 1
    rule(inspector, "Budget")
    user.fill(user.open_dialog(qtbot).form.editors["budget"], "")
    user.press("Return")
    assert (document.project.budget, document.project.max_open_sites) == (None, 2)
