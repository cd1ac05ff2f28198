"""Run by a package's own Python: compile the solvers, and put them where it looks first."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

import accessnet_gui
from accessnet_gui.core.compiling.kernel_cache import is_ready, kernel_folder
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.solvers.loading import load_solvers

with tempfile.TemporaryDirectory() as scratch:
    os.environ["ACCESSNET_KERNELS"] = scratch
    load_solvers()
    # The search along roads is otherwise compiled only when a project first needs it.
    on_a_road = new_project("planar_km").replace(roads=[[(0, 0), (1, 0)]])
    on_a_road.lengths.between(np.zeros(2), np.ones(2), by_road=True)
    folder = kernel_folder()
    if folder is None or not is_ready(folder):
        sys.exit("The solvers did not compile.")
    shipped = Path(accessnet_gui.__file__).parent / "kernels" / folder.name
    shipped.mkdir(parents=True)
    for path in (*folder.glob("*.nb[ci]"), folder / "ready"):
        shutil.copy(path, shipped)
