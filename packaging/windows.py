"""Builds the Windows installer in dist/, on Windows, or on Linux through Wine. It needs NSIS."""

import argparse
import hashlib
import io
import os
import shlex
import shutil
import subprocess
import sys
import urllib.request
import zipfile
from pathlib import Path

from notices import write_notices
from staging import (
    DIST,
    HERE,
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

PYTHON = "https://www.python.org/ftp/python/3.13.9/python-3.13.9-embed-amd64.zip"
PYTHON_SHA256 = "91d828c2da3a029b41699e918674a0cb379c02cf20dab9c501306885f837402a"
RUNTIME = "accessnet-runtime"
_WHEELS = ("--platform", "win_amd64", "--python-version", "3.13")
_VISUAL_CPP = ("msvcp1", "vcruntime1", "vcomp1", "concrt1")
_COMMAND = "import sys\nfrom accessnet_gui.cli.main import main\nsys.exit(main())\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--python",
        type=Path,
        metavar="ZIP",
        help="an embeddable Python 3.13 in place of python.org's, for a test build",
    )
    parser.add_argument(
        "--runner",
        default="" if sys.platform == "win32" else "wine",
        help="the command that runs a Windows program here (default: %(default)r)",
    )
    options = parser.parse_args()
    makensis = _find_nsis()
    build = empty_folder("windows")
    package, tools = build / "AccessNet", build / "tools"
    python = package / RUNTIME
    site_packages = python / "Lib" / "site-packages"
    runtime = Runtime(site_packages, [*shlex.split(options.runner), python / "python.exe"])

    _unpack_python(options.python, python)
    pip_install(tools, "distlib", "pefile")
    sys.path.insert(0, str(tools))
    install(runtime, *_WHEELS)
    launcher_notice = next(tools.glob("distlib-*.dist-info/**/LICENSE*"))
    others = {"Python": python / "LICENSE.txt", "distlib's launcher": launcher_notice}
    write_notices(package / "NOTICES.txt", site_packages, others)
    step("Trimming")
    trim(site_packages, _needs)
    _provide_visual_cpp(python)
    compile_and_try(runtime, site_packages)
    runtime.run("-B", HERE / "inside" / "draw_icon.py", python / "accessnet.ico")
    shutil.copy(HERE / "inside" / "user_path.py", python)
    _write_command(package / "accessnet.exe", tools / "distlib" / "t64.exe")

    step("Packing the installer")
    DIST.mkdir(exist_ok=True)
    installer = DIST / f"AccessNet-{VERSION}{'-test' if options.python else ''}-setup.exe"
    size = sum(path.stat().st_size for path in package.rglob("*")) // 1024
    values = {"VERSION": VERSION, "PACKAGE": package, "OUTPUT": installer, "KILOBYTES": size}
    # NSIS for Windows makes only 32-bit installers, and Wine may run only 64-bit ones.
    values["TARGET"] = "x86-unicode" if sys.platform == "win32" else "amd64-unicode"
    definitions = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run([makensis, "-V2", "-WX", *definitions, HERE / "installer.nsi"], check=True)
    announce(installer)


def _find_nsis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if found := shutil.which("makensis") or shutil.which("makensis", path=usual):
        return found
    sys.exit("Install NSIS 3 first: from nsis.sourceforge.io, or Debian's package nsis.")


def _unpack_python(given: Path | None, folder: Path) -> None:
    step("Fetching Python")
    if given:
        archive = given.read_bytes()
    else:
        try:
            with urllib.request.urlopen(PYTHON, timeout=120) as response:
                archive = response.read()
        except OSError as error:
            sys.exit(f"{PYTHON} could not be fetched: {error}")
        if hashlib.sha256(archive).hexdigest() != PYTHON_SHA256:
            sys.exit(f"{PYTHON} does not have the expected checksum.")
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    paths = "python313.zip\n.\nLib\\site-packages\nimport site\n"
    (folder / "python313._pth").write_text(paths, "ascii")


def _needs(binary: Path) -> list[str]:
    import pefile

    with pefile.PE(binary, fast_load=True) as image:
        imports = pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]
        image.parse_data_directories([imports], import_dllnames_only=True)
        return [entry.dll.decode() for entry in getattr(image, "DIRECTORY_ENTRY_IMPORT", [])]


def _provide_visual_cpp(python: Path) -> None:
    """Some libraries count on a runtime that a fresh Windows lacks. Shiboken brings it."""
    needed = {name.lower() for binary in binaries(python) for name in _needs(binary)}
    brought = {binary.name.lower(): binary for binary in binaries(python)}
    newest = {path.name.lower(): path for path in python.glob("**/shiboken6/*.dll")}
    for name in sorted(name for name in needed if name.startswith(_VISUAL_CPP)):
        if name in newest:
            shutil.copy(newest[name], python)
        elif name not in brought:
            sys.exit(f"The package needs {name}, which none of its libraries brings.")


def _write_command(path: Path, launcher: Path) -> None:
    """As pip makes a command: a launcher, the Python to run, and a zipped script."""
    with zipfile.ZipFile(script := io.BytesIO(), "w") as archive:
        archive.writestr("__main__.py", _COMMAND)
    python = f"#!<launcher_dir>\\{RUNTIME}\\python.exe -I\r\n".encode()
    path.write_bytes(launcher.read_bytes() + python + script.getvalue())


if __name__ == "__main__":
    main()
