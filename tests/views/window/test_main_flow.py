import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QMenu

from accessnet_gui.core.files.project_file import (
    ProjectFile,
    decode_project_file,
    encode_project_file,
)
from accessnet_gui.core.solvers.methods import METHODS
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.document.saved_settings import recall_settings
from accessnet_gui.views.common.theme import is_dark
from accessnet_gui.views.dialogs.about_dialog import AboutDialog
from accessnet_gui.views.dialogs.new_project_dialog import NewProjectDialog
from accessnet_gui.views.dialogs.solver_settings_dialog import SolverSettingsDialog
from accessnet_gui.views.window.appearance import apply_theme, dress_application
from tests.port_and_peak import HUBS, both_ends, port_and_peak


def start_typing_a_rental(user, text):
    """In the catalogue, as the first link type's yearly price for a km."""
    user.press("Ctrl+3")
    bands = user.window.panels.catalogue.tariffs.bands
    column = [field.key for field in bands.cells.fields].index("per_km_year")
    user.click(bands.viewport(), pos=bands.visualRect(bands.model().index(0, column)).center())
    user.press("F2")
    user.type_into(QApplication.focusWidget(), text)


def test_a_network_is_clicked_in_repriced_compared_saved_and_reopened(user, start_window, tmp_path):
    user.press("Ctrl+N")
    dialog = user.dialog(NewProjectDialog)
    QTest.keyClick(dialog.grid, Qt.Key.Key_Space)
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    user.click_tool("Add site")
    for place in ((20, 20), (70, 60)):
        user.click_map(*place)
    user.click_tool("Add terminal")
    for place in ((25, 30), (30, 15), (60, 55)):
        user.click_map(*place)
    start_typing_a_rental(user, "100,5\r")
    user.click_tool("Compare all")
    user.wait_for_solve()

    project, results = user.document.project, user.document.results
    assert (project.coordinates, len(project.sites), len(project.terminals)) == ("planar_km", 2, 3)
    assert list(results) == list(METHODS)
    assert user.window.panels.compare.isVisible()
    assert len(user.window.panels.compare.table.rows) == len(METHODS)
    # Links this cheap never pay for a second site: one site, one router A and one card.
    km = sum(math.dist(terminal, project.site_xy[0]) for terminal in project.terminal_xy)
    assert results["auto"].plan.cost.total == pytest.approx(15_000 + 6_000 + 2_000 + 100.5 * km)
    assert results["nsa"].plan.cost.sites == 30_000

    user.click_tool("Save")
    user.choose_file(tmp_path / "mine")
    assert user.window.close()
    later = start_window()
    later.open(tmp_path / "mine.accessnet")
    assert later.document.project == project
    assert {key: result.plan.cost for key, result in later.document.results.items()} == {
        key: result.plan.cost for key, result in results.items()
    }
    assert later.document.current_plan


def test_saving_takes_a_number_that_is_still_being_typed(user, project_path):
    user.open(project_path)
    start_typing_a_rental(user, "321")
    user.press("Ctrl+S")
    user.wait_for_files()
    assert user.document.project.links[0].tariff[0].per_km_year == 321
    assert not user.window.isWindowModified()


def test_the_chosen_method_solves_and_live_mode_follows_edits(user, project_path):
    user.open(project_path)
    QTest.keyClick(user.window.menus.solves.chooser, Qt.Key.Key_Down)
    user.press("F5")
    assert user.window.status.activity.text().startswith("NSA")
    user.wait_for_solve()
    assert list(user.document.results) == ["nsa"]
    user.click_tool("Live")
    user.add_a_site()
    user.wait_until(lambda: user.document.current_plan and user.document.shown.method == "auto")


def test_live_mode_and_scenarios_follow_backhaul(user):
    document, first = user.document, both_ends(port_and_peak())
    document.open(ProjectFile(first.project, (first,), (Scenario("Before", first),)))
    document.settings = Settings(time_limit=2)
    user.click_tool("Live")
    document.edit("Contention", first.project.replace(contention=0.5, hubs=HUBS[:1]))
    user.wait_until(lambda: document.current_plan and document.shown.method == "auto")
    user.wait_for_solve()
    assert document.current_plan.uplinks == {"S1": (("H1", "4M", 3),)}
    saved = encode_project_file(ProjectFile(document.project, (), document.scenarios))
    assert decode_project_file(saved).scenarios[0].result.plan.uplinks == first.plan.uplinks


def test_quitting_during_a_comparison_ends_its_thread(user, occitanie):
    user.document.edit("Import", occitanie)
    user.document.settings = Settings(time_limit=60)
    user.press("F6")
    user.wait_until(lambda: user.document.shown)
    user.window.close()
    user.answer("Discard")
    user.wait_until(user.window.isHidden)
    assert user.window.workspace.solving.running  # Disposing of the window has to stop it.


def test_solver_settings_explain_a_wrong_value_and_remember_the_right_ones(user):
    user.click_tool("Solver settings")
    dialog = user.dialog(SolverSettingsDialog)
    ok = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)
    for name, text in {"time_limit": "-1", "gap": "0,5 %", "beta": "3", "seed": "7"}.items():
        user.type_into(dialog.editors[name], text)
    user.click(ok)
    assert "must be at least" in dialog.notes["time_limit"].text()
    assert user.document.settings == Settings()
    user.type_into(dialog.editors["time_limit"], "12 s")
    user.click(ok)
    chosen = Settings(time_limit=12, gap=0.005, beta=3, seed=7)
    assert user.document.settings == recall_settings() == chosen


def test_no_two_menu_commands_share_a_key(user):
    menus = user.window.menuBar().findChildren(QMenu)
    actions = {action for menu in menus for action in menu.actions()}
    keys = [key.toString() for action in actions for key in action.shortcuts()]
    assert {key for key in keys if keys.count(key) > 1} == set()


def test_a_menus_letter_is_not_taken_for_a_map_tool(user, project_path):
    user.open(project_path)
    user.add_a_site()
    user.press("Alt+F")
    user.wait_until(QApplication.activePopupWidget)
    QTest.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_S)
    user.wait_for_files()
    assert not user.window.isWindowModified()


def test_the_dark_theme_is_remembered_and_the_systems_comes_back(user):
    choices = {action.text(): action for action in user.window.findChildren(QAction)}
    choices["&Dark"].trigger()
    apply_theme("system")
    assert not is_dark()
    dress_application()
    assert is_dark()
    choices["As the &system"].trigger()
    assert not is_dark()


def test_the_about_box_credits_the_paper_and_the_data(user):
    actions = user.window.findChildren(QAction)
    next(action for action in actions if action.text() == "&About AccessNet").trigger()
    credits = user.dialog(AboutDialog).credits.text()
    assert all(name in credits for name in ("Brun", "GeoNames", "Natural Earth"))
