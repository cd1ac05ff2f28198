"""Tiny pieces of work that between them reach all the compiled code."""

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import fork, settle
from accessnet_gui.core.costing.dimensioning.equipment_program import packed_loads
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.route_edits import with_routed
from accessnet_gui.core.model.rows import Band, Hub, Site, Terminal, Uplink
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution, Lagrangian
from accessnet_gui.core.solvers.auto.bound.multipliers import multipliers
from accessnet_gui.core.solvers.auto.bound.relaxation import empty_choices, relaxation
from accessnet_gui.core.solvers.auto.proof.core_problem import find_core
from accessnet_gui.core.solvers.auto.search.incumbent import Incumbent, fees
from accessnet_gui.core.solvers.auto.search.neighbourhoods import Neighbourhoods
from accessnet_gui.core.solvers.auto.search.replanning import Replanner
from accessnet_gui.core.solvers.auto.search.rounding import rounded
from accessnet_gui.core.solvers.candidate_lists import candidate_lists
from accessnet_gui.core.solvers.execution import execute
from accessnet_gui.core.solvers.greedy import Greedy
from accessnet_gui.core.solvers.methods import METHODS, Method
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
    """With roads, whose search is compiled here but loaded only for a project that has them."""
    routed = with_routed(_project()).replace(roads=[[(0, 0), (4, 2), (9, 0)]])
    execute(routed, METHODS["nsa"], Settings(time_limit=1e6))
    _reach_regions(Problem(_project()))


def _project(max_routers: int | None = None) -> Project:
    return new_project("planar_km").replace(
        sites=[
            Site(id=f"S{x}", x=x, y=0, opening_cost=100, max_routers=max_routers) for x in (0, 9)
        ],
        terminals=[Terminal(id=f"T{x}", x=x, y=1, link="2M") for x in (1, 4, 8)],
    )


def _with_backhaul(project: Project) -> Project:
    uplink = Uplink(id="U", mbps=4, tariff=(Band(from_km=0, install=10),))
    return project.replace(hubs=[Hub(id="H", x=0, y=0)], uplinks=[uplink])


def _reach_dimensioning() -> None:
    dimensioner, one = Problem(_project(max_routers=1)).dimensioner, np.ones(1, dtype=np.int64)
    settle(fork(dimensioner.cache), 0, one, dimensioner.quick_cost(0, one)[1])
    Problem(_project(max_routers=1)).cost(np.zeros(3, dtype=np.int64))
    Problem(_with_backhaul(_project())).cost(np.zeros(3, dtype=np.int64))
    packed_loads(dimensioner.cache.hardware, one, one)


def _reach_bound(problem: Problem) -> None:
    lagrangian = Lagrangian(problem, None, None)
    dual = lagrangian.raise_by(9, np.inf, Halt())
    find_core(problem, lagrangian, dual, dual.bound + 1, 9)


def _reach_regions(problem: Problem) -> None:
    """Without the ascent, which the other job compiles."""
    bids, nothing = np.ones(len(problem.circuits)), np.zeros(len(problem.sites))
    relaxed, choices = relaxation(problem, candidate_lists(problem, 2), 0.0), empty_choices(problem)
    prices = multipliers(bids, bids[:1], 1.0, bids[:1])
    dual = DualSolution(0.0, prices, choices, nothing, nothing, relaxed.options)
    Greedy(problem, rounded(problem, dual, relaxed)).drop(problem.firsts, 0.0)
    plan = Incumbent(problem, np.zeros(len(bids), dtype=np.int64), fees(problem, dual, 1.0, 0.0))
    [area] = Neighbourhoods(problem, np.random.default_rng(0)).choose(plan, dual, 2, 1, 1)
    Replanner(problem, Halt()).replan(area, plan.snapshot(choices), bids, 1, 1, 0)
