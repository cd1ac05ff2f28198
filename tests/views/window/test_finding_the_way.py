"""The keyboard's way round the window, and what one view tells another."""

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QTabBar,
    QToolButton,
    QWidget,
)

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import remove_nodes
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.views.dialogs.shortcuts_dialog import ShortcutsDialog
from tests.samples import on_a_line
from tests.views.map.plans import plan_of

CONTROLS = QPushButton, QToolButton, QComboBox, QLineEdit, QAbstractItemView, QTabBar
COMPOUND = QLineEdit, QTabBar


def result_of(project, site_of, method="auto"):
    return Result(project, method, "feasible", 0, plan_of(project, site_of))


def open_solved(user):
    project = on_a_line([0, 30], [(1, "2M"), (29, "10M")])
    user.window.workspace.storage.open(ProjectFile(project, (result_of(project, [0, 1]),)))


def controls(window):
    """Not the parts of others, such as the button that clears a filter."""
    return {
        widget
        for widget in window.findChildren(QWidget)
        if isinstance(widget, CONTROLS) and not isinstance(widget, QHeaderView)
        if widget.isVisible() and widget.isEnabled() and not isinstance(widget.parent(), COMPOUND)
    }


def round_trip(key):
    QTest.keyClick(QApplication.focusWidget(), key)
    seen = [QApplication.focusWidget()]
    while len(set(seen)) == 1 or seen[-1] is not seen[0]:
        assert len(seen) < 150, f"Trapped in {seen[-1]}"
        QTest.keyClick(seen[-1], key)
        seen.append(QApplication.focusWidget())
    return list(dict.fromkeys(seen))


def test_tab_reaches_every_control_of_every_view_and_comes_back(user):
    open_solved(user)
    user.document.selection.select(sites=["S1"])
    for keys in [*(f"Alt+{n}" for n in range(1, 7)), "Ctrl+2", "Ctrl+3", "Ctrl+4"]:
        user.press(keys)
        user.wait_until(lambda: user.document.tasks.idle)
        wanted = controls(user.window)
        for key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            assert not wanted - set(round_trip(key)), keys


def test_tab_goes_from_the_map_down_to_the_table_and_on_to_the_side(user):
    open_solved(user)
    panels = user.window.panels
    order = round_trip(Qt.Key.Key_Tab)
    stops = panels.map.find_box, panels.terminals.filter, panels.terminals.view, panels.plan.chooser
    assert [widget for widget in order if widget in stops] == list(stops)


def test_alt_and_a_number_gives_the_keyboard_to_that_table(user):
    open_solved(user)
    user.press("Alt+4")
    assert QApplication.focusWidget() is user.window.panels.bill.findChild(QAbstractItemView)
    user.press("Alt+1")
    user.press("Down")
    assert user.document.selection.terminals == {"T2"}


def test_f1_lists_the_map_s_gestures_and_the_tables_keys(user):
    user.press("F1")
    dialog = user.dialog(ShortcutsDialog)
    assert {("Map", "Pan"), ("Tables", "Fill down"), ("Tables", "Go to the filter")} <= {
        row[:2] for row in dialog.table.rows
    }
    user.type_into(dialog.filter, "fill down")
    assert len(dialog.table.rows) == 1
    dialog.reject()


def test_an_unreachable_terminal_is_marked_and_the_map_leads_to_the_reason(user):
    project, panels = on_a_line([0], [(1, "2M"), (90, "2M")]), user.window.panels
    short = project.replace(links=[replace(link, max_km=50) for link in project.links])
    user.window.workspace.storage.open(ProjectFile(short))
    banner, view = panels.map.banner, panels.map.viewport
    user.wait_until(banner.isVisible)
    assert view.network.symbology.unreachable.tolist() == [1]
    user.wait_until(lambda: "Unreachable terminal" in panels.map.legend.accessibleDescription())

    def is_marked():
        centre = view.grab().toImage().pixelColor(view.position_of(90, 0))
        return centre.red() > 2 * centre.blue()

    # On a busy machine the map takes more than one frame to paint.
    user.wait_until(is_marked)
    panels.map.find_box.setFocus()
    while not banner.hasSelectedText():
        user.press("Tab")
    user.press("Return")
    assert QApplication.focusWidget() is panels.problems.list
    user.press("F5")
    user.wait_for_solve()
    while not panels.plan.verdict.hasSelectedText():
        user.press("Tab")
    assert panels.plan.verdict.selectedText() == "See the Problems list"
    user.press("Return")
    assert QApplication.focusWidget() is panels.problems.list
    user.document.edit("Reach", project)
    user.wait_until(banner.isHidden)
    assert not len(view.network.symbology.unreachable)


def test_a_site_keeps_its_colour_in_a_scenario_that_has_other_sites(user):
    project = on_a_line(range(30), [(km, "2M") for km in range(15)])
    fewer = remove_nodes(project, sites=[f"S{n}" for n in range(1, 16)])
    scenario = Scenario("Fewer", result_of(fewer, list(range(15))))
    contents = ProjectFile(project, (result_of(project, list(range(15, 30))),), (scenario,))
    user.window.workspace.storage.open(contents)
    panels = user.window.panels
    panels.scenarios.compare_requested.emit("Fewer")
    user.wait_until(lambda: len(panels.compare.maps.cards) == 2)
    wanted = panels.map.viewport.scene.site_colour[15:].tolist()
    for card in panels.compare.maps.cards:
        assert card.map.scene.site_colour[-15:].tolist() == wanted
