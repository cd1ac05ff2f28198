"""Tiny pieces of work that between them reach all the compiled code."""

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import fork, settle
from accessnet_gui.core.costing.dimensioning.equipment_program import packed_loads
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution, Lagrangian
from accessnet_gui.core.solvers.auto.bound.relaxation import Multipliers, empty_choices
from accessnet_gui.core.solvers.auto.proof.core_problem import find_core
from accessnet_gui.core.solvers.auto.search.incumbent import Incumbent
from accessnet_gui.core.solvers.auto.search.neighbourhoods import Neighbourhoods
from accessnet_gui.core.solvers.auto.search.replanning import Replanner
from accessnet_gui.core.solvers.auto.search.rounding import rounded
from accessnet_gui.core.solvers.candidate_lists import candidate_lists
from accessnet_gui.core.solvers.execution import execute
from accessnet_gui.core.solvers.methods import METHODS, Method
from accessnet_gui.core.solvers.paper.nearest import nearest_sites
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.system.halt import Halt


def reach_method(method: Method) -> None:
    problem = Problem(_project())
    _reach_dimensioning()
    if method.key in ("auto", "sp"):
        _reach_bound(problem)
        _reach_regions(problem)
    execute(problem.project, method, Settings(time_limit=1e6))


def reach_bounds() -> None:
    _reach_bound(Problem(_project()))
    reach_method(METHODS["bc"])


def reach_plans() -> None:
    _reach_regions(Problem(_project()))


def _project(max_routers: int | None = None) -> Project:
    return new_project("planar_km").replace(
        sites=[
            Site(id=f"S{x}", x=x, y=0, opening_cost=100, max_routers=max_routers) for x in (0, 9)
        ],
        terminals=[Terminal(id=f"T{x}", x=x, y=1, link="2M") for x in (1, 4, 8)],
    )


def _reach_dimensioning() -> None:
    dimensioner, one = Problem(_project(max_routers=1)).dimensioner, np.ones(1, dtype=np.int64)
    settle(fork(dimensioner.cache), 0, one, dimensioner.quick_cost(0, one)[1])
    Problem(_project(max_routers=1)).cost(np.zeros(3, dtype=np.int64))
    packed_loads(dimensioner.cache.hardware, one, one)


def _reach_bound(problem: Problem) -> None:
    bound = Lagrangian(problem, None)
    dual = bound.raise_by(9, np.inf, Halt())
    rounded(problem, dual, bound.relaxed.offers)
    find_core(problem, bound, dual, 1.0, 9)


def _reach_regions(problem: Problem) -> None:
    plan = Incumbent(problem, nearest_sites(problem.links, problem.circuits))
    multipliers, nothing = Multipliers(plan.link_cost, np.zeros(1)), np.zeros(len(problem.sites))
    lists = candidate_lists(problem.links, 2)
    dual = DualSolution(0.0, multipliers, empty_choices(problem), nothing, nothing, lists)
    [area] = Neighbourhoods(problem, np.random.default_rng(0)).choose(plan, dual, 2, 1, 1)
    Replanner(problem, Halt()).replan(area, dual, plan.ports[area.sites], 1, 0)
