"""Where compiled code is kept between runs."""

import hashlib
import os
import shutil
import sys
import tempfile
import time
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

_CORE = Path(__file__).parent
_KEPT_SECONDS = 30 * 24 * 3600


@cache
def kernel_folder() -> Path | None:
    """A writable folder for exactly this source, or None if there is none.

    numba's own check misses an edit to a callee in another file, so any edit gets a new folder.
    """
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {_CORE}".encode())
    for package in ("costing", "solvers"):
        for path in sorted((_CORE / package).rglob("*.py")):
            if b"core.compiled" in (source := path.read_bytes()):
                digest.update(source)
                # numba discards its cache when a file's time changes, as on reinstalling.
                digest.update(str(path.stat().st_mtime_ns).encode())
    digest.update((_CORE / "compiled.py").read_bytes())
    root = os.environ.get("ACCESSNET_KERNELS") or platformdirs.user_cache_path("accessnet", False)
    folder = Path(root, "kernels", digest.hexdigest()[:16])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def forget_other_kernels() -> None:
    """Delete the code of other releases, once it is old enough that none is likely in use."""
    if (folder := kernel_folder()) is not None:
        for other in folder.parent.iterdir():
            if other != folder and other.stat().st_mtime < time.time() - _KEPT_SECONDS:
                shutil.rmtree(other, ignore_errors=True)
