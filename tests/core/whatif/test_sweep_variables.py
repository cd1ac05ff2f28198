from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif.suggested_values import suggested_values
from accessnet_gui.core.whatif.sweep_variables import (
    NO_LIMIT,
    Axis,
    describe_values,
    grid,
    parse_axis,
    varied,
)
from tests.port_and_peak import both_ends, port_and_peak
from tests.rival_services import schools
from tests.samples import on_a_line


@pytest.mark.parametrize(
    ("name", "text", "values"),
    [
        ("horizon_years", "1,3,5", (1, 3, 5)),
        ("horizon_years", "1 3 5", (1, 3, 5)),
        ("horizon_years", "5, 1, 5,", (5, 1)),
        ("horizon_years", "1..3, 10", (1, 2, 3, 10)),
        ("discount_rate", "4 %, 0.08", (0.04, 0.08)),
        ("discount_rate", "2%..4%", (0.02, 0.03, 0.04)),
        ("contention", "1, 20:1, 2..6:2", (1, 20, 2, 4, 6)),
        ("link_prices", "0,5; 1,25", (0.5, 1.25)),
        ("link_prices", "0.8 to 1.1 by 0.1", (0.8, 0.9, 1, 1.1)),
        ("opening_costs", "0..1:0.5", (0, 0.5, 1)),
        ("budget", "100000,250k,1.5M,no limit", (100_000, 250_000, 1_500_000, NO_LIMIT)),
        ("budget", "100000 200 000 300k", (100_000, 200_000, 300_000)),
        ("budget", "1,5M; 2,500,000", (1_500_000, 2_500_000)),
        ("budget", "50k to 150k by 50k", (50_000, 100_000, 150_000)),
        ("max_open_sites", "2..4,none", (2, 3, 4, NO_LIMIT)),
    ],
)
def test_values_are_read_as_people_write_them(name, text, values):
    assert parse_axis(name, text).values == values


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("horizon", "1", 'Did you mean "horizon_years"'),
        ("horizon_years", " ", "Give some values"),
        ("horizon_years", "1,two", '"two" is not a number'),
        ("horizon_years", "nan", "not a number"),
        ("horizon_years", "0", "not between"),
        ("horizon_years", "5..1", "must rise"),
        ("horizon_years", "1..9:1e-300", "larger steps"),
        ("discount_rate", "8", "Write 8 % as 0.08"),
        ("link_prices", "-1", "not between"),
        ("link_prices", "+20%", "Write 20 % dearer as 1.2"),
        ("link_prices", "0,5, 1,5", "decimal marks"),
        ("link_prices", "none", "not a number"),
        ("budget", "100,000", "Commas separate the values"),
        ("budget", "250,500, 750,500", "Commas separate the values"),
        ("budget", "100.000; 200.000", "could be 100000"),
        ("budget", "1,5M", "Commas separate the values"),
        ("budget", "50%", "not a number"),
        ("budget", "1e308M", "too large"),
        ("max_open_sites", "2.5", "not a whole number"),
    ],
)
def test_senseless_values_are_refused_with_the_cause(name, text, message):
    with pytest.raises(InputError, match=message):
        parse_axis(name, text)


@given(st.text("0123456789.,;:%e- toby", max_size=14))
def test_any_text_gives_values_in_range_or_a_refusal(text):
    with suppress(InputError):
        assert all(0 <= value <= 1000 for value in parse_axis("link_prices", text).values)


def test_the_last_axis_of_a_grid_changes_fastest():
    points = grid([Axis("horizon_years", (1, 2)), Axis("discount_rate", (0, 0.08))])
    assert [describe_values(values) for values in points[:3]] == [
        "Horizon 1 year, discount rate 0 %",
        "Horizon 1 year, discount rate 8 %",
        "Horizon 2 years, discount rate 0 %",
    ]


def test_a_grid_is_refused_if_it_repeats_a_name_or_is_too_large():
    horizons = parse_axis("horizon_years", "1..100")
    with pytest.raises(InputError, match="varied twice"):
        grid([horizons, horizons])
    with pytest.raises(InputError, match="10,000 points"):
        grid([horizons, parse_axis("link_prices", "1..100")])


def test_suggested_limits_reach_what_the_plan_takes():
    """It costs 49,300, with two sites."""
    project = schools(None)
    plan = solve(project).plan
    assert suggested_values("budget", project, plan) == "8k to 56k by 8k"
    assert suggested_values("max_open_sites", project, plan) == "1 to 2, no limit"


@given(st.floats(0, 1e12) | st.none(), st.integers(0, 3), st.integers(0, 3))
def test_suggested_limits_can_be_read_for_a_project_with_no_plan(budget, sites, terminals):
    project = on_a_line(range(sites), [(5, "2M")] * terminals, budget=budget)
    for name in ("budget", "max_open_sites"):
        assert 1 <= len(parse_axis(name, suggested_values(name, project, None)).values) <= 11


def test_the_prices_of_uplinks_and_links_vary_apart():
    plan = both_ends(varied(port_and_peak(), {"uplink_prices": 3, "link_prices": 2})).plan
    assert (plan.cost.backhaul, plan.cost.links) == (3 * 4_000, 2 * 1_100)
