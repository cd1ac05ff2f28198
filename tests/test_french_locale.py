"""On Linux, Qt makes C code follow the system's language and decimal mark."""

import os
import re
import shutil
import subprocess
import sys
from datetime import date

import pytest

from accessnet_gui.core.files.mps import write_mps
from accessnet_gui.core.files.project_file import load_project
from accessnet_gui.core.system.resources import resource_path

EXPORTS = """
import locale, sys
from PySide6.QtWidgets import QApplication
from accessnet_gui.cli.main import main

application = QApplication()
assert locale.localeconv()["decimal_point"] == ","
sys.exit(sum(main(["export", sys.argv[1], "-o", path]) for path in sys.argv[2:]))
"""


@pytest.mark.skipif(
    not (shutil.which("localedef") and shutil.which("pdftotext")), reason="needs Linux's tools"
)
def test_exports_are_the_same_as_in_english(tmp_path):
    subprocess.run(
        ["localedef", "-i", "fr_FR", "-f", "UTF-8", tmp_path / "fr_FR.UTF-8"], check=True
    )
    french = os.environ | {"LOCPATH": str(tmp_path), "LC_ALL": "fr_FR.UTF-8"}
    project = resource_path("examples", "scenario-05.accessnet")
    model, report, layers = (tmp_path / name for name in ("a.mps", "a.pdf", "a.svg"))
    before = date.today()
    command = [sys.executable, "-c", EXPORTS, project, model, report, layers]
    subprocess.run(command, env=french, check=True)

    write_mps(load_project(project), tmp_path / "english.mps")
    assert model.read_text() == (tmp_path / "english.mps").read_text()
    text = subprocess.run(["pdftotext", report, "-"], capture_output=True, text=True).stdout
    assert any(f"{day.day} {day.ctime()[4:7]}" in text for day in (before, date.today()))
    assert not re.search(r'(width|height|x|y)="\d+,\d', layers.read_text("utf-8"))
