"""What both packages hold: a Python with AccessNet installed, trimmed, compiled and tried."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import distributions
from pathlib import Path

from archiving import archive_modules

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
DIST = ROOT / "dist"
CONSTRAINTS = HERE / "constraints.txt"
VERSION = (ROOT / "accessnet_gui" / "__init__.py").read_text("utf-8").split('"')[-2]


@dataclass(frozen=True)
class Runtime:
    """The Python that goes into a package."""

    site_packages: Path
    command: Sequence[str | Path]

    def run(self, *arguments: str | Path) -> None:
        """With none of the builder's own settings or compiled code within reach."""
        ours = ("PYTHON", "NUMBA_", "ACCESSNET_", "QT_")
        kept = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        subprocess.run([*self.command, "-I", *arguments], env=kept, check=True)


def step(text: str) -> None:
    print(f"== {text}", flush=True)


def empty_folder(name: str) -> Path:
    folder = ROOT / "build" / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def pip_install(target: Path, *arguments: str | Path) -> None:
    options = (
        "--only-binary=:all:",
        "--no-compile",
        "--no-warn-conflicts",
        "--root-user-action=ignore",
    )
    _pip("install", *options, "--constraint", CONSTRAINTS, "--target", target, *arguments)


def install(runtime: Runtime, *platform_options: str) -> None:
    step("Installing AccessNet and its libraries")
    with tempfile.TemporaryDirectory() as wheels:
        _pip("wheel", "--no-deps", "--wheel-dir", wheels, ROOT)
        pip_install(runtime.site_packages, *platform_options, *Path(wheels).glob("*.whl"))
    # pip records where the wheel lay, which is no business of the package's users.
    for record in runtime.site_packages.glob("*.dist-info/direct_url.json"):
        record.unlink()
    shutil.copy(HERE / "sitecustomize.py", runtime.site_packages)
    installed = {_plain(found.name) for found in distributions(path=[str(runtime.site_packages)])}
    if loose := installed - pinned_names() - {"accessnet"}:
        sys.exit(f"Pin these in {CONSTRAINTS.name}: {', '.join(sorted(loose))}")


def pinned_names() -> set[str]:
    pins = re.findall(r"^([\w.-]+)==", CONSTRAINTS.read_text("utf-8"), re.MULTILINE)
    return set(map(_plain, pins))


def compile_and_try(runtime: Runtime, *python_folders: Path) -> None:
    step("Compiling the Python modules")
    # Installing changes the files' times, and the folder may be read-only by then.
    unchecked = ("--invalidation-mode", "unchecked-hash")
    for folder in python_folders:
        runtime.run("-m", "compileall", "-qq", "-f", *unchecked, "-s", folder, folder)
    archive_modules(runtime.site_packages)
    step("Compiling the solvers")
    runtime.run("-B", HERE / "inside" / "compile_solvers.py")
    step("Trying the package")
    runtime.run("-B", HERE / "inside" / "trial.py")


def announce(package: Path) -> None:
    step(f"Built {package}: {package.stat().st_size / 1e6:.0f} MB")


def _pip(*arguments: str | Path) -> None:
    quiet = ("--quiet", "--disable-pip-version-check")
    subprocess.run([sys.executable, "-m", "pip", *quiet, *arguments], check=True)


def _plain(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()
