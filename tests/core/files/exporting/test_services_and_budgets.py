import csv
import io

import pytest
from msgspec.structs import replace

from accessnet_gui.core.costing.services import service_totals
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.encoding import encode_plan
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.core.solvers.solve import solve
from benchmarks.instances import instance
from tests.core.files.exporting.test_workbook_file import column, sheets
from tests.export_samples import valley_export
from tests.mixed_services import NOBODY, USUAL, mixed_result, mixed_services


def records(export_data, chosen):
    return list(csv.DictReader(io.StringIO(encode_plan(export_data, chosen).decode("utf-8-sig"))))


def cells(export_data, chosen, *keys):
    return [tuple(record[key] for key in keys) for record in records(export_data, chosen)]


@pytest.fixture(scope="module")
def mixed():
    return ExportData(mixed_result(weight_bound=95), (mixed_result(USUAL, "sp"),))


def test_links_name_their_role_their_service_and_the_unserved(mixed):
    keys = ("name", "served", "role", "link", "asked_for", "site_name", "total", "weight")
    assert cells(mixed, formats.LINKS, *keys) == [
        ("Clinic", "yes", "main", "2M", "2M", "West", "275", "50"),
        ("Clinic", "yes", "backup", "2M", "2M", "East", "27225", "50"),
        ("School", "yes", "main", "Radio", "2M", "West", "700", "30"),
        ("Farm", "yes", "main", "Satellite", "2M", "no site", "1200", "12"),
        ("Lighthouse", "no", "", "", "2M", "unserved", "", "8"),
    ]


def test_sites_count_backups_apart_and_end_with_the_siteless_links(mixed):
    assert cells(mixed, formats.SITES, "name", "terminals", "backups", "total") == [
        ("West", "2", "0", "23975"),
        ("East", "0", "1", "50225"),
        ("no site", "1", "0", "1200"),
    ]


def test_a_project_without_the_rules_has_none_of_their_columns():
    tables = (formats.LINKS, formats.SITES, formats.BILL)
    keys = {key for table in tables for key in records(valley_export(), table)[0]}
    assert not keys & {"served", "role", "asked_for", "backups", "weight"}
    assert not sheets(valley_export()).keys() & {"Terminals", "Unserved"}


def test_a_quote_prices_only_its_own_link_type():
    quotes = [
        Quote(terminal="T1", site="W", link="Radio", per_year=1),
        Quote(terminal="T1", site="E", per_year=1),
        Quote(terminal="T2", site="W", per_year=1),
        Quote(terminal="T3", link="Satellite", per_year=1),
    ]
    export_data = ExportData(mixed_result(project=mixed_services(quotes=quotes)))
    priced_by = [record["priced_by"] for record in records(export_data, formats.LINKS)]
    assert priced_by == ["tariff", "quote", "tariff", "quote", ""]


def test_the_workbook_leads_with_the_weight_served(mixed):
    book = sheets(mixed)
    facts = {row[0]: row[1:] for row in book["Summary"]}
    assert book["Summary"][1][:3] == ["Weight served", 92, "of 100"]
    assert facts["Gain over standard practice"][0] == 12
    assert facts["No plan within this budget serves more than"][0] == 95
    assert "Saving over standard practice" not in facts
    assert facts["2M"][:6] == [1, 1, 50, 0, 27_500, 27_500]
    unserved = dict(zip(*book["Unserved"][:2], strict=True))
    assert (unserved["Name"], unserved["Weight"]) == ("Lighthouse", 8)


def test_the_workbook_has_each_terminal_once_with_what_it_asked_for_and_was_given(mixed):
    rows = sheets(mixed)["Terminals"]
    assert column(rows, "Link type") == ["2M"] * 4
    assert column(rows, "Service given") == ["2M", "Radio", "Satellite", ""]
    assert column(rows, "Backup site name") == ["East", "", "", ""]
    assert column(rows, "x (km)") == [1, 2, 50, 70]


def test_the_assumptions_list_the_rules():
    quote = Quote(terminal="T3", link="Satellite", per_year=1)
    project = mixed_services(max_open_sites=2, quotes=[quote])
    rows = [row[:3] for row in sheets(ExportData(mixed_result(project=project)))["Assumptions"]]
    expected = (
        ["Budget", 76_000, "EUR"],
        ["Cap on open sites", 2, ""],
        ["Named zones", 1, ""],
        ["Quotes for one link type", 1, ""],
        ["2M", "Radio, Satellite", "yes"],
        ["Satellite", "", "no"],
    )
    assert [row for row in expected if row not in rows] == []


def test_unserved_terminals_have_their_weight_even_if_all_weigh_one():
    project = mixed_services()
    project = project.replace(terminals=[replace(t, weight=1) for t in project.terminals])
    export_data = ExportData(mixed_result(NOBODY, project=project))
    assert cells(export_data, formats.LINKS, "served", "weight") == [("no", "1")] * 4


@pytest.mark.parametrize("kind", ["protected", "choices", "budget", "cap"])
@pytest.mark.parametrize("number", [1, 2, 3])
def test_every_table_adds_up_to_the_plan(kind, number):
    project = instance(f"v2/{kind}-{number}").replace(discount_rate=0.07)
    export_data = ExportData(solve(project))
    plan, book = export_data.plan, sheets(export_data)
    total, links = pytest.approx(plan.cost.total), pytest.approx(plan.cost.links)

    def summed(chosen, key):
        return sum(float(record[key] or 0) for record in records(export_data, chosen))

    assert [summed(formats.SITES, "total"), summed(formats.BILL, "total")] == [total, total]
    assert [summed(formats.LINKS, "total"), summed(formats.SITES, "links_cost")] == [links, links]
    assert summed(formats.SITES, "terminals") == plan.served.sum()
    for name in ("Sites", "Bill of materials", "Bill by site"):
        header, *rows, _, last = book[name]
        at = header.index(f"Total ({project.currency})")
        assert [sum(row[at] for row in rows), last[at]] == [total, total]
    services = service_totals(plan)
    assert sum(service.cost for service in services) == links
    assert sum(service.weight for service in services) == pytest.approx(plan.weight)
    listed = {record["terminal_id"] for record in records(export_data, formats.LINKS)}
    assert listed == project.terminal_index.keys()
