"""Started from an icon on Windows, the program has no standard streams."""

import sys

import pytest

from accessnet_gui import app
from accessnet_gui.cli import main, windowed
from accessnet_gui.core.system.folders import HOME_VARIABLE
from accessnet_gui.core.system.resources import resource_path


@pytest.fixture
def from_an_icon(monkeypatch, tmp_path):
    """Runs the program: (exit code, the texts of the boxes that it showed)."""
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))

    def run(*arguments, way_in=windowed.main):
        boxes = []
        with monkeypatch.context() as patch:
            patch.setattr(windowed, "show_failure", boxes.append)
            patch.setattr(sys, "stdout", None)
            patch.setattr(sys, "stderr", None)
            return way_in(list(map(str, arguments))), boxes

    return run


@pytest.mark.parametrize("way_in", [windowed.main, main.main])
def test_a_command_works_and_shows_nothing(from_an_icon, way_in):
    project = resource_path("examples", "scenario-01.accessnet")
    assert from_an_icon("solve", project, way_in=way_in) == (0, [])


def test_a_window_that_cannot_open_says_why(from_an_icon, monkeypatch):
    def fail():
        raise ImportError("DLL load failed")

    monkeypatch.setattr(app, "_start_qt", fail)
    code, [box] = from_an_icon()
    assert code == 2
    assert "Qt could not be loaded (DLL load failed)" in box


def test_a_fault_names_the_log(from_an_icon, monkeypatch):
    monkeypatch.setattr(app, "run_window", lambda path: 1 / 0)
    code, [box] = from_an_icon()
    assert code == 1
    assert "accessnet.log" in box
    assert "Traceback" not in box


def test_a_broken_install_is_reported(from_an_icon, monkeypatch):
    monkeypatch.setitem(sys.modules, "accessnet_gui.cli.main", None)
    code, [box] = from_an_icon()
    assert code == 1
    assert "Install it again" in box


def test_a_wrong_flag_is_reported(from_an_icon):
    code, [box] = from_an_icon("--fast")
    assert code == 2
    assert "unrecognized arguments" in box
