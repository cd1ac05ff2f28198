import pytest

from tests.mixed_services import mixed_services


def lines_of(output):
    return [" ".join(line.split()) for line in output.splitlines()]


def test_solve_says_what_a_budget_serves(accessnet):
    """Satellite links cost 1,200 each, and the clinic's second link would need a site."""
    code, output, _ = accessnet("solve", mixed_services(budget=2_500))
    assert code == 0
    assert {
        "It serves a weight of 42 of 100 (2 of 4 terminals), and spends 2,400 of 2,500 EUR.",
        "No plan within this budget serves more than 42.",
        "Unserved: Clinic and Lighthouse.",
        "(no site) 2 0",
        "Satellite 2 0 2,400",
        "Total 2,400",
    } <= set(lines_of(output))


@pytest.mark.parametrize(("budget", "row"), [(2_500, "42 2 2,400"), (1, "0 0 0")])
def test_compare_gives_the_weight_before_the_cost(accessnet, budget, row):
    _, output, _ = accessnet("compare", mixed_services(budget=budget), "--methods", "auto,sp")
    header, _, auto = lines_of(output)[2:5]
    assert header.startswith("Method Weight Served Total")
    assert header.endswith("Gap Gain Time")
    assert row in auto
