import shutil
import subprocess
import sys
import threading
from types import SimpleNamespace

import pytest
from filelock import FileLock

from accessnet_gui.core.compiling import precompiling
from accessnet_gui.core.compiling.kernel_cache import is_ready, kernel_count, kernel_folder
from accessnet_gui.core.compiling.precompiling import Compiling, precompile
from accessnet_gui.core.solvers.loading import JOBS, load_solvers

SLOW_WAY = Compiling(0, in_background=False)
STALLS = "import time; time.sleep(600)"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Not ready, but with the code in it, so that compiling is quick."""
    load_solvers()
    folder = tmp_path / "kernels" / kernel_folder().name
    shutil.copytree(kernel_folder(), folder, copy_function=shutil.copy)
    (folder / "ready").unlink()
    monkeypatch.setenv("ACCESSNET_KERNELS", str(tmp_path))
    monkeypatch.setattr(precompiling, "kernel_folder", lambda: folder)
    return folder


@pytest.fixture
def children_run(monkeypatch):
    """Gives the children another program, and returns the list that they will be in."""
    children = []

    def replace_program(program):
        def start(command, **options):
            children.append(subprocess.Popen([*command[:-1], program], **options))
            return children[-1]

        stand_in = SimpleNamespace(**vars(subprocess) | {"Popen": start})
        monkeypatch.setattr(precompiling, "subprocess", stand_in)
        return children

    return replace_program


def reports_of_compiling():
    reports = []
    assert precompile(JOBS, threading.Event(), reports.append)
    return reports


def test_children_load_every_library_and_finish(folder):
    """On Windows they once hung for ever in loading scipy."""
    assert set(reports_of_compiling()) == {Compiling(0)}
    assert is_ready(folder)


@pytest.mark.parametrize("program", [STALLS, "raise SystemExit(1)"])
def test_after_children_stall_or_fail_this_process_compiles_and_says_so(
    folder, children_run, monkeypatch, program
):
    monkeypatch.setattr(precompiling, "_STALL_SECONDS", 0.3)
    children = children_run(program)
    assert SLOW_WAY in reports_of_compiling()
    assert "the usual way failed" in str(SLOW_WAY)
    assert [child.poll() is not None for child in children] == [True, True]
    assert is_ready(folder)


def test_a_python_that_cannot_be_started_is_done_without(folder, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(folder / "absent"))
    assert SLOW_WAY in reports_of_compiling()


def test_another_programs_progress_is_shown_and_its_stall_is_not_waited_out(folder, monkeypatch):
    monkeypatch.setattr(precompiling, "_STALL_SECONDS", 0.3)
    (folder / "marks").mkdir()
    for kernel in range(kernel_count() // 2 + 1):
        (folder / "marks" / str(kernel)).touch()
    with FileLock(folder / "lock"):
        reports = reports_of_compiling()
    assert reports[0] == Compiling(50)
    assert SLOW_WAY in reports


def test_a_stop_ends_the_children(folder, children_run):
    children, stop = children_run(STALLS), threading.Event()
    assert not precompile(JOBS, stop, lambda _: stop.set())
    assert [child.poll() is not None for child in children] == [True, True]
    assert not is_ready(folder)


def test_a_child_marks_each_kernel_and_ends_once_its_parent_is_gone(folder, tmp_path):
    script = f"""
import time
from accessnet_gui.core.compiling import precompiling
def compile_for_ever(jobs, on_kernel):
    while True:
        on_kernel("one")
        time.sleep(0.01)
precompiling._compile = compile_for_ever
precompiling.kernel_folder = lambda: precompiling.Path({str(folder)!r})
precompiling.run_child("plans")
"""
    (folder / "marks").mkdir()
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as child:
        try:
            child.stdout.read(1)
            child.stdout.close()
            assert child.wait(60) == 1
        finally:
            child.kill()
    assert (folder / "marks" / "one").exists()


def test_a_damaged_kernel_is_compiled_again(folder):
    script = """
from accessnet_gui.core.solvers.auto.search.region_building import _unlikeness
import numpy
print(_unlikeness(numpy.ones((2, 2))).shape)
"""
    damaged = list(folder.glob("*_unlikeness*"))
    assert damaged
    for path in damaged:
        path.write_bytes(b"\0" * path.stat().st_size)
    run = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (run.returncode, run.stdout.strip()) == (0, b"(2, 2)"), run.stderr
