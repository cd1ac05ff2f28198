"""The program as it is really started."""

import os
import shutil
import subprocess
import sys

import pytest

from accessnet_gui.core.system.folders import HOME_VARIABLE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems have a display")

# The command's own entry point, watched from inside: it closes the window once a plan is drawn.
WATCHED = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from accessnet_gui.cli.main import main

def look():
    window = next(w for w in QApplication.topLevelWidgets() if w.inherits("QMainWindow"))
    if window.windowHandle().isExposed() and window.document.results:
        print(QApplication.platformName(), window.document.title, window.document.shown.status)
        window.close()

def watched_exec(application, usual=QApplication.exec):
    QTimer(application, interval=50, timeout=look).start()
    return usual()

QApplication.exec = watched_exec
sys.exit(main())
"""


def run_accessnet(home, **variables):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    environment |= {HOME_VARIABLE: str(home), **variables}
    command = [sys.executable, "-c", WATCHED]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=240)


@pytest.fixture
def display():
    if not shutil.which("Xvfb"):
        pytest.skip("Xvfb is not installed")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        yield f":{int(server.stdout.readline())}"
        server.terminate()


def test_a_real_window_opens_solves_its_example_and_exits_cleanly(display, tmp_path):
    run = run_accessnet(tmp_path, DISPLAY=display)
    assert (run.returncode, run.stdout) == (0, "xcb occitanie-200 optimal\n"), run.stderr
    assert "Traceback" not in run.stderr
    assert not (tmp_path / "logs").exists()


@pytest.mark.parametrize(
    ("variables", "cause"),
    [({}, "there is no display"), ({"QT_QPA_PLATFORM": "absent"}, 'plugin "absent"')],
)
def test_without_a_display_it_points_to_the_other_commands(tmp_path, variables, cause):
    run = run_accessnet(tmp_path, **variables)
    assert run.returncode == 2
    assert cause in run.stderr
    assert "accessnet solve" in run.stderr
