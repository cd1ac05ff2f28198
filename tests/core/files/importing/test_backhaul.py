import json

import pytest
import xlsxwriter

from accessnet_gui.core.files.importing.drafting import guess_kind
from accessnet_gui.core.files.importing.readers.source import read_file
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.rows import Hub, Uplink

HUBS = (
    "Code;Nom;Latitude;Longitude;Owner\nTLS;Toulouse;43,60;1,44;Us\nMPL;Montpellier;43,61;3,88;\n"
)
MIXED = "id,kind,lat,lon\nA,Terminal,43.6,1.4\nB,Site,43.7,1.4\nC,Hub,43.8,1.4\n"


def sites_with(header, first="100", second="1G"):
    return f"id,lat,lon,{header}\nA,43.6,1.4,{first}\nB,43.7,1.5,{second}\n"


def test_hubs_bring_example_uplinks_only_where_there_are_none(draft):
    result = draft(HUBS, "hubs")
    project = result.addition.project
    assert project.hubs[0] == Hub(id="TLS", name="Toulouse", x=1.44, y=43.6, extra={"Owner": "Us"})
    assert (len(project.hubs), len(project.uplinks), project.sites) == (2, 3, ())
    assert "example prices" in result.report.warnings[-1].text
    own = new_project().replace(uplinks=[Uplink(id="Own", mbps=1, tariff=())])
    assert draft(HUBS, "hubs", into=own).addition.project.uplinks == own.uplinks


def test_hubs_are_numbered_moved_and_renamed(draft, imported):
    point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1.4, 43.6]}}
    project = draft(json.dumps(point), "hubs", name="a.geojson").addition.project
    changes = {"into": project, "update": True}
    assert imported("id,lat,lon\nH1,43.7,1.5\n", "hubs", **changes) == (
        Hub(id="H1", x=1.5, y=43.7),
    )
    assert imported("id,name\nH1,Core\n", "hubs", **changes)[0].name == "Core"


@pytest.mark.parametrize(("kind", "wanted"), [("terminals", "A"), ("sites", "B"), ("hubs", "C")])
def test_a_mixed_table_gives_each_kind_its_own_rows(imported, kind, wanted):
    assert [node.id for node in imported(MIXED, kind)] == [wanted]


def test_hubs_are_sites_in_a_table_that_has_no_other(imported):
    assert [site.id for site in imported(MIXED.replace("Site", "Hub"), "sites")] == ["B", "C"]


def test_sheets_of_sites_and_of_hubs_are_told_apart(imported, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "network.xlsx") as book:
        for title in ("Hubs", "Sites"):
            sheet = book.add_worksheet(title)
            sheet.write_row(0, 0, ["id", "lat", "lon"])
            sheet.write_row(1, 0, [title.lower(), 43.6, 1.4])
    for kind in ("hubs", "sites"):
        assert imported(tmp_path / "network.xlsx", kind)[0].id == kind


def test_a_file_named_for_hubs_is_guessed_to_hold_them(tmp_path):
    (path := tmp_path / "core hubs.csv").write_text(HUBS)
    assert guess_kind(read_file(path), path.name, new_project()) == "hubs"


@pytest.mark.parametrize("header", ["uplink_mbps", "Existing backhaul", "Existing backhaul (Mbps)"])
def test_existing_backhaul_is_read_as_a_rate_and_said_to_be_a_limit(draft, header):
    result = draft(sites_with(header), "sites")
    assert [site.uplink_mbps for site in result.addition.project.sites] == [100, 1000]
    assert any("limits a site's traffic" in warning.text for warning in result.report.warnings)


def test_the_headers_unit_counts(imported):
    sites = imported(sites_with("Existing backhaul (Gbps)", "2.5", ""), "sites")
    assert [site.uplink_mbps for site in sites] == [2500, None]


@pytest.mark.parametrize(
    "cells",
    [
        ("Existing backhaul", "Fibre", "Microwave"),
        ("Existing backhaul", "1", "0"),
        ("Existing backhaul (km)", "12", "30"),
        ("Existing backhaul (EUR)", "1200", "3000"),
        ("Uplink Mbps,Downlink Mbps", "50,300", "20,100"),
        ("Backhaul",),
    ],
)
def test_a_doubtful_column_sets_no_limit(draft, cells):
    result = draft(sites_with(*cells), "sites")
    assert "uplink_mbps" not in result.report.columns


def test_a_doubtful_column_is_offered(draft, imported):
    text = sites_with("Backhaul capacity")
    [answers] = [note.answers for note in draft(text, "sites").report.notes if note.answers]
    [choices] = answers.values()
    assert [site.uplink_mbps for site in imported(text, "sites", **choices)] == [100, 1000]
