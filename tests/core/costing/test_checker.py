import pytest
from msgspec.structs import replace

from accessnet_gui.core import Band, FittedRouter, Quote
from accessnet_gui.core.costing.checker import InvalidPlanError, check_plan
from tests.samples import on_a_line

PROJECT = on_a_line([0, 50], [(10, "2M"), (20, "2M")])
ONE_CARD = (FittedRouter("A", {"16x2M": 1}),)


def changed(table, **changes):
    first, *rest = getattr(PROJECT, table)
    return PROJECT.replace(**{table: [replace(first, **changes), *rest]})


def test_a_plan_is_costed_by_part():
    cost = check_plan(PROJECT, [0, 0], {"S1": ONE_CARD}).cost
    assert cost.by_part() == {
        "links": 8_250,
        "sites": 15_000,
        "routers": 6_000,
        "cards": 2_000,
        "backhaul": 0,
    }


def test_a_band_prices_the_whole_length_and_yearly_amounts_are_discounted():
    bands = (Band(from_km=0, per_km_year=100), Band(from_km=20, install=7, per_km_year=1))
    project = changed("links", tariff=bands).replace(horizon_years=2, discount_rate=0.25)
    years = 1 / 1.25 + 1 / 1.25**2
    links = check_plan(project, [0, 0], {"S1": ONE_CARD}).cost.links
    assert links == pytest.approx(years * 100 * 10 + 7 + years * 20)


@pytest.mark.parametrize(
    ("project", "fault"),
    [
        (changed("sites", status="excluded"), "may not connect"),
        (changed("terminals", pinned_site="S2"), "may not connect"),
        (changed("links", max_km=15), "may not connect"),
        (PROJECT.replace(quotes=[Quote(terminal="T1", site="S1", available=False)]), "may not"),
        (changed("sites", max_routers=0), "more routers"),
        (changed("sites", max_mbps=31), "throughput limit"),
        (changed("cards", ports=1), "too few 2M ports"),
        (changed("routers", mbps=31), "overloaded"),
        (changed("routers", cards=("12x10M",)), "does not fit"),
    ],
)
def test_a_plan_that_breaks_a_rule_is_refused(project, fault):
    with pytest.raises(InvalidPlanError, match=fault):
        check_plan(project, [0, 0], {"S1": ONE_CARD})
