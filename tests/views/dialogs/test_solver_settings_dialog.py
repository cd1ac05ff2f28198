import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from accessnet_gui.core import Settings
from accessnet_gui.views.dialogs.solver_settings_dialog import SolverSettingsDialog


@pytest.mark.parametrize(
    ("before", "typed", "is_set"),
    [
        (Settings(), None, False),
        (Settings(), "60", True),
        (Settings(time_limit=60), None, True),
        (Settings(time_limit=60), " ", False),
    ],
)
def test_the_time_limit_is_set_exactly_when_its_field_is_filled(qtbot, before, typed, is_set):
    qtbot.addWidget(window := QWidget())
    dialog, chosen = SolverSettingsDialog(before, window), []
    dialog.chosen.connect(chosen.append)
    dialog.open()
    if typed:
        qtbot.keyClicks(dialog.editors["time_limit"], typed)
    qtbot.keyClick(dialog.editors["time_limit"], Qt.Key.Key_Return)
    assert [(after.time_limit, after.is_time_limit_set) for after in chosen] == [(60, is_set)]


@pytest.mark.parametrize(
    ("before", "typed", "is_set"),
    [(Settings(), "", False), (Settings(), "0.01", True), (Settings(gap=0.0001), "", True)],
)
def test_the_gap_is_set_exactly_when_its_field_is_filled(qtbot, before, typed, is_set):
    qtbot.addWidget(window := QWidget())
    dialog, chosen = SolverSettingsDialog(before, window), []
    dialog.chosen.connect(chosen.append)
    dialog.open()
    qtbot.keyClicks(dialog.editors["gap"], typed)
    qtbot.keyClick(dialog.editors["gap"], Qt.Key.Key_Return)
    assert [(after.gap, after.may_end_early) for after in chosen] == [(0.0001, not is_set)]
