import numpy as np
import pytest

from accessnet_gui.core import Site, Terminal
from accessnet_gui.core.costing.link_costs import cost_matrix
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.solvers.candidate_lists import candidate_lists
from accessnet_gui.core.solvers.reach import nearest_options

SHAPES = {
    "scattered": lambda draw: draw.uniform(-40, 40, (300, 2)),
    "a grid, with ties": lambda draw: draw.integers(0, 8, (300, 2)),
    "a line": lambda draw: np.column_stack((np.zeros(300), draw.uniform(0, 50, 300))),
    "round the globe": lambda draw: draw.uniform((-180, -89), (180, 89), (300, 2)),
}


@pytest.mark.parametrize("coordinates", ["planar_km", "lonlat"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_nearest_and_the_cheapest_sites_are_those_of_a_full_scan(shape, coordinates):
    places = SHAPES[shape](np.random.default_rng(1)).astype(float).tolist()
    status = ["candidate"] * 4 + ["excluded"]
    project = new_project(coordinates).replace(
        sites=[
            Site(id=f"S{j}", x=x, y=y, opening_cost=0, status=status[j % 5])
            for j, (x, y) in enumerate(places[60:])
        ],
        terminals=[
            Terminal(id=f"T{i}", x=x, y=y, link="2M") for i, (x, y) in enumerate(places[:60])
        ],
    )
    problem = Problem(project)
    costs = cost_matrix(problem.links, problem.circuits, problem.sites)
    lists, in_order = candidate_lists(problem, 20), np.sort(costs)
    assert lists.cost.reshape(-1, 20) == pytest.approx(in_order[:, :20], rel=1e-12)
    assert lists.cheapest_omitted == pytest.approx(in_order[:, 20], rel=1e-12)
    nearest = nearest_options(problem.links, problem.circuits, False)
    assert costs[problem.circuits, nearest] == pytest.approx(in_order[:, 0], rel=1e-12)
