"""The Linux bundle in dist/: its first plan, and what its generic machine code costs in speed."""

import json
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from accessnet_gui.core.system.resources import resource_path
from benchmarks.instances import instance_path
from benchmarks.markdown import table

_DIST = Path(__file__).parents[1] / "dist"
_RUNS = 3
# Each ends by itself, so that both kinds of code do the same work.
_SOLVES = (
    ("occitanie-1000", "--method", "auto"),
    ("france-15000", "--method", "ch"),
    ("scenario-10", "--method", "bc"),
)


def report() -> str:
    bundles = sorted(_DIST.glob("*-linux-*.tar.xz"))
    if not bundles:
        return "Run packaging/linux.py first."
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(bundles[-1]) as archive:
            archive.extractall(folder, filter="tar")
        [command] = Path(folder).glob("*/accessnet")
        bare = {"PATH": "", "HOME": str(Path(folder, "home"))}
        example = resource_path("examples", "occitanie-200.accessnet")
        started = time.perf_counter()
        subprocess.run([command, "solve", example], env=bare, check=True, capture_output=True)
        first_plan = time.perf_counter() - started
        rows = [_beside_native_code(command, name, flags) for name, *flags in _SOLVES]
    sizes = [(path.name, f"{path.stat().st_size / 1e6:.0f}") for path in sorted(_DIST.iterdir())]
    return "\n\n".join(
        (
            table(("Package", "MB"), sizes),
            f"The bundle's first solve of occitanie-200 takes {first_plan:.1f} s in all.",
            table(("Solve", "Bundle, s", "Compiled here, s", "Ratio"), rows),
        )
    )


def _beside_native_code(bundle: Path, name: str, flags: list[str]) -> tuple[str, ...]:
    solve = ("solve", str(instance_path(name)), "--json", *flags)
    commands = ([str(bundle), *solve], [sys.executable, "-m", "accessnet_gui", *solve])
    turns = [list(map(_solving_seconds, commands)) for _ in range(_RUNS)]
    generic, native = map(statistics.median, zip(*turns, strict=True))
    title = f"{name} {' '.join(flags)}"
    return title, f"{generic:.2f}", f"{native:.2f}", f"{generic / native:.2f}"


def _solving_seconds(command: list[str]) -> float:
    run = subprocess.run(command, check=True, capture_output=True)
    return json.loads(run.stdout)["seconds"]
