"""Leaving out what AccessNet never loads. `inside/trial.py` then shows that it still works."""

import shutil
from collections.abc import Callable, Iterable
from fnmatch import fnmatch
from pathlib import Path

_UNUSED = {
    "": "bin include share",
    "numpy": "_core/include _pyinstaller",
    "numba": "pycc",
    "pyqtgraph": "examples opengl jupyter",
    "scipy": "cluster datasets differentiate fftpack io misc odr signal",
    "sklearn": "compose cross_decomposition datasets ensemble experimental feature_extraction "
    "feature_selection frozen gaussian_process impute inspection mixture neural_network "
    "semi_supervised",
}
_FOR_DEVELOPERS = {".pyi", ".pyx", ".pxd", ".pxi", ".tp", ".c", ".cpp", ".h", ".hpp", ".lib", ".a"}
# pyqtgraph imports the last three.
_QT_MODULES = "QtCore QtGui QtWidgets QtNetwork QtSvg QtOpenGL QtOpenGLWidgets QtTest"
_QT_PLUGINS = {
    "platforms": "qwindows qxcb qwayland qoffscreen",
    "iconengines": "qsvgicon",
    "imageformats": "qsvg qjpeg qwebp",
    "platforminputcontexts": "compose ibus",
    "platformthemes": "qxdgdesktopportal",
    "styles": "windows",
    "tls": "schannel openssl",
    "wayland-decoration-client": "adwaita bradient",
    "wayland-shell-integration": "xdg-shell",
}

Needs = Callable[[Path], Iterable[str]]
"""The names of the libraries that a binary is linked to."""


def trim(site_packages: Path, needs: Needs) -> None:
    for package, parts in _UNUSED.items():
        remove(site_packages / package / part for part in parts.split())
    # Our kernels start no threads, and these pools are linked to libraries that nothing brings.
    for pool in ("tbbpool", "omppool"):
        remove(site_packages.glob(f"numba/np/ufunc/{pool}.*"))
    remove(site_packages.rglob("tests"))
    remove(path for path in site_packages.rglob("*") if path.suffix in _FOR_DEVELOPERS)
    _trim_qt(site_packages / "PySide6", needs)


def remove(paths: Iterable[Path]) -> None:
    for path in list(paths):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def binaries(folder: Path) -> list[Path]:
    patterns = ("*.so", "*.so.[0-9]*", "*.dll", "*.pyd", "*.exe")
    files = (path for path in folder.rglob("*") if path.is_file())
    return [path for path in files if any(fnmatch(path.name, kind) for kind in patterns)]


def _trim_qt(pyside: Path, needs: Needs) -> None:
    """Keep the modules and plugins in use, what they are linked to, and PySide's own Python."""
    by_name = {path.name.lower(): path for path in binaries(pyside)}
    unfollowed = [path for path in by_name.values() if _is_used(path)]
    kept = {*pyside.glob("*.py"), *(pyside / "support").rglob("*.py")}
    while unfollowed:
        if (binary := unfollowed.pop()) not in kept:
            kept.add(binary)
            unfollowed += filter(None, (by_name.get(name.lower()) for name in needs(binary)))
    folders = {folder for path in kept for folder in path.parents}
    remove(path for path in pyside.rglob("*") if path not in kept and path not in folders)


def _is_used(binary: Path) -> bool:
    if binary.parent.parent.name == "plugins":
        return any(word in binary.name for word in _QT_PLUGINS.get(binary.parent.name, "").split())
    return binary.name.partition(".")[0] in _QT_MODULES.split()
