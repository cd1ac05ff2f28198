"""Waits that a user meets once: compiling the solvers, and importing a national file."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.instances import REFERENCE
from benchmarks.markdown import table


def report() -> str:
    masts = next((REFERENCE / "data" / "real").glob("fr_arcep*"))
    with tempfile.TemporaryDirectory() as folder:
        tiny = str(REFERENCE / "instances" / "scenario-01.accessnet")
        compiling = _seconds("solve", tiny, ACCESSNET_KERNELS=folder)
        flags = ("--as", "terminals", "--crs", "EPSG:2154", "--skip-bad-rows")
        into = ("--into", str(Path(folder, "masts.accessnet")))
        importing = _seconds("import", str(masts), *flags, *into)
    rows = (
        ("A first solve, with compiling", 60, compiling),
        ("Importing 77,147 rows", 3, importing),
    )
    return table(("Whole command", "Target, s", "Measured, s"), rows)


def _seconds(*arguments: str, **environment: str) -> str:
    started = time.perf_counter()
    command = (sys.executable, "-m", "accessnet_gui", *arguments)
    subprocess.run(command, env=os.environ | environment, check=True, capture_output=True)
    return f"{time.perf_counter() - started:.1f}"
