import random
from collections import Counter

import numpy as np
import pytest
from msgspec.structs import replace
from scipy.optimize import LinearConstraint, milp

from accessnet_gui.core import Terminal, solve
from accessnet_gui.core.costing.dimensioning import dimensioner
from accessnet_gui.core.costing.dimensioning.cost_table import strides
from accessnet_gui.core.costing.problem import Problem
from benchmarks.paper_tables import TABLE_2, table_2_project
from tests.brute_force import equipment
from tests.random_projects import random_project
from tests.samples import example, on_a_line


def equipment_cost(project):
    """With every terminal at the project's one site, as the checker prices it."""
    plan = Problem(project).plan(np.zeros(len(project.terminals), dtype=np.int64))
    return plan.cost.routers + plan.cost.cards if plan else float("inf")


def one_site(seed, terminals, *, rules):
    project = random_project(seed, terminals, sites=1, rules=rules)
    return project.replace(
        links=[replace(link, max_km=None) for link in project.links],
        sites=[replace(project.sites[0], status="candidate")],
        quotes=(),
    )


def needs(project):
    return Counter(project.link_by_id[terminal.link].port_type for terminal in project.terminals)


def by_integer_program(project, units):
    """Each possible router is a row of its own: whether it is bought, then its cards."""
    routers, cards, years = project.routers * units, project.cards, project.annuity
    shape = (len(routers), 1 + len(cards))
    cost, upper, rows = np.zeros(shape), np.ones(shape), []
    for n, router in enumerate(routers):
        cost[n] = [model.cost + years * model.per_year for model in (router, *cards)]
        upper[n, 1:] = [router.slots * router.takes(card.id) for card in cards]
        for room in ([router.slots] + [-1] * len(cards), [router.mbps] + [-c.mbps for c in cards]):
            row = np.zeros(shape)
            row[n] = room
            rows.append(LinearConstraint(row.ravel(), lb=0))
    for port, count in needs(project).items():
        offered = [0] + [card.ports * (card.port == port) for card in cards]
        rows.append(LinearConstraint(np.tile(offered, len(routers)), lb=count))
    options = {"mip_rel_gap": 0}
    return milp(
        cost.ravel(), integrality=1, bounds=(0, upper.ravel()), constraints=rows, options=options
    ).fun


def test_seventeenth_terminal_needs_a_second_card():
    assert equipment_cost(on_a_line([0], [(0, "2M")] * 17)) == 6_000 + 2 * 2_000


def test_configurations_are_indexed_as_in_the_papers_table_1():
    levels = np.array([(0, 0, 2), (0, 1, 0), (0, 2, 0), (0, 2, 2), (1, 0, 0), (2, 2, 2)])
    assert (levels @ strides(np.array([2, 2, 2]))).tolist() == [2, 3, 6, 8, 9, 26]


@pytest.mark.parametrize(("terminals", "configurations", "_seconds"), TABLE_2)
def test_configurations_are_counted_as_in_the_papers_table_2(terminals, configurations, _seconds):
    assert len(Problem(table_2_project(terminals)).dimensioner.cache.table.cost) == configurations


def test_configurations_are_counted_as_in_the_papers_table_6():
    problems = [Problem(example(f"scenario-{n:02}")) for n in range(1, 11)]
    counts = [len(problem.dimensioner.cache.table.cost) for problem in problems]
    assert counts == [8, 16, 2, 16, 16, 2, 36, 24, 36, 24]


@pytest.mark.parametrize("seed", range(60))
def test_equipment_equals_brute_force_under_limits_and_with_installed_units(seed):
    project = one_site(seed, 7, rules=True)
    expected = equipment(project, project.sites[0], needs(project))
    assert equipment_cost(project) == pytest.approx(expected)


@pytest.mark.parametrize("steps", [dimensioner._STEPS, 0], ids=["searched", "by program"])
@pytest.mark.parametrize("seed", range(15))
def test_equipment_equals_an_independent_integer_program(seed, steps, monkeypatch):
    monkeypatch.setattr(dimensioner, "_STEPS", steps)
    project = one_site(seed, 11, rules=False)
    assert equipment_cost(project) == pytest.approx(by_integer_program(project, units=11))


def test_a_site_of_15_000_terminals_is_dimensioned_exactly():
    # Only router C takes a 1G card, two at most, and its other 2 Gbps in six slots hold the rest.
    counts = {"1G": 4_000, "100M": 4_000, "10M": 3_000, "2M": 4_000}
    links = list(Counter(counts).elements())
    random.Random(0).shuffle(links)
    terminals = [Terminal(id=f"T{n}", x=0, y=0, link=link) for n, link in enumerate(links)]
    result = solve(on_a_line([0], []).replace(terminals=terminals), "mcca")
    assert result.plan.cost.routers == 500 * 18_000
    assert result.plan.cost.cards == 1_000 * 8_000 + 500 * 5_000 + 250 * 3_000 + 250 * 2_000
    assert not result.note
