"""Backups, services and unserved terminals in GIS files."""

import pytest
from defusedxml import ElementTree
from msgspec.structs import replace
from pyogrio import raw

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.encoding import encode_plan
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.kml_file import encode_kml
from tests.views.map.plans import mixed_plan


@pytest.fixture
def export_data():
    plan = mixed_plan()
    degrees = {
        table: [replace(row, x=row.x / 200, y=row.y / 200) for row in getattr(plan.project, table)]
        for table in ("sites", "terminals")
    }
    project = plan.project.replace(coordinates="lonlat", **degrees)
    plan = check_plan(project, plan.connections(), plan.equipment)
    return ExportData(Result(project, "auto", "feasible", 0, plan))


def test_kml_has_a_folder_for_each_kind_of_link_and_terminal_and_thin_backups(export_data):
    root = ElementTree.fromstring(encode_kml(export_data))
    folders = {
        f.findtext("{*}name"): f.findall("{*}Placemark") for f in root.iterfind(".//{*}Folder")
    }
    assert {name: [p.findtext("{*}name") for p in own] for name, own in folders.items()} == {
        "Links: 10M": ["T1 – West"],
        "Links: 2M": ["T5 – East"],
        "Links: Radio": ["T2 – West"],
        "Backup links: 2M": ["T1 – East (backup)"],
        "Terminals": ["T1", "T2", "T5"],
        "Terminals that need no site": ["T3"],
        "Unserved terminals": ["T4"],
        "Open sites": ["West", "East"],
        "Closed sites": ["North"],
    }
    widths = {f"#{s.get('id')}": s.findtext(".//{*}width") for s in root.iterfind(".//{*}Style")}
    styles = [
        folders[name][0].findtext("{*}styleUrl") for name in ("Links: 2M", "Backup links: 2M")
    ]
    assert [widths[style] for style in styles] == ["2", "1"]


@pytest.mark.parametrize("chosen", [formats.GEOJSON, formats.GEOPACKAGE])
def test_each_line_has_its_role_and_type_and_terminals_are_flagged(export_data, tmp_path, chosen):
    path = tmp_path / f"plan{chosen.suffix}"
    path.write_bytes(encode_plan(export_data, chosen))

    def read(kind, *keys):
        which = (
            {"layer": f"{kind}s"} if chosen is formats.GEOPACKAGE else {"where": f"kind='{kind}'"}
        )
        about, _, _, values = raw.read(path, **which)
        columns = dict(zip(about["fields"], values, strict=True))
        return list(zip(*(columns[key] for key in ("terminal_id", *keys)), strict=True))

    assert read("link", "role", "link", "site_name") == [
        ("T1", "main", "10M", "West"),
        ("T1", "backup", "2M", "East"),
        ("T2", "main", "Radio", "West"),
        ("T5", "main", "2M", "East"),
    ]
    assert read("terminal", "served", "service", "site_name", "backup_site_name")[2:] == [
        ("T3", "yes", "Satellite", "no site", None),
        ("T4", "no", None, "unserved", None),
        ("T5", "yes", "2M", "East", "no site"),
    ]
