import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from accessnet_gui.core.costing.bill import BillLine, bill_by_site, bill_totals
from accessnet_gui.core.costing.plan import FittedRouter
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Band, Installed
from accessnet_gui.core.solvers.solve import solve
from benchmarks.instances import instance
from tests.two_towns import BOTH_ENDS, plan_of, two_towns


def test_each_open_site_lists_its_opening_routers_cards_and_links():
    lines = bill_by_site(plan_of(two_towns(), BOTH_ENDS))
    assert [line for line in lines if line.site == "S1"] == [
        BillLine("S1", "site", "Site opening", 1, 0, 15_000, 0),
        BillLine("S1", "router", "A", 1, 0, 6_000, 0),
        BillLine("S1", "card", "16x2M", 1, 0, 2_000, 0),
        BillLine("S1", "link", "2M", 2, 0, 0, 3 * 275, "main"),
    ]
    assert {line.site for line in lines} == {"S1", "S2"}


def test_totals_keep_what_is_bought_apart_from_what_is_reused():
    owned = Installed(routers={"A": 5}, cards={"12x10M": 1})
    project = change_nodes(two_towns(), sites={"S2": {"installed": owned}})
    assert bill_totals(bill_by_site(plan_of(project, BOTH_ENDS))) == [
        BillLine("", "site", "Site opening", 2, 0, 30_000, 0),
        BillLine("", "router", "A", 1, 1, 6_000, 0),
        BillLine("", "card", "16x2M", 2, 0, 4_000, 0),
        BillLine("", "link", "2M", 3, 0, 0, 4 * 275, "main"),
    ]


@given(
    sites=st.lists(st.sampled_from(["S1", "S2", "S3"]), min_size=3, max_size=3),
    price=st.floats(0, 1e4),
    years=st.floats(0.5, 30),
    discount=st.floats(0, 0.3),
    owned=st.integers(0, 4),
)
def test_the_bill_adds_up_to_the_plans_cost(sites, price, years, discount, owned):
    project = two_towns(horizon_years=years, discount_rate=discount)
    installed = Installed(routers={"A": owned}, cards={"16x2M": owned})
    tariff = (Band(from_km=0, install=price, install_per_km=3, per_year=7, per_km_year=price),)
    project = project.replace(
        links=[replace(link, tariff=tariff) for link in project.links],
        cards=[replace(card, per_year=price) for card in project.cards],
        routers=[replace(router, per_year=price / 2) for router in project.routers],
        sites=[replace(site, per_year=11, installed=installed) for site in project.sites],
    )
    plan = plan_of(project, sites, (FittedRouter("A", {"16x2M": 2}), FittedRouter("A", {})))
    for lines in (bill_by_site(plan), bill_totals(bill_by_site(plan))):
        total = sum(line.one_off + project.annuity * line.per_year for line in lines)
        assert total == pytest.approx(plan.cost.total)


@pytest.mark.parametrize("name", [f"v2/{kind}-{n}" for kind in ("backhaul", "hubs") for n in "123"])
def test_with_backhaul_the_bill_adds_up_part_by_part(name):
    project = instance(name).replace(horizon_years=7, discount_rate=0.06)
    plan = solve(project, "sp").plan
    assert plan.cost.backhaul > 0
    for lines in (bill_by_site(plan), bill_totals(bill_by_site(plan))):
        parts = dict.fromkeys(plan.cost_by_part, 0)
        for line in lines:
            parts[line.part] += line.one_off + project.annuity * line.per_year
        assert parts == pytest.approx(plan.cost_by_part)
        assert sum(parts.values()) == pytest.approx(plan.cost.total)
