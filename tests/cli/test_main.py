import io
import os
import subprocess
import sys

import pytest

from accessnet_gui import __version__
from accessnet_gui.cli.main import main
from accessnet_gui.core.system.folders import HOME_VARIABLE

FAULT_WITHOUT_QT = """
import sys
sys.modules["PySide6"] = None
from accessnet_gui.cli import main, solve_command
solve_command.open_project = lambda path: 1 / 0
sys.exit(main.main(["solve", "any.accessnet"]))
"""


def test_version(accessnet):
    assert accessnet("--version") == (0, f"AccessNet {__version__}\n", "")


@pytest.mark.parametrize("command", ["solve", "compare", "import", "export", "sweep"])
def test_each_command_is_listed_and_has_help(accessnet, command):
    assert command in accessnet("--help")[1]
    code, out, _ = accessnet(command, "--help")
    assert code == 0
    assert out.startswith(f"usage: accessnet {command}")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["slove", "p.accessnet"], '"slove" is not a command. Did you mean "solve"?'),
        (["xyzzy"], "See accessnet --help"),
        (["--fast"], "unrecognized arguments"),
        (["solve"], "required: PROJECT"),
    ],
)
def test_a_mistyped_command_exits_2_and_opens_no_window(accessnet, arguments, message):
    code, out, err = accessnet(*arguments)
    assert (code, out) == (2, "")
    assert message in err


def test_a_fault_goes_to_the_log_even_where_qt_cannot_load(tmp_path):
    command = [sys.executable, "-c", FAULT_WITHOUT_QT]
    environment = os.environ | {HOME_VARIABLE: str(tmp_path)}
    run = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    log = tmp_path / "logs" / "accessnet.log"
    assert run.returncode == 1
    assert str(log) in run.stderr
    assert "Traceback" not in run.stderr
    assert "ZeroDivisionError" in log.read_text()


def test_windows_writes_utf_8_to_a_pipe(monkeypatch):
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252")
    with monkeypatch.context() as patch:
        patch.delenv("PYTHONIOENCODING", raising=False)
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stderr", pipe)
        main(["東京"])
    pipe.flush()
    assert '"東京" is not a command' in pipe.buffer.getvalue().decode("utf-8")
