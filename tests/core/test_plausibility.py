import pytest
from msgspec.structs import replace

from accessnet_gui.core.costing.adoption import adopt
from accessnet_gui.core.files.catalogue_file import load_catalogue, shipped_catalogues
from accessnet_gui.core.files.project_file import load_project
from accessnet_gui.core.model.defaults import with_default_uplinks
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Band, Hub, Link, Quote
from accessnet_gui.core.plausibility import warnings_for
from accessnet_gui.core.system.resources import example_paths
from benchmarks.instances import INSTANCES
from tests.two_towns import BOTH_ENDS, plan_of, two_towns


def doubts(project):
    return [finding for finding in warnings_for(project) if "xample" not in finding.message]


def with_row(project, table, position, **fields):
    rows = list(getattr(project, table))
    rows[position] = replace(rows[position], **fields)
    return project.replace(**{table: rows})


@pytest.fixture
def ethernet(occitanie):
    """With every link type of the shipped Ethernet catalogue in use."""
    catalogue = load_catalogue(shipped_catalogues()[0])
    links = catalogue.links
    terminals = [
        replace(t, link=links[n % len(links)].id) for n, t in enumerate(occitanie.terminals)
    ]
    return occitanie.replace(
        links=links, cards=catalogue.cards, routers=catalogue.routers, terminals=terminals
    )


def test_sound_projects_raise_no_false_alarm(ethernet):
    adopted = adopt(plan_of(two_towns(), BOTH_ENDS))
    for project in (ethernet, adopted, *map(load_project, example_paths())):
        assert doubts(project) == []


def test_the_reference_instances_raise_no_false_alarm():
    paths = [path for path in INSTANCES.glob("*.xz") if "100000" not in path.name]
    assert len(paths) > 20
    for path in paths:
        assert doubts(load_project(path)) == [], path.name


@pytest.mark.parametrize(
    ("position", "advice"),
    [
        ({"x": 1.5, "y": 4.3604}, "Should its latitude be 43.604?"),
        ({"x": 43.6, "y": 1.5}, "Are its longitude and latitude swapped?"),
        ({"x": 0, "y": 0}, "Check its position."),
    ],
)
def test_a_far_off_node_is_named_with_the_likely_slip(occitanie, position, advice):
    (finding,) = doubts(with_row(occitanie, "terminals", 7, **position))
    assert finding.terminals == (occitanie.terminals[7].id,)
    assert finding.message.endswith(advice)


def test_sites_that_are_all_elsewhere_make_one_warning(occitanie):
    swapped = [replace(site, x=site.y, y=site.x) for site in occitanie.sites]
    (finding,) = doubts(occitanie.replace(sites=swapped))
    assert len(finding.sites) == len(swapped)


@pytest.mark.parametrize("factor", [0, 0.1, 10])
@pytest.mark.parametrize("table", ["cards", "routers", "links"])
def test_a_missing_price_or_a_slipped_digit_is_pinned_on_its_row(ethernet, table, factor):
    for position, row in enumerate(getattr(ethernet, table)):
        if table == "links":
            prices = ("install", "per_year", "per_km_year")
            bands = [replace(b, **{p: factor * getattr(b, p) for p in prices}) for b in row.tariff]
            slip = {"tariff": tuple(bands)}
        else:
            slip = {"cost": factor * row.cost, "per_year": factor * row.per_year}
        findings = doubts(with_row(ethernet, table, position, **slip))
        assert [getattr(finding, table) for finding in findings] == [(row.id,)]


def test_a_band_out_of_line_with_the_one_before_is_pointed_out(occitanie):
    tariff = (*occitanie.links[0].tariff, Band(from_km=300, per_km_year=2_500))
    (finding,) = doubts(with_row(occitanie, "links", 0, tariff=tariff))
    assert "At 300 km, the cost of 2M links goes from 82,500 to 750,000" in finding.message


@pytest.mark.parametrize("cost", [0, 1_500, 150_000])
def test_a_sites_odd_opening_cost_is_pointed_out(occitanie, cost):
    (finding,) = doubts(with_row(occitanie, "sites", 3, opening_cost=cost))
    assert finding.sites == (occitanie.sites[3].id,)


def test_a_wide_but_even_spread_of_costs_is_no_slip(occitanie):
    costs = {s.id: {"opening_cost": 1_000 * 1.2**n} for n, s in enumerate(occitanie.sites)}
    assert doubts(change_nodes(occitanie, sites=costs)) == []


@pytest.mark.parametrize("price", [0, 900_000])
def test_an_odd_quote_is_pointed_out(occitanie, price):
    terminals = [t.id for t in occitanie.terminals if t.link == "2M"][:8]
    site = occitanie.sites[0].id
    quotes = [Quote(terminal=t, site=site, per_year=9_000 + n) for n, t in enumerate(terminals)]
    (finding,) = doubts(with_row(occitanie.replace(quotes=quotes), "quotes", 2, per_year=price))
    assert finding.terminals == (terminals[2],)


def test_a_load_below_ports_times_rate_is_pointed_out_only_on_a_card_in_use():
    (finding,) = doubts(with_row(two_towns(), "cards", 0, mbps=16))
    assert "16 ports at 2 Mbps can bring 32 Mbps" in finding.message
    assert doubts(with_row(two_towns(), "cards", 2, mbps=16)) == []


def test_example_prices_are_named_until_each_is_changed():
    project = with_row(two_towns(), "cards", 0, cost=2_100)
    catalogue, sites = warnings_for(with_row(project, "routers", 0, id="Renamed"))
    assert (catalogue.links, catalogue.cards) == (("2M",), ())
    assert (catalogue.routers, sites.sites) == (("Renamed", "B", "C"), ("S1", "S2", "S3"))
    own = project.replace(
        links=[replace(link, tariff=(Band(from_km=0, per_km_year=300),)) for link in project.links],
        routers=[replace(router, cost=router.cost + 1) for router in project.routers],
        sites=[replace(site, opening_cost=9_000) for site in project.sites],
    )
    assert warnings_for(own) == []


def with_rival(project, **fields):
    """An alternative to 2M links, which cost 275 for each km and year."""
    rival = Link(**{"id": "Rival", "mbps": 2, "port": "2M"} | fields)
    project = project.replace(links=[*project.links, rival])
    return with_row(project, "links", 0, alternatives=("Rival",))


def yearly(price):
    return (Band(from_km=0, per_year=price),)


def test_a_siteless_type_needs_no_card_and_loads_none(occitanie):
    assert doubts(with_rival(occitanie, siteless=True, mbps=200, tariff=yearly(9000))) == []


def test_a_siteless_type_priced_only_by_the_km_is_free(occitanie):
    by_km = (Band(from_km=0, per_km_year=300),)
    (finding,) = doubts(with_rival(occitanie, siteless=True, tariff=by_km))
    assert finding.message.startswith("Rival links cost nothing.")


@pytest.mark.parametrize("kind", [{"siteless": True}, {"max_km": 10}])
def test_an_alternative_at_a_slipped_price_is_named(occitanie, kind):
    assert doubts(with_rival(occitanie, tariff=yearly(3000), **kind)) == []
    for price in (30, 300_000):
        (finding,) = doubts(with_rival(occitanie, tariff=yearly(price), **kind))
        assert finding.links == ("Rival",)


def test_an_alternative_slower_than_the_type_asked_for_is_named(occitanie):
    (finding,) = doubts(with_rival(occitanie, mbps=1, tariff=yearly(6000)))
    assert "may be given the slower Rival (1 Mbps)" in finding.message


def test_quotes_for_a_type_that_their_terminals_cannot_have_are_named(occitanie):
    terminal = next(t for t in occitanie.terminals if t.link == "2M")
    quote = Quote(terminal=terminal.id, link="Rival", per_year=500)
    project = with_rival(occitanie, siteless=True, tariff=()).replace(quotes=[quote])
    assert doubts(project) == []
    (finding,) = doubts(with_row(project, "links", 0, alternatives=()))
    assert "make Rival an alternative to 2M" in finding.message


def test_zones_that_join_no_sites_are_named(occitanie):
    def zoned(one, other):
        return doubts(with_row(with_row(occitanie, "sites", 0, zone=one), "sites", 1, zone=other))

    assert zoned("Béziers", "Béziers") == []
    assert '"Béziers" and "beziers" count as different' in zoned("Béziers", "beziers")[0].message
    assert "the zones change nothing" in zoned("Béziers", "Albi")[0].message
    assert not doubts(occitanie.replace(sites=[replace(s, zone=s.id) for s in occitanie.sites]))


@pytest.fixture
def with_hubs(occitanie):
    hubs = [Hub(id="Toulouse", x=1.44, y=43.6), Hub(id="Lyon", x=4.83, y=45.76)]
    return with_default_uplinks(occitanie.replace(hubs=hubs))


def test_example_uplinks_are_flagged_but_a_hub_in_the_next_region_is_not(with_hubs):
    assert not doubts(with_hubs)
    assert warnings_for(with_hubs)[0].uplinks == tuple(with_hubs.uplink_by_id)


@pytest.mark.parametrize(
    ("table", "changes", "words"),
    [
        ("hubs", {"x": 45.76, "y": 4.83}, "The hub Lyon is"),
        ("uplinks", {"tariff": (Band(from_km=0),)}, "Backhaul 1G uplinks cost nothing"),
        ("uplinks", {"tariff": (Band(from_km=0, per_year=540_000),)}, "type Backhaul 1G costs"),
        ("uplinks", {"mbps": 0}, "Backhaul 1G uplinks carry nothing"),
        ("uplinks", {"max_km": 0}, "Backhaul 1G uplinks join no site to a hub"),
    ],
)
def test_a_slip_in_a_hub_or_an_uplink_is_named(with_hubs, table, changes, words):
    [finding] = doubts(with_row(with_hubs, table, 1, **changes))
    assert words in finding.message


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"hubs": (), "contention": 5}, "depends on the uplink types and the contention of 5."),
        ({"contention": 0.05}, "For 20:1, enter 20."),
        ({"uplinks": ()}, "cannot reach a hub, and so can serve no terminal. Add an uplink type"),
    ],
)
def test_backhaul_that_does_nothing_is_named(with_hubs, changes, words):
    [finding] = doubts(with_hubs.replace(**changes))
    assert words in finding.message
