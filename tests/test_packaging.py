"""The parts of packaging/ that need no build. A build tries its own package."""

import compileall
import py_compile
import re
import shutil
import subprocess
import sys
import tomllib
from importlib import import_module

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from start import ROOT


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return import_module


def test_every_dependency_is_pinned_within_its_bounds():
    lines = (ROOT / "packaging" / "constraints.txt").read_text("utf-8")
    pins = {canonicalize_name(n): v for n, v in re.findall(r"^(\S+)==(\S+)$", lines, re.MULTILINE)}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for need in map(Requirement, project["dependencies"]):
        assert need.marker or pins[canonicalize_name(need.name)] in need.specifier


def test_trimming_keeps_what_qt_is_linked_to_however_deeply(script, tmp_path):
    links = {"QtGui.pyd": ["Qt6Gui.dll", "KERNEL32.dll"], "Qt6Gui.dll": ["QT6CORE.DLL"]}
    kept = {
        *("PySide6/__init__.py", "PySide6/QtGui.pyd", "PySide6/Qt6Gui.dll", "PySide6/Qt6Core.dll"),
        *("PySide6/plugins/platforms/qwindows.dll", "scipy/spatial/_kdtree.py"),
    }
    unused = {
        *("PySide6/QtQml.pyd", "PySide6/Qt6Qml.dll", "PySide6/plugins/platforms/qminimal.dll"),
        *("PySide6/QtGui.pyi", "scipy/signal/__init__.py", "scipy/spatial/tests/test_kdtree.py"),
    }
    for name in kept | unused:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    script("trimming").trim(tmp_path, lambda binary: links.get(binary.name, []))
    assert {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*")} == kept


def test_modules_come_from_the_archive_as_if_from_their_files(script, tmp_path):
    (library := tmp_path / "library").mkdir()
    (library / "__init__.py").write_text("from . import part\n")
    (library / "part.py").write_text("def answer():\n    return 42\n")
    (library / "fast.py").touch()
    (library / "fast.cp313-win_amd64.pyd").touch()
    unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
    compileall.compile_dir(library, quiet=1, stripdir=tmp_path, invalidation_mode=unchecked)
    script("archiving").archive_modules(tmp_path)
    assert [path.name.partition(".")[0] for path in library.glob("*/*.pyc")] == ["fast"]

    shutil.copy(ROOT / "packaging" / "sitecustomize.py", tmp_path / "start_up.py")
    (library / "part.py").write_text("def answer():\n    return 'not read'\n")
    program = f"""
import sys; sys.path.append({str(tmp_path)!r})
import start_up, library, inspect
print(library.part.answer(), inspect.getfile(library.part.answer) == library.part.__file__)
print(library.__path__ == [{str(library)!r}])
"""
    run = subprocess.run([sys.executable, "-S", "-c", program], capture_output=True, text=True)
    assert run.stdout.split() == ["42", "True", "True"], run.stderr


def test_the_packages_keep_every_qt_module_that_the_source_imports(script):
    sources = (path.read_text("utf-8") for path in (ROOT / "accessnet_gui").rglob("*.py"))
    imported = {name for source in sources for name in re.findall(r"PySide6\.(Qt\w+)", source)}
    assert {"QtCore"} < imported <= set(script("trimming")._QT_MODULES.split())


@pytest.mark.parametrize("path", ["", "C:\\Tools;", "%USERPROFILE%\\bin;" + "C:\\x;" * 900 + "D:"])
def test_the_users_path_gains_the_folder_once_and_is_given_back_as_it_was(script, path):
    edited, folder = script("inside.user_path").edited, "C:\\Users\\José\\AccessNet"
    twice = edited(edited(path, "add", folder), "add", folder)
    assert twice.split(";").count(folder) == 1
    assert edited(twice, "remove", folder.upper() + "\\") == path
