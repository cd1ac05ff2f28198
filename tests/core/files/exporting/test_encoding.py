import csv
import json
import threading
from io import StringIO

import pytest
from defusedxml import ElementTree
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.cancellation import ExportCancelledError
from accessnet_gui.core.files.exporting.encoding import encode_plan
from accessnet_gui.core.files.exporting.inert_text import printable
from tests.export_samples import AWKWARD_NAMES, named, valley, valley_handover


def rows(handover, table=formats.LINKS):
    text = encode_plan(handover, table).decode("utf-8-sig")
    return list(csv.DictReader(StringIO(text, newline="")))


def features(handover, kind):
    layer = json.loads(encode_plan(handover, formats.GEOJSON))
    return [feature for feature in layer["features"] if feature["properties"]["kind"] == kind]


def folders(handover):
    root = ElementTree.fromstring(encode_plan(handover, formats.KML))
    return {f.findtext("{*}name"): f.findall("{*}Placemark") for f in root.iterfind(".//{*}Folder")}


@pytest.mark.parametrize(
    ("table", "total"), [(formats.LINKS, 6_300), (formats.SITES, 44_300), (formats.BILL, 44_300)]
)
def test_csv_rows_add_up_with_no_total_row_among_them(table, total):
    assert sum(float(row["total"]) for row in rows(valley_handover(), table)) == total


def test_csv_lists_each_terminal_with_its_site_and_imported_columns():
    listed = [(r["terminal_id"], r["site_name"], r["code"]) for r in rows(valley_handover())]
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
    handover = valley_handover(terminals=[replace(first, extra=extra), *others])
    properties = features(handover, "terminal")[0]["properties"]
    assert properties["site_id"] == "S1"
    assert set(extra.values()) <= set(properties.values())


def test_geojson_has_one_line_a_link_from_terminal_to_site():
    links = features(valley_handover(), "link")
    assert [link["geometry"]["type"] for link in links] == ["LineString"] * 3
    assert links[0]["geometry"]["coordinates"] == [[1.9, 43.9], [2.15, 43.93]]
    assert sum(link["properties"]["total"] for link in links) == 6_300


def test_geojson_says_which_sites_are_open():
    sites = [site["properties"] for site in features(valley_handover(), "site")]
    assert {s["name"]: s["open"] for s in sites} == {"Albi": "yes", "Castres": "yes", "Rodez": "no"}


def test_geojson_link_takes_the_short_way_over_the_date_line():
    (link,) = features(named("Taveuni", longitudes=(179.5, -179.5)), "link")
    assert link["geometry"]["coordinates"] == [[180.5, 0], [179.5, 0]]


def test_planar_geojson_declares_kilometres_and_is_never_wrapped():
    handover = named("A", longitudes=(0, 500), coordinates="planar_km")
    assert "kilometre" in str(json.loads(encode_plan(handover, formats.GEOJSON))["crs"])
    assert features(handover, "link")[0]["geometry"]["coordinates"] == [[500, 0], [0, 0]]


def test_kml_has_a_folder_for_each_layer():
    found = folders(valley_handover())
    sizes = {name: len(placemarks) for name, placemarks in found.items()}
    assert sizes == {"Links": 3, "Terminals": 3, "Open sites": 2, "Closed sites": 1}
    line = found["Links"][0].findtext("{*}LineString/{*}coordinates")
    assert line == "1.90000000,43.90000000 2.15000000,43.93000000"


def test_kml_of_a_planar_project_is_refused():
    with pytest.raises(InputError, match="plain grid"):
        encode_plan(named("A", coordinates="planar_km"), formats.KML)


@given(st.sampled_from(AWKWARD_NAMES) | st.text(min_size=1))
def test_any_name_is_read_back_from_every_text_format(name):
    handover = named(name)
    assert features(handover, "site")[0]["properties"]["name"] == name
    assert folders(handover)["Open sites"][0].findtext("{*}name") == printable(name)
    assert rows(handover)[0]["name"] in (printable(name), f"'{printable(name)}")


def test_empty_project_gives_empty_files_that_still_open():
    assert (rows(named()), features(named(), "link"), folders(named())) == ([], [], {})


@pytest.mark.parametrize(
    "chosen", [formats.GEOPACKAGE, formats.WORKBOOK, formats.LINKS, formats.GEOJSON, formats.KML]
)
def test_stop_gives_the_file_up(chosen):
    stop = threading.Event()
    stop.set()
    with pytest.raises(ExportCancelledError):
        encode_plan(valley_handover(), chosen, stop)
