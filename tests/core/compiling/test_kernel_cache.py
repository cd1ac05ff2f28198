import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import accessnet_gui
from accessnet_gui.core.compiling import kernel_cache
from accessnet_gui.core.compiling.kernel_cache import forget_other_kernels, is_ready, mark_ready

fingerprint, kernel_folder = kernel_cache._fingerprint, kernel_cache.kernel_folder.__wrapped__


@pytest.fixture
def package(tmp_path, monkeypatch):
    """A copy of the source, which the cache takes for the running one."""
    copy = tmp_path / "elsewhere" / "accessnet_gui"
    unwanted = shutil.ignore_patterns("__pycache__")
    core = Path(accessnet_gui.__file__).parent / "core"
    shutil.copytree(core, copy / "core", ignore=unwanted, copy_function=shutil.copy)
    monkeypatch.setattr(kernel_cache, "_PACKAGE", copy)
    monkeypatch.setattr(kernel_cache, "kernel_sources", kernel_cache.kernel_sources.__wrapped__)
    monkeypatch.setenv("ACCESSNET_KERNELS", str(tmp_path / "cache"))
    return copy


def compiled(folder):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "kernel.1.nbc").write_bytes(b"machine code")
    mark_ready(folder)
    return folder


def test_the_same_source_elsewhere_has_the_same_folder(request):
    here = fingerprint()
    request.getfixturevalue("package")
    assert fingerprint() == here


@pytest.mark.parametrize(
    ("module", "matters"),
    [
        ("solvers/auto/search/transport.py", True),
        ("solvers/auto/search/region.py", True),
        ("model/geometry.py", True),
        ("compiling/decorators.py", True),
        ("files/mps.py", False),
    ],
)
def test_an_edit_changes_the_folder_if_a_kernel_could_see_it(package, module, matters):
    before = fingerprint()
    with (package / "core" / module).open("a") as source:
        source.write("LIMIT = 2\n")
    assert (fingerprint() != before) == matters


def test_every_module_that_the_kernels_load_is_in_the_fingerprint():
    """Python's own importing is the judge, with the packages' `__init__` kept out of it."""
    kernels = [name for name, text in kernel_cache.kernel_sources().items() if "kernel\n" in text]
    script = f"""
import importlib, sys, types
core = sys.modules["accessnet_gui.core"] = types.ModuleType("core")
core.__path__ = [{str(Path(kernel_cache.__file__).parents[1])!r}]
for name in {kernels}:
    importlib.import_module("accessnet_gui." + name)
ours = {{name: module for name, module in sys.modules.items() if name.startswith("accessnet")}}
print(*(name for name, module in ours.items() if not hasattr(module, "__path__")))
"""
    run = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, text=True)
    loaded = {name.removeprefix("accessnet_gui.") for name in run.stdout.split()}
    assert "core.solvers.auto.search.region" in loaded
    assert loaded <= kernel_cache.kernel_sources().keys()


def test_all_compiled_code_lies_where_it_is_looked_for():
    root = Path(accessnet_gui.__file__).parent
    users = [
        path for path in root.rglob("*.py") if b"compiling.decorators import" in path.read_bytes()
    ]
    names = {".".join(path.relative_to(root).with_suffix("").parts) for path in users}
    assert names
    assert names <= kernel_cache.kernel_sources().keys()


def test_another_processor_has_its_own_folder_unless_the_code_is_generic(package, monkeypatch):
    def on(processor):
        monkeypatch.setattr(kernel_cache, "_this_processor", lambda: (processor, "+sse2"))
        return kernel_folder()

    for setting in ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES"):
        monkeypatch.delenv(setting, raising=False)
    compiled(on("skylake"))
    assert is_ready(on("skylake"))
    assert not is_ready(on("znver4"))
    monkeypatch.setenv("NUMBA_CPU_NAME", "x86-64-v2")
    monkeypatch.setenv("NUMBA_CPU_FEATURES", "")
    assert on("skylake") == on("znver4")
    assert not is_ready(on("skylake"))


def test_a_packages_own_code_is_used_with_no_folder_to_write_to(package, tmp_path):
    (tmp_path / "cache").write_text("A file stands where the folder should be.")
    assert kernel_folder() is None
    shipped = compiled(package / "kernels" / fingerprint())
    assert kernel_folder() == shipped


@pytest.mark.parametrize("damage", [Path.unlink, lambda path: path.write_bytes(b"mach")])
@pytest.mark.parametrize("name", ["kernel.1.nbc", "ready"])
def test_code_that_lost_a_file_or_part_of_one_is_not_ready(tmp_path, name, damage):
    assert is_ready(compiled(tmp_path))
    damage(tmp_path / name)
    assert not is_ready(tmp_path)


def test_only_code_long_unused_is_forgotten(tmp_path):
    for name in ("ours", "abandoned", "in use"):
        (compiled(tmp_path / name) / "used").touch()
        os.utime(tmp_path / name, (1e9, 1e9))
    os.utime(tmp_path / "abandoned" / "used", (1e9, 1e9))
    forget_other_kernels(tmp_path / "ours")
    assert {path.name for path in tmp_path.iterdir()} == {"ours", "in use"}
