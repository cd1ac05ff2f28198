import sys

import pytest

from accessnet_gui.core.solvers import solve
from accessnet_gui.core.system.folders import log_folder


def break_down(*_, **__):
    raise ZeroDivisionError("the <b>cause</b>")


def take_log():
    log = log_folder() / "accessnet.log"
    text = log.read_text()
    log.unlink()
    return text


def test_an_exception_in_a_solver_is_told_and_logged_and_solving_goes_on(
    user, project_path, monkeypatch
):
    user.open(project_path)
    with monkeypatch.context() as broken:
        broken.setattr(solve, "solve", break_down)
        user.click_tool("Solve")
        assert str(log_folder()) in user.answer("OK")
    assert "ZeroDivisionError: the <b>cause</b>" in take_log()
    assert not user.window.menus.solves.stop.isEnabled()
    user.click_tool("Solve")
    user.wait_for_solve()
    assert user.document.current_plan


@pytest.mark.qt_no_exception_capture
def test_a_burst_of_exceptions_in_a_slot_gets_one_dialog_and_keeps_the_edits(user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", user.window.faults.excepthook)
    user.document.project_changed.connect(break_down)
    for _ in range(3):
        user.add_a_site()
    assert "still open" in user.answer("OK")
    assert not user.dialogs()
    assert "break_down" in take_log()
    assert len(user.document.project.sites) == 3
