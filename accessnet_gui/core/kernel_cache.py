"""Where compiled code is kept between runs."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

_CORE = Path(__file__).parent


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
    root = os.environ.get("ACCESSNET_KERNELS") or platformdirs.user_cache_path("AccessNet", False)
    folder = Path(root, "kernels", digest.hexdigest()[:16])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
