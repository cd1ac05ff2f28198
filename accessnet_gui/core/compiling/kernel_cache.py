"""Where compiled code is kept between runs, and whether what is there is whole."""

import hashlib
import os
import re
import shutil
import sys
import time
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).parents[2]
_KERNEL_PACKAGES = ("core.model.roads", "core.costing", "core.solvers")
"""Only these are searched for compiled code, as Windows is slow to open files."""
_KERNEL = re.compile(r"^@(?:entry_point|\w*kernel)$", re.MULTILINE)
_IMPORT = re.compile(
    r"^(?:from|import) accessnet_gui\.([\w.]+)(?: import (\([^)]*|.*))?", re.MULTILINE
)
_NUMBA_SETTINGS = ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "BOUNDSCHECK", "OPT")
_KEPT_SECONDS = 30 * 24 * 3600


@cache
def kernel_folder() -> Path | None:
    """The folder for exactly this source and this processor, or None if none can be written.

    numba's own check misses an edit to a callee or a constant in another file, so any such edit
    gets a new folder. A package brings its folder with it, which may be read-only.
    """
    name = _fingerprint()
    if is_ready(shipped := _PACKAGE / "kernels" / name):
        return shipped
    root = os.environ.get("ACCESSNET_KERNELS") or platformdirs.user_cache_path("accessnet", False)
    folder = Path(root, "kernels", name)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "used").write_bytes(b"")
    except OSError:
        return None
    return folder


def is_ready(folder: Path) -> bool:
    """Whether all was compiled, and no disk cleaner or power cut has damaged it since."""
    try:
        listed = (line.split() for line in (folder / "ready").read_text("ascii").splitlines())
        intact = [(folder / name).stat().st_size >= int(size) for name, size in listed]
    except (OSError, ValueError):
        return False
    return bool(intact) and all(intact)


def mark_ready(folder: Path) -> None:
    lines = [f"{path.name} {path.stat().st_size}\n" for path in sorted(folder.glob("*.nb[ci]"))]
    (folder / "ready.part").write_text("".join(lines), "ascii")
    (folder / "ready.part").replace(folder / "ready")


def forget_other_kernels(folder: Path) -> None:
    """Delete the code of other releases and processors, once it has long gone unused."""
    for other in folder.parent.iterdir():
        with suppress(OSError):
            last_use = max(path.stat().st_mtime for path in (other, *other.glob("used")))
            if other != folder and last_use < time.time() - _KEPT_SECONDS:
                shutil.rmtree(other)


def kernel_count() -> int:
    return sum(len(_KERNEL.findall(source)) for source in kernel_sources().values())


@cache
def kernel_sources() -> dict[str, str]:
    """The text of each module with compiled code, and of all that it imports, however deeply."""
    everything = {
        ".".join(path.relative_to(_PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (_PACKAGE / "core").rglob("*.py")
    }
    sources = {
        name: source
        for name, path in everything.items()
        if name.startswith(_KERNEL_PACKAGES) and _KERNEL.search(source := path.read_text("utf-8"))
    }
    unfollowed = list(sources)
    while unfollowed:
        for module, names in _IMPORT.findall(sources[unfollowed.pop()]):
            for name in (module, *(f"{module}.{word}" for word in re.findall(r"\w+", names))):
                if name in everything and name not in sources:
                    sources[name] = everything[name].read_text("utf-8")
                    unfollowed.append(name)
    return sources


def _fingerprint() -> str:
    settings = [os.environ.get(f"NUMBA_{name}") for name in _NUMBA_SETTINGS]
    named_processor = None not in settings[:2]
    target = (settings, None if named_processor else _this_processor())
    tools = (sys.version, sys.platform, version("numba"), version("llvmlite"))
    sources = sorted(kernel_sources().items())
    return hashlib.sha256(repr((target, tools, sources)).encode()).hexdigest()[:16]


def _this_processor() -> tuple[str, str]:
    """Computers that share a home folder each need code of their own."""
    from llvmlite import binding

    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return binding.get_host_cpu_name(), features
