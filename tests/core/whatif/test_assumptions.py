import msgspec
import pytest
from msgspec.structs import replace

from accessnet_gui.core.model.edits import add_site, change_nodes, remove_nodes, set_quotes
from accessnet_gui.core.model.rows import Band, Installed, Link, Quote
from accessnet_gui.core.whatif.assumptions import Change, differing_assumptions
from tests.port_and_peak import port_and_peak

TOWNS = set_quotes(port_and_peak(), [Quote(terminal="T1", site="S2", per_year=900)])
OTHER_VALUES = {
    "links": {"mbps": 3, "tariff": (), "port": "10M", "max_km": 60}
    | {"alternatives": ("10M",), "siteless": True, "route": "road"},
    "uplinks": {"route": "road", "mbps": 3, "tariff": (), "max_km": 60},
    "hubs": {"x": 3, "y": 3},
    "cards": {"port": "10M", "ports": 3, "mbps": 3, "cost": 3, "per_year": 3},
    "routers": {"slots": 3, "mbps": 300, "cost": 3, "per_year": 3, "cards": ("16x2M",)},
    "sites": {
        **dict.fromkeys(("x", "y", "opening_cost", "per_year", "max_routers", "max_mbps"), 3),
        "status": "required",
        "zone": "Coast",
        "uplink_mbps": 3,
        "installed": Installed(routers={"A": 1}),
    },
    "terminals": {"x": 3, "y": 3, "link": "10M", "pinned_site": "S1"}
    | {"backup_link": "2M", "weight": 3, "essential": True},
    "quotes": {"install": 3, "per_year": 3, "available": False},
}
NOT_ASSUMPTIONS = {"id", "name", "extra", "terminal", "site"}


def with_first_row(table, project=TOWNS, **fields):
    first, *rest = getattr(project, table)
    return project.replace(**{table: [replace(first, **fields), *rest]})


def test_names_are_no_assumption():
    renamed = change_nodes(TOWNS.replace(name="Other"), sites={"S1": {"name": "Ouest"}})
    assert differing_assumptions(TOWNS, renamed) == []


def test_settings_are_given_with_their_units():
    assert differing_assumptions(TOWNS, TOWNS.replace(horizon_years=5, discount_rate=0.08)) == [
        Change("Horizon", "1 year", "5 years"),
        Change("Discount rate", "0 %", "8 %"),
    ]


def test_a_budget_and_a_cap_are_named():
    assert differing_assumptions(TOWNS, TOWNS.replace(budget=90_000, max_open_sites=2)) == [
        Change("Budget", "no limit", "90,000 EUR"),
        Change("Cap on open sites", "no limit", "2"),
    ]


def test_backhaul_is_named():
    after = TOWNS.replace(contention=20, hubs_per_site=2, hubs=TOWNS.hubs[1:], uplinks=())
    assert differing_assumptions(TOWNS, after) == [
        Change("Contention", "1:1", "20:1"),
        Change("Hubs a site", "1", "2"),
        Change("Uplink types removed (1)", "4M", "–"),
        Change("Hubs removed (1)", "Port", "–"),
    ]


def test_quotes_for_one_pair_are_told_apart_by_their_link_type():
    before = TOWNS.replace(links=[*TOWNS.links, Link(id="Sky", mbps=2, tariff=(), siteless=True)])
    typed = Quote(terminal="T1", site="S2", link="10M"), Quote(terminal="T1", link="Sky")
    assert differing_assumptions(before, before.replace(quotes=before.quotes + typed)) == [
        Change("Quotes added (2)", "–", "T1 to East by 10M and T1 by Sky")
    ]


def test_a_tariff_is_spelt_out():
    dearer = with_first_row("links", tariff=(Band(from_km=0, install=1_000, per_km_year=275.5),))
    now = "1,000 EUR once + 275.5 EUR a km a year"
    assert differing_assumptions(TOWNS, dearer) == [
        Change("Tariff of link type 2M", "275 EUR a km a year", now)
    ]


def test_rows_added_and_removed_are_named():
    changed = remove_nodes(add_site(TOWNS, 70, 0), terminals=["T1"])
    assert differing_assumptions(TOWNS, changed) == [
        Change("Sites added (1)", "–", "S4"),
        Change("Terminals removed (1)", "T1", "–"),
        Change("Quotes removed (1)", "T1 to East", "–"),
    ]


def test_one_change_to_many_rows_takes_one_line(occitanie):
    limited = occitanie.replace(sites=[replace(site, max_routers=1) for site in occitanie.sites])
    assert differing_assumptions(occitanie, limited) == [
        Change(f"Router limit of {len(occitanie.sites)} sites", "no limit", "1")
    ]


@pytest.mark.parametrize("table", OTHER_VALUES)
def test_every_field_that_a_plan_depends_on_is_noticed(table):
    fields = {field.name for field in msgspec.structs.fields(getattr(TOWNS, table)[0])}
    for field in fields - NOT_ASSUMPTIONS - ({"link"} if table == "quotes" else set()):
        before = TOWNS.replace(quotes=()) if field == "siteless" else TOWNS
        changed = with_first_row(table, before, **{field: OTHER_VALUES[table][field]})
        (change,) = differing_assumptions(before, changed)
        assert change.before != change.after
