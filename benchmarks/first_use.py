"""Waits that a user meets once: compiling the solvers, and importing a national file."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.instances import MissingDataError, instance_path, public_file
from benchmarks.markdown import table


def report() -> str:
    with tempfile.TemporaryDirectory() as folder:
        compiling = _seconds("solve", str(instance_path("scenario-01")), ACCESSNET_KERNELS=folder)
        flags = ("--as", "terminals", "--crs", "EPSG:2154", "--skip-bad-rows")
        into = ("--into", str(Path(folder, "masts.accessnet")))
        try:
            masts = public_file("real/fr_arcep_mobile_sites_l93.csv")
            importing = _seconds("import", str(masts), *flags, *into)
        except MissingDataError as missing:
            importing = str(missing)
    rows = (
        ("A first solve, with compiling", compiling),
        ("Importing 77,147 rows", importing),
    )
    return table(("Whole command", "Seconds"), rows)


def _seconds(*arguments: str, **environment: str) -> str:
    started = time.perf_counter()
    command = (sys.executable, "-m", "accessnet_gui", *arguments)
    subprocess.run(command, env=os.environ | environment, check=True, capture_output=True)
    return f"{time.perf_counter() - started:.1f}"
