import csv
import dataclasses
import json
import threading
from io import StringIO

import pytest
from defusedxml import ElementTree
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.cancellation import ExportCancelledError
from accessnet_gui.core.files.exporting.encoding import encode_plan
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.inert_text import printable
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.lengths import Lengths
from tests.export_samples import AWKWARD_NAMES, named, valley, valley_export
from tests.views.map.plans import paths_with_a_corner, relinked


def rows(export_data, table=formats.LINKS):
    text = encode_plan(export_data, table).decode("utf-8-sig")
    return list(csv.DictReader(StringIO(text, newline="")))


def features(export_data, kind):
    layer = json.loads(encode_plan(export_data, formats.GEOJSON))
    return [feature for feature in layer["features"] if feature["properties"]["kind"] == kind]


def folders(export_data):
    root = ElementTree.fromstring(encode_plan(export_data, formats.KML))
    return {f.findtext("{*}name"): f.findall("{*}Placemark") for f in root.iterfind(".//{*}Folder")}


@pytest.mark.parametrize(
    ("table", "total"), [(formats.LINKS, 6_300), (formats.SITES, 44_300), (formats.BILL, 44_300)]
)
def test_csv_rows_add_up_with_no_total_row_among_them(table, total):
    assert sum(float(row["total"]) for row in rows(valley_export(), table)) == total


def test_csv_lists_each_terminal_with_its_site_and_imported_columns():
    listed = [(r["terminal_id"], r["site_name"], r["code"]) for r in rows(valley_export())]
    assert listed == [("007", "Albi", ""), ("T2", "Albi", "081"), ("T3", "Castres", "")]


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\tx"])
def test_csv_disarms_what_a_spreadsheet_would_calculate(name):
    (row,) = rows(named(name))
    assert row["name"] == row["note"] == f"'{name}"


@pytest.mark.parametrize("name", ["-3.5", "+12", "a=b", 'say "a,b"\nc', "東京"])
def test_csv_leaves_other_text_alone(name):
    assert rows(named(name))[0]["name"] == name


def test_imported_column_never_replaces_one_of_the_plans():
    first, *others = valley().terminals
    extra = {"site_id": "old", "Site_id (imported)": "older", "kind": "school"}
    export_data = valley_export(terminals=[replace(first, extra=extra), *others])
    properties = features(export_data, "terminal")[0]["properties"]
    assert properties["site_id"] == "S1"
    assert set(extra.values()) <= set(properties.values())


def test_geojson_has_one_line_a_link_from_terminal_to_site():
    links = features(valley_export(), "link")
    assert [link["geometry"]["type"] for link in links] == ["LineString"] * 3
    assert links[0]["geometry"]["coordinates"] == [[1.9, 43.9], [2.15, 43.93]]
    assert sum(link["properties"]["total"] for link in links) == 6_300


def test_geojson_says_which_sites_are_open():
    sites = [site["properties"] for site in features(valley_export(), "site")]
    assert {s["name"]: s["open"] for s in sites} == {"Albi": "yes", "Castres": "yes", "Rodez": "no"}


def test_geojson_link_takes_the_short_way_over_the_date_line():
    (link,) = features(named("Taveuni", longitudes=(179.5, -179.5)), "link")
    assert link["geometry"]["coordinates"] == [[180.5, 0], [179.5, 0]]


def test_planar_geojson_declares_kilometres_and_is_never_wrapped():
    export_data = named("A", longitudes=(0, 500), coordinates="planar_km")
    assert "kilometre" in str(json.loads(encode_plan(export_data, formats.GEOJSON))["crs"])
    assert features(export_data, "link")[0]["geometry"]["coordinates"] == [[500, 0], [0, 0]]


def test_kml_has_a_folder_for_each_layer():
    found = folders(valley_export())
    sizes = {name: len(placemarks) for name, placemarks in found.items()}
    assert sizes == {"Links": 3, "Terminals": 3, "Open sites": 2, "Closed sites": 1}
    line = found["Links"][0].findtext("{*}LineString/{*}coordinates")
    assert line == "1.90000000,43.90000000 2.15000000,43.93000000"


def test_kml_of_a_planar_project_is_refused():
    with pytest.raises(InputError, match="plain grid"):
        encode_plan(named("A", coordinates="planar_km"), formats.KML)


@given(st.sampled_from(AWKWARD_NAMES) | st.text(min_size=1))
def test_any_name_is_read_back_from_every_text_format(name):
    export_data = named(name)
    assert features(export_data, "site")[0]["properties"]["name"] == name
    assert folders(export_data)["Open sites"][0].findtext("{*}name") == printable(name)
    assert rows(export_data)[0]["name"] in (printable(name), f"'{printable(name)}")


def test_empty_project_gives_empty_files_that_still_open():
    assert (rows(named()), features(named(), "link"), folders(named())) == ([], [], {})


@pytest.mark.parametrize(
    "chosen", [formats.GEOPACKAGE, formats.WORKBOOK, formats.LINKS, formats.GEOJSON, formats.KML]
)
def test_stop_gives_the_file_up(chosen):
    stop = threading.Event()
    stop.set()
    with pytest.raises(ExportCancelledError):
        encode_plan(valley_export(), chosen, stop)


def test_links_are_listed_by_row_and_terminals_once_each():
    result = valley_export().result
    plan = relinked(result.plan, (0, 0, 0, 1), (0, 1, 1, 2), (2, 0, 0, 2))
    export_data = ExportData(dataclasses.replace(result, plan=plan))
    slow, fast = (link.id for link in plan.project.links[:2])
    listed = [(r["terminal_id"], r["link"], r["site_name"]) for r in rows(export_data)]
    assert listed[:3] == [("007", slow, "Albi"), ("007", fast, "Castres"), ("T3", slow, "Castres")]
    assert listed[3:] == [("T2", "", "unserved")]
    sites = [f["properties"].get("site_name") for f in features(export_data, "terminal")]
    assert sites == ["Albi", "unserved", "Castres"]


def test_a_link_follows_its_path_in_gis_files(monkeypatch):
    export_data = valley_export()
    monkeypatch.setattr(Lengths, "paths", paths_with_a_corner)
    terminal, site = export_data.project.terminals[2], export_data.project.sites[2]
    path = [[terminal.x, terminal.y], [terminal.x, site.y], [site.x, site.y]]
    assert features(export_data, "link")[2]["geometry"]["coordinates"] == path
    written = folders(export_data)["Links"][2].findtext(".//{*}coordinates").split()
    assert [[float(n) for n in point.split(",")] for point in written] == path
