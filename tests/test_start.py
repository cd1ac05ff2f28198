import sys
import tomllib

import pytest
from packaging.requirements import Requirement

import start


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """What start.py runs. Making .venv leaves the programs that the system's own would have."""
    commands = []

    def pretend(*command):
        commands.append(list(map(str, command)))
        on_windows = sys.platform == "win32"
        for name in ("python", "pip"):
            path = start.VENV / (f"Scripts/{name}.exe" if on_windows else f"bin/{name}")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch()
        return True

    monkeypatch.setattr(start, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(start, "succeeds", pretend)
    return commands


@pytest.mark.parametrize("system", ["win32", "linux", "darwin"])
def test_it_installs_once(commands, monkeypatch, system):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        installs = [start.install_accessnet(testing=False) for _ in range(2)]
    assert installs == [True, False]
    assert [command[2] for command in commands] == ["venv", "pip"]
    assert "--prefer-binary" in commands[1]


@pytest.mark.parametrize(("system", "ruff"), [("win32", "Scripts/ruff.exe"), ("linux", "bin/ruff")])
def test_the_commit_hook_runs_the_linters_in_venv(commands, monkeypatch, system, ruff):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        statuses = [start.main(["lint"])]
        patch.setattr(start, "succeeds", lambda tool, *_: tool.stem != "mypy")
        statuses.append(start.main(["lint"]))
    assert statuses == [0, 1]
    assert [str(start.VENV / ruff), "check"] in commands


@pytest.mark.parametrize(("machine", "newest_allowed"), [("x86_64", False), ("arm64", True)])
def test_an_intel_mac_gets_a_numba_that_has_wheels_for_it(machine, newest_allowed):
    project = tomllib.loads((start.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    wanted = [
        need.specifier
        for need in map(Requirement, project["dependencies"])
        if need.name == "numba" and (need.marker is None or need.marker.evaluate(mac))
    ]
    assert all("0.62.1" in versions for versions in wanted)
    assert all("0.63.0" in versions for versions in wanted) == newest_allowed
