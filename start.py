"""Set AccessNet up in .venv, then run it.

python3 start.py                  opens the window
python3 start.py solve FILE ...   passes its arguments to the accessnet command
python3 start.py test             runs the linters and the tests
python3 start.py lint             runs only the linters
"""

import ctypes
import os
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"

# What Qt loads on Linux, and Debian's package for each.
QT_LIBRARIES = {
    "libdbus-1.so.3": "libdbus-1-3",
    "libEGL.so.1": "libegl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
TEST_TOOLS = {
    "/usr/bin/Xvfb": "xvfb",
    "/usr/bin/pdftotext": "poppler-utils",
    "/usr/share/i18n/locales/fr_FR": "locales",
}


def program(name: str) -> Path:
    return VENV / (f"Scripts/{name}.exe" if sys.platform == "win32" else f"bin/{name}")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def succeeds(*command: str | Path) -> bool:
    # Standard output is kept for the results of the accessnet command.
    return subprocess.call(command, cwd=ROOT, stdout=sys.stderr) == 0


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_system_packages(testing: bool) -> None:
    """Install what Qt lacks if that needs no password, or else print the command."""
    missing = {
        f"{library}()(64bit)": package
        for library, package in QT_LIBRARIES.items()
        if not loads(library)
    }
    if not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        missing["font(dejavusans)"] = "fonts-dejavu-core"
    for path, package in TEST_TOOLS.items():
        if testing and not Path(path).exists():
            missing[path] = package
    if not missing:
        return
    if shutil.which("apt-get"):
        install = "DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends"
        script = f"apt-get update; {install} {shlex.join(missing.values())}"
    elif rpm_tool := shutil.which("dnf") or shutil.which("zypper"):
        script = shlex.join([rpm_tool, "install", "-y", *missing])
    else:
        say(f"Install your system's equivalents of: {' '.join(missing.values())}")
        return
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if (sudo and not shutil.which("sudo")) or not succeeds(*sudo, "sh", "-c", script):
        say(f'The window needs some system packages. Install them with:\n  sudo sh -c "{script}"')


def install_accessnet(testing: bool) -> bool:
    """Make .venv and install the package there, unless that is done. Say whether it was not."""
    record = VENV / ("installed-for-tests" if testing else "installed")
    wanted = f"{ROOT}\n".encode() + (ROOT / "pyproject.toml").read_bytes()
    python = program("python")
    if record.exists() and record.read_bytes() == wanted and python.exists():
        return False
    say("Installing AccessNet in .venv. This takes a minute or two, once.")
    has_pip = python.exists() and program("pip").exists()
    if not has_pip and not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit("Could not make .venv. On Debian or Ubuntu: sudo apt-get install python3-venv")
    # The tests import a small part of what is installed, so compiling it all is wasted on them.
    package = ["--no-compile", "--editable", ".[test]"] if testing else ["--editable", "."]
    # A library's newest release may have no wheel for this computer, as on an Intel Mac.
    options = ["-q", "--disable-pip-version-check", "--prefer-binary"]
    if not succeeds(python, "-m", "pip", "install", *options, *package):
        sys.exit("Could not install AccessNet. Check the connection to PyPI, and try again.")
    record.write_bytes(wanted)
    return True


def run_linters() -> dict[str, bool]:
    checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
    return {" ".join(check): succeeds(program(check[0]), *check[1:]) for check in checks}


def sum_up(passed: dict[str, bool]) -> int:
    failed = [name for name, sound in passed.items() if not sound]
    say(f"Failed: {', '.join(failed)}." if failed else "All checks passed.")
    return 1 if failed else 0


def run_checks(pytest_arguments: list[str]) -> int:
    # Many tests start a Python of their own, which would compile scipy's source again each time.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # The solvers compile once, beside the linters, rather than in each of pytest's workers.
    python = str(program("python"))
    load_solvers = [
        python,
        "-c",
        "import accessnet_gui.core.solvers.loading as w; w.load_solvers()",
    ]
    with subprocess.Popen(load_solvers, cwd=ROOT) as compiling:
        passed = run_linters()
    passed["compiling the solvers"] = compiling.returncode == 0
    pytest = [python, "-m", "pytest", "-n", "2", *pytest_arguments]
    passed["pytest"] = subprocess.call(pytest, cwd=ROOT) == 0
    return sum_up(passed)


def run_accessnet(arguments: list[str]) -> int:
    command = [str(program("accessnet")), *arguments]
    if sys.platform != "win32":
        os.execv(command[0], command)
    # Windows cannot replace a process. Ctrl-C is the child's: it prints the best plan so far.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036
        sys.exit("AccessNet needs Python 3.11 or later.")
    if arguments == ["lint"]:
        install_accessnet(testing=True)
        return sum_up(run_linters())
    testing = arguments[:1] == ["test"]
    first_run = install_accessnet(testing)
    if sys.platform == "linux" and (first_run or testing or not arguments):
        install_system_packages(testing)
    return run_checks(arguments[1:]) if testing else run_accessnet(arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
