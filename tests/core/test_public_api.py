import doctest
import re
from pathlib import Path

from accessnet_gui import core

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "python-api.md"


def test_the_public_names_are_frozen():
    assert set(core.__all__) == {
        *("Project", "Link", "Band", "Card", "Router", "Site", "Installed", "Terminal", "Quote"),
        *("Result", "Plan", "Cost", "FittedRouter", "Progress", "Settings", "InputError"),
        *("Hub", "Uplink"),
        *("solve", "compare", "new_project", "load_project", "save_project"),
    }


def test_the_fields_of_version_2_are_keywords_and_attributes():
    fields = {
        core.Project: {
            "budget",
            "max_open_sites",
            "hubs",
            "uplinks",
            "contention",
            "hubs_per_site",
        },
        core.Link: {"alternatives", "siteless"},
        core.Site: {"zone", "uplink_mbps"},
        core.Hub: {"id", "name", "x", "y", "extra"},
        core.Uplink: {"id", "mbps", "tariff", "max_km"},
        core.Terminal: {"backup_link", "weight", "essential"},
        core.Quote: {"link"},
    }
    for row_type, names in fields.items():
        assert names <= set(row_type.__struct_fields__)


def test_the_manual_lists_exactly_the_public_names():
    first_cells = re.findall(r"^\| (`.*?) \|", MANUAL.read_text("utf-8"), re.MULTILINE)
    assert sorted(re.findall(r"\w+", " ".join(first_cells))) == sorted(core.__all__)


def test_the_examples_in_the_manual_print_what_it_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testfile(str(MANUAL), module_relative=False, verbose=False, encoding="utf-8")
    assert outcome.attempted > 0
    assert outcome.failed == 0
