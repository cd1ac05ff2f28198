"""Builds the Linux bundle in dist/, on Debian or Ubuntu, around the Python that runs this.

The bundle needs a C library as new as the builder's, so build on the oldest system to be served.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from functools import cache, partial
from pathlib import Path

from notices import write_notices
from staging import (
    DIST,
    HERE,
    ROOT,
    VERSION,
    Runtime,
    announce,
    compile_and_try,
    empty_folder,
    install,
    pip_install,
    step,
)
from trimming import binaries, trim

_PYTHON = f"python{sysconfig.get_python_version()}"
_UNUSED_MODULES = (
    "__pycache__ site-packages sitecustomize.py config-* test idlelib tkinter turtle* ensurepip "
    "lib2to3 pydoc_data venv _test* _xx* xx* _tkinter* readline* _curses* _dbm* _gdbm* _crypt* nis*"
)
# The C runtime, and what must match the desktop's own drivers, fonts and settings.
_ON_EVERY_DESKTOP = re.compile(
    r"ld-linux|lib(c|m|dl|rt|pthread|util|resolv|gcc_s|stdc\+\+|z|GL|EGL|X11|X11-xcb|xcb|fontconfig"
    r"|freetype|dbus-1|glib-2.0|gthread-2.0|wayland-\w+|gssapi_krb5)\.so"
)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    build = empty_folder("linux")
    bundle = build / f"AccessNet-{VERSION}"
    python = bundle / "runtime"
    standard_library = python / "lib" / _PYTHON
    runtime = Runtime(standard_library / "site-packages", [python / "bin" / "python"])

    _copy_python(python)
    pip_install(build / "tools", "patchelf")
    patchelf = next((build / "tools").rglob("bin/patchelf"))
    install(runtime)
    step("Trimming")
    trim(runtime.site_packages, partial(_needs, patchelf))
    system_libraries = _bring_system_libraries(python, patchelf)
    others = {"Python": standard_library / "LICENSE.txt"} | _debian_notices(system_libraries)
    write_notices(bundle / "NOTICES.txt", runtime.site_packages, others)
    compile_and_try(runtime, standard_library)
    for name in ("accessnet", "add-to-desktop"):
        Path(shutil.copy(HERE / "launchers" / name, bundle)).chmod(0o755)
    shutil.copy(ROOT / "resources" / "icons" / "accessnet.svg", bundle)

    step("Packing the bundle")
    DIST.mkdir(exist_ok=True)
    packed = DIST / f"{bundle.name}-linux-x86_64.tar.xz"
    options = ("--use-compress-program=xz --threads=0", "--owner=0", "--group=0", "--numeric-owner")
    _output("tar", "--create", *options, "--file", packed, "--directory", build, bundle.name)
    announce(packed)


def _copy_python(folder: Path) -> None:
    step("Copying Python")
    unused = shutil.ignore_patterns(*_UNUSED_MODULES.split())
    shutil.copytree(sysconfig.get_path("stdlib"), folder / "lib" / _PYTHON, ignore=unused)
    (folder / "bin").mkdir()
    shutil.copy(Path(sys.executable).resolve(), folder / "bin" / "python")
    # With this file Python ignores PYTHONHOME and PYTHONPATH, and where it was built.
    paths = [f"../lib/{_PYTHON}/{part}" for part in ("", "lib-dynload", "site-packages")]
    (folder / "bin" / "python._pth").write_text("\n".join([*paths, "import site\n"]), "ascii")


@cache
def _needs(patchelf: Path, binary: Path) -> list[str]:
    return _output(patchelf, "--print-needed", binary).split()


def _bring_system_libraries(python: Path, patchelf: Path) -> list[Path]:
    """Copy those that a desktop may lack, and point each binary to them. Returns the originals.

    LD_LIBRARY_PATH would do as much, but the browser that a link opens would inherit it.
    """
    folder, originals = python / "lib", dict[str, Path]()
    unfollowed = [python / "bin" / "python", *binaries(python)]
    in_wheels = {binary.name for binary in unfollowed}
    while unfollowed:
        binary = unfollowed.pop()
        wanted = [
            n
            for n in _needs(patchelf, binary)
            if n not in in_wheels and not _ON_EVERY_DESKTOP.match(n)
        ]
        if not wanted:
            continue
        found = dict(re.findall(r"(\S+) => (/.+) \(0x", _output("ldd", binary)))
        for name in set(wanted) - originals.keys():
            if name not in found:
                sys.exit(f"{binary.name} needs {name}. Install it here, so that it can be copied.")
            originals[name] = Path(found[name])
            unfollowed.append(Path(shutil.copy(found[name], folder / name)))
        old = _output(patchelf, "--print-rpath", binary).strip().split(":")
        paths = [
            *(p for p in old if p.startswith("$ORIGIN")),
            f"$ORIGIN/{os.path.relpath(folder, binary.parent)}",
        ]
        _output(patchelf, "--force-rpath", "--set-rpath", ":".join(paths), binary)
    return [path for name, path in originals.items() if not name.startswith("libpython")]


def _debian_notices(libraries: list[Path]) -> dict[str, Path]:
    owners = _output("dpkg-query", "--search", *(f"*/{path.resolve().name}" for path in libraries))
    packages = sorted({line.partition(":")[0] for line in owners.splitlines()})
    return {package: Path("/usr/share/doc", package, "copyright") for package in packages}


def _output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


if __name__ == "__main__":
    main()
