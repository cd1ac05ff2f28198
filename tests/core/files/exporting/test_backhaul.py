"""Uplinks, hubs and traffic in every export."""

import json

import pytest
from defusedxml import ElementTree
from msgspec.structs import replace
from pyogrio import list_layers, raw

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.assumption_tables import assumption_facts, catalogue_tables
from accessnet_gui.core.files.exporting.cost_tables import cost_table
from accessnet_gui.core.files.exporting.encoding import encode_plan
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.model.edits import change_nodes
from tests.core.files.exporting.test_services_and_budgets import cells
from tests.core.files.exporting.test_workbook_file import column, sheets
from tests.export_samples import valley_export
from tests.hub_towns import hub_result
from tests.mixed_services import mixed_result


@pytest.fixture(scope="module")
def hubbed():
    return ExportData(hub_result())


def features(export_data, kind):
    found = json.loads(encode_plan(export_data, formats.GEOJSON))["features"]
    return [feature for feature in found if feature["properties"]["kind"] == kind]


def on(project, plan):
    plan = check_plan(project, plan.connections(), plan.equipment, plan.uplinks)
    return ExportData(Result(project, "auto", "feasible", 0, plan))


def test_backhaul_is_a_fifth_part_with_one_off_and_yearly_apart(hubbed):
    table = cost_table(hubbed)
    assert table.rows[-1][:4] == ("Backhaul", 600, 2_900, 3_500)
    assert table.total[3] == 47_100 + 3_500


def test_sites_have_their_traffic_their_uplinks_and_what_those_cost(hubbed):
    assert cells(hubbed, formats.SITES, "traffic_mbps", "uplinks_to_lease", "backhaul_cost") == [
        ("2", "2 × 1M to <i>Near</i>; 2 × 1M to Far", "2200"),
        ("1", "1 × 1M to <i>Near</i>; 1 × 1M to Far", "1300"),
        ("", "", "0"),
    ]


def test_the_workbook_lists_uplinks_and_hubs(hubbed):
    book = sheets(hubbed)
    assert column(book["Uplinks"], "Billed length (km)")[:4] == [20, 70, 80, 30]
    assert column(book["Uplinks"], "Yearly (EUR)")[:4] == [400, 1_400, 800, 300]
    assert column(book["Hubs"], "Traffic (Mbps)") == [2.5, 2.5]
    assert column(book["Hubs"], "Leased (Mbps)") == [3, 3]
    assert column(book["Bill by site"], "Hub").count("Far") == 2


def test_the_assumptions_have_hubs_contention_and_uplink_tariffs(hubbed):
    facts = {fact.label: fact.value for fact in assumption_facts(hubbed.project)}
    labels = ("Hubs", "Hubs a site", "Contention", "Sites with existing backhaul")
    assert [facts[label] for label in labels] == ["<i>Near</i> and Far", 2, 2, 1]
    tables = {table.title: table for table in catalogue_tables(hubbed.project, hubbed.plan)}
    assert tables["Uplink tariffs"].rows == [("1M", 1, None, 0, 100, 0, 0, 10)]


def test_a_project_without_backhaul_shows_none():
    words = str([sheets(valley_export()), encode_plan(valley_export(), formats.GEOJSON)]).lower()
    assert "routers" in words
    assert [word for word in ("backhaul", "uplink", "hub", "traffic") if word in words] == []


def test_geojson_draws_each_uplink_from_its_site_to_its_hub(hubbed):
    lines = [feature["geometry"]["coordinates"] for feature in features(hubbed, "uplink")]
    assert [(start[0], end[0]) for start, end in lines] == [(0, 20), (0, 70), (100, 20), (100, 70)]
    assert [hub["geometry"]["coordinates"] for hub in features(hubbed, "hub")] == [[20, 0], [70, 0]]


def test_an_imported_column_does_not_share_a_name_with_the_uplinks_own(hubbed):
    project = change_nodes(hubbed.project, sites={"S1": {"extra": {"count": "many"}}})
    west = features(on(project, hubbed.plan), "site")[0]["properties"]
    assert west["count (imported)"] == "many"


def test_a_geopackage_has_a_layer_of_each(hubbed, tmp_path):
    (path := tmp_path / "plan.gpkg").write_bytes(encode_plan(hubbed, formats.GEOPACKAGE))
    layers = dict(list_layers(path).tolist())
    assert (layers["uplinks"], layers["hubs"]) == ("LineString", "Point")
    assert raw.read(path, layer="uplinks", columns=["total"])[3][0].sum() == 3_500


def test_kml_has_a_folder_of_each(hubbed):
    degrees = {
        table: [replace(row, x=row.x / 100) for row in getattr(hubbed.project, table)]
        for table in ("sites", "terminals", "hubs")
    }
    export_data = on(hubbed.project.replace(coordinates="lonlat", **degrees), hubbed.plan)
    root = ElementTree.fromstring(encode_plan(export_data, formats.KML))
    folders = {folder.findtext("{*}name"): folder for folder in root.iterfind(".//{*}Folder")}
    assert len(folders["Uplinks"].findall(".//{*}LineString")) == 4
    assert folders["Hubs"].findtext("{*}Placemark/{*}name") == "<i>Near</i>"


def test_a_siteless_links_price_is_on_its_terminal():
    terminals = [each["properties"] for each in features(ExportData(mixed_result()), "terminal")]
    priced = {t["name"]: t["siteless_total"] for t in terminals if "siteless_total" in t}
    assert priced == {"Farm": 1_200}
