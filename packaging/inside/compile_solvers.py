"""Run by a package's own Python: compile the solvers, and put them where it looks first."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import accessnet_gui
from accessnet_gui.core.kernel_cache import is_ready, kernel_folder
from accessnet_gui.core.solvers.warm_up import warm_up

with tempfile.TemporaryDirectory() as scratch:
    os.environ["ACCESSNET_KERNELS"] = scratch
    warm_up()
    folder = kernel_folder()
    if folder is None or not is_ready(folder):
        sys.exit("The solvers did not compile.")
    shipped = Path(accessnet_gui.__file__).parent / "kernels" / folder.name
    shipped.mkdir(parents=True)
    for path in (*folder.glob("*.nb[ci]"), folder / "ready"):
        shutil.copy(path, shipped)
