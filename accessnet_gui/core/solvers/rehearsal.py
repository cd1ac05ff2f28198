"""Tiny pieces of work that between them reach all the compiled code."""

import numpy as np

from accessnet_gui.core.costing.dimensioning.equipment_program import packed_loads
from accessnet_gui.core.costing.dimensioning.oracle import fork, settle
from accessnet_gui.core.costing.halt import Halt
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.shortlists import shortlists
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.solvers.auto.bound import Bound, Survey
from accessnet_gui.core.solvers.auto.incumbent import Incumbent
from accessnet_gui.core.solvers.auto.neighbourhoods import Neighbourhoods
from accessnet_gui.core.solvers.auto.proof import find_core
from accessnet_gui.core.solvers.auto.relaxation import Prices, empty_choices
from accessnet_gui.core.solvers.auto.replanning import Replanner
from accessnet_gui.core.solvers.auto.rounding import rounded
from accessnet_gui.core.solvers.execution import execute
from accessnet_gui.core.solvers.methods import METHODS, Method
from accessnet_gui.core.solvers.nearest import nearest_sites
from accessnet_gui.core.solvers.settings import Settings


def rehearse(method: Method) -> None:
    problem = Problem(_project())
    _rehearse_dimensioning()
    if method.key in ("auto", "sp"):
        _rehearse_bound(problem)
        _rehearse_regions(problem)
    execute(problem.project, method, Settings(time_limit=1e6))


def rehearse_half(half: str) -> None:
    """Two halves that take about as long to compile, so that two cores share the job."""
    if half == "plans":
        _rehearse_regions(Problem(_project()))
    else:
        _rehearse_bound(Problem(_project()))
        rehearse(METHODS["bc"])


def _project(max_routers: int | None = None) -> Project:
    return new_project("planar_km").replace(
        sites=[
            Site(id=f"S{x}", x=x, y=0, opening_cost=100, max_routers=max_routers) for x in (0, 9)
        ],
        terminals=[Terminal(id=f"T{x}", x=x, y=1, link="2M") for x in (1, 4, 8)],
    )


def _rehearse_dimensioning() -> None:
    dimensioner, one = Problem(_project(max_routers=1)).dimensioner, np.ones(1, dtype=np.int64)
    settle(fork(dimensioner.oracle), 0, one, dimensioner.quick_cost(0, one)[1])
    packed_loads(dimensioner.oracle.hardware, one, one)


def _rehearse_bound(problem: Problem) -> None:
    bound = Bound(problem, None)
    survey = bound.raise_by(9, np.inf, Halt())
    rounded(problem, survey, bound.relaxed.offers)
    find_core(problem, bound, survey, 1.0, 9)


def _rehearse_regions(problem: Problem) -> None:
    plan = Incumbent(problem, nearest_sites(problem.links, problem.terminals))
    prices, nothing = Prices(plan.link_cost, np.zeros(1)), np.zeros(len(problem.sites))
    lists = shortlists(problem.links, 2)
    survey = Survey(0.0, prices, empty_choices(problem), nothing, nothing, lists)
    [area] = Neighbourhoods(problem, np.random.default_rng(0)).choose(plan, survey, 2, 1, 1)
    Replanner(problem, Halt()).replan(area, survey, plan.ports[area.sites], 1, 0)
