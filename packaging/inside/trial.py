"""Run by a package's own Python: use every library that trimming could have broken."""

import io
import os
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from numba.core import event

from accessnet_gui.cli.main import main
from accessnet_gui.core.files.exporting.formats import SUFFIXES
from accessnet_gui.core.system.folders import HOME_VARIABLE
from accessnet_gui.core.system.resources import resource_path

LAMBERT_93 = "name;x;y\nToulouse;574300;6279600\nAlbi;631600;6314700\n"
OPENSTREETMAP = """<osm version="0.6">
<node id="1" lat="43.6" lon="1.44"><tag k="amenity" v="school"/><tag k="name" v="A"/></node>
</osm>"""


def accessnet(*arguments: str | Path) -> None:
    with redirect_stdout(io.StringIO()) as said, redirect_stderr(said):
        status = main(list(map(str, arguments)))
    if status:
        sys.exit(f"accessnet {' '.join(map(str, arguments))} failed:\n{said.getvalue()}")


def try_commands(folder: Path) -> None:
    region = resource_path("examples", "occitanie-200.accessnet")
    accessnet("compare", region, "--time-limit", "1")
    accessnet("sweep", region, "--vary", "horizon_years=1,2")
    for suffix in SUFFIXES:
        accessnet("export", region, "--output", folder / f"plan.{suffix.lstrip('.')}")
    (folder / "towns.csv").write_text(LAMBERT_93, "utf-8")
    (folder / "schools.osm").write_text(OPENSTREETMAP, "utf-8")
    for name, *flags in (
        ("towns.csv", "--crs", "EPSG:2154"),
        ("plan.xlsx", "--sheet", "Sites"),
        ("plan.gpkg", "--sheet", "terminals"),
        ("schools.osm",),
    ):
        into = ("--into", folder / f"{name}.accessnet")
        accessnet("import", folder / name, "--as", "terminals", *into, *flags)


def try_window() -> None:
    from PySide6.QtGui import QImageReader

    from accessnet_gui.app import prepared_window

    readable = {bytes(kind.data()) for kind in QImageReader.supportedImageFormats()}
    if missing := {b"svg", b"png", b"jpeg"} - readable:
        sys.exit(f"Qt cannot read these pictures: {missing}")
    with prepared_window() as window:
        window.opening.open_example(resource_path("examples", "occitanie-200.accessnet"))
        if window.document.current_plan is None or window.grab().isNull():
            sys.exit("The window does not show the example's plan.")


if __name__ == "__main__":
    from PySide6.QtWidgets import QApplication

    offscreen = [] if sys.platform == "win32" else ["-platform", "offscreen"]
    application = QApplication(["accessnet", *offscreen])
    with tempfile.TemporaryDirectory("José", ignore_cleanup_errors=True) as scratch:
        os.environ[HOME_VARIABLE] = os.environ["ACCESSNET_KERNELS"] = scratch
        with event.install_recorder("numba:compile") as compiles:
            try_commands(Path(scratch))
            try_window()
        if compiles.buffer or Path(scratch, "kernels").exists():
            sys.exit("The package compiled solvers that it should have brought with it.")
