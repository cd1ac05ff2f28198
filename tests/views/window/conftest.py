import shutil

import pytest

from accessnet_gui.core.system.folders import log_folder
from accessnet_gui.core.system.resources import resource_path
from accessnet_gui.views.window.main_window import MainWindow
from tests.driving import Driver


@pytest.fixture
def start_window(qtbot, user_home):
    """Makes a main window of 1366 × 768, and returns its driver. No fault may be logged."""
    windows = []

    def start():
        window = MainWindow()
        windows.append(window)
        window.showNormal()
        window.resize(1366, 768)
        driver = Driver(qtbot, window)
        driver.focus_window()
        return driver

    yield start
    for window in windows:
        window.dispose()
    assert [log.read_text() for log in log_folder().glob("*")] == []


@pytest.fixture
def user(start_window):
    return start_window()


@pytest.fixture
def project_path(tmp_path):
    return shutil.copyfile(
        resource_path("examples", "scenario-01.accessnet"), tmp_path / "town.accessnet"
    )
