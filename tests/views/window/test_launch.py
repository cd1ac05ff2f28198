import subprocess
import sys

import pytest

from accessnet_gui.app import switch_interval
from accessnet_gui.core import Settings, solve
from accessnet_gui.core.compiling.precompiling import Compiling
from accessnet_gui.core.files.project_file import load_project, read_project_file
from accessnet_gui.core.system.folders import recovery_folder
from accessnet_gui.core.system.resources import resource_path
from accessnet_gui.document import engine
from accessnet_gui.document.recent_files import remember_file
from accessnet_gui.views.window.launch import FIRST_EXAMPLE

KILLED_WHILE_SAVING = """
import os, sys
from pathlib import Path
from PySide6.QtCore import QCoreApplication, QTimer
from accessnet_gui.core.files.project_file import read_project_file
from accessnet_gui.document.file_claims import stamp_of
from accessnet_gui.core.system.folders import recovery_folder
from accessnet_gui.document.workspace import Workspace

application, workspace, path = QCoreApplication(), Workspace(), Path(sys.argv[1])
workspace.storage.open(read_project_file(path), path, stamp_of(path))
workspace.document.edit("Edit", workspace.document.project.replace(horizon_years=7))

def die_halfway(scratch, content):
    with scratch.open("wb") as file:
        file.write(content[: len(content) // 2])
    os.kill(os.getpid(), 9)

def save_once_there_is_a_copy():
    if any(recovery_folder().glob("[!.]*.origin")):
        Path.write_bytes = die_halfway
        workspace.storage.save(path, print, print, overwrite=False)

QTimer(application, interval=20, timeout=save_once_there_is_a_copy).start()
application.exec()
"""


@pytest.fixture
def killed(project_path, user_home):
    """A program has edited the project, and has been killed in the middle of saving it."""
    before = project_path.read_bytes()
    run = subprocess.run([sys.executable, "-c", KILLED_WHILE_SAVING, project_path], timeout=120)
    assert abs(run.returncode) == 9
    assert project_path.read_bytes() == before


def copies():
    return list(recovery_folder().glob("*.accessnet"))


def test_first_launch_shows_occitanie_solved_with_nothing_to_save(user):
    user.window.launch(None)
    assert not user.window.workspace.solving.running
    assert user.document.project.name == "occitanie-200"
    assert user.document.shown.status == "optimal"
    assert user.window.status.counts.text().startswith("200 terminals")
    user.wait_until(lambda: user.window.status.problems.text() == "2 warnings")
    status = user.window.status
    status.showMessage("A tip")
    status.count_problems(1, 2)
    assert not status.problems.isVisible()
    status.clearMessage()
    assert (status.problems.isVisible(), status.problems.text()) == (True, "1 problem, 2 warnings")
    assert user.window.close()


def test_the_examples_saved_plan_is_the_one_that_auto_proves(occitanie):
    [saved] = read_project_file(resource_path("examples", FIRST_EXAMPLE)).results
    solved = solve(occitanie, settings=Settings(gap=0))
    assert saved.lower_bound <= solved.plan.cost.total == pytest.approx(saved.plan.cost.total)


@pytest.mark.parametrize("name", ["brittany-protected", "ghana-schools", "portugal-backhaul"])
def test_the_examples_of_rules_open_with_best_plans_that_beat_standard_practice(name):
    contents = read_project_file(resource_path("examples", f"{name}.accessnet"))
    [saved], solved = contents.results, solve(contents.project)
    assert (saved.status, solved.status, saved.project) == ("optimal", "optimal", contents.project)
    assert saved.plan.weight == solved.plan.weight
    assert saved.plan.cost.total == pytest.approx(solved.plan.cost.total, rel=0.01)
    usual = solve(contents.project, "sp").plan
    assert (saved.plan.weight, -1.002 * saved.plan.cost.total) > (usual.weight, -usual.cost.total)


def test_the_status_bar_shows_how_far_compiling_has_got(user, monkeypatch):
    def compile_until_stopped(stop, on_compile, method):
        on_compile(Compiling(35))
        stop.wait()

    monkeypatch.setattr(engine, "load_solvers", compile_until_stopped)
    user.window.launch(None)
    status = user.window.status
    user.wait_until(lambda: "35 %" in status.activity.text())
    assert (status.busy.value(), status.busy.maximum()) == (35, 100)
    assert user.document.current_plan


def test_windows_gets_a_switch_interval_that_it_can_count(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        milliseconds = int(1000 * switch_interval())
    assert milliseconds == 1


def test_a_later_launch_has_the_last_project_and_layout(user, start_window, project_path):
    remember_file(project_path)
    user.window.panels.setSizes([900, 440])
    side_width = user.window.panels.side.width()
    user.window.close()
    later = start_window()
    later.window.launch(None)
    later.wait_for_files()
    assert later.document.path == project_path
    assert later.window.panels.side.width() == side_width


def test_work_is_recovered_after_a_kill_in_the_middle_of_a_save(killed, start_window, project_path):
    undecided = start_window()
    undecided.window.launch(None)
    undecided.answer("Cancel")

    user = start_window()
    user.window.launch(None)
    assert "town.accessnet" in user.answer("Recover")
    assert user.window.isWindowModified()
    user.press("Ctrl+S")
    user.wait_for_files()
    assert load_project(project_path).horizon_years == 7
    user.wait_until(lambda: not copies())


def test_a_damaged_recovery_file_is_reported_once_and_kept(user, project_path):
    recovery_folder().mkdir()
    half = project_path.read_bytes()[:500]
    (recovery_folder() / "lost.accessnet").write_bytes(half)
    user.window.launch(project_path)
    assert "damaged" in user.answer("OK")
    assert user.document.path == project_path
    assert not copies()
    assert (recovery_folder() / "lost.damaged").read_bytes() == half
