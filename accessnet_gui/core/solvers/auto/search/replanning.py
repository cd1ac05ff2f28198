"""Planning one neighbourhood again, on any thread."""

import threading

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache, fork
from accessnet_gui.core.costing.link_costs import cost_matrix
from accessnet_gui.core.costing.problem import UNSERVED, Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution
from accessnet_gui.core.solvers.auto.search.descent import empty_shifts
from accessnet_gui.core.solvers.auto.search.iterated_local_search import Walk, improve
from accessnet_gui.core.solvers.auto.search.layout import empty_layout
from accessnet_gui.core.solvers.auto.search.neighbourhoods import Neighbourhood
from accessnet_gui.core.solvers.auto.search.region import NONE, Region, ladder
from accessnet_gui.core.system.halt import Halt

_SAMPLED_CIRCUITS = 48
_TEMPERATURE = 0.02
"""The usual loss that a walk accepts, as a share of what one open site and its links cost."""


class Replanner:
    def __init__(self, problem: Problem, halt: Halt) -> None:
        self._problem, self._halt = problem, halt
        self._ladder = ladder(problem.dimensioner.cache)
        self._by_thread = threading.local()

    def replan(
        self, area: Neighbourhood, dual: DualSolution, ports: Ints, kicks: int, seed: int
    ) -> Ints:
        """New sites for the neighbourhood's circuits. `ports` are those that its sites use now."""
        problem, (circuits, sites, _) = self._problem, area
        cost = cost_matrix(problem.links, circuits, sites)
        region = Region(
            first_circuit=np.searchsorted(
                problem.port[circuits], np.arange(problem.port_count + 1)
            ),
            cost=np.column_stack((cost, np.full(len(cost), problem.penalty))),
            penalty=problem.penalty,
            terms=problem.terms.only(sites),
            near=np.argsort(_unlikeness(cost), axis=1, kind="stable")[:, 1:].copy(),
            ladder=self._ladder,
            suggested=dual.choices.levels[sites],
            step=problem.dimensioner.cache.hardware.step,
        )
        temperature = (
            _TEMPERATURE * float(dual.multipliers.circuit[circuits].sum()) / area.open_count
        )
        home = np.full(len(circuits), NONE)
        levels = problem.dimensioner.levels(ports)
        walk = Walk(kicks, max(0.0, temperature), np.array([seed]), levels, home)
        improve(
            region,
            self._cache(),
            empty_layout(region),
            empty_shifts(region),
            walk,
            self._halt.flag,
        )
        return np.where(home == NONE, UNSERVED, sites[home])

    def _cache(self) -> CostCache:
        if not hasattr(self._by_thread, "cache"):
            self._by_thread.cache = fork(self._problem.dimensioner.cache)
        return self._by_thread.cache


@entry_point
def _unlikeness(cost: Floats) -> Floats:
    """How differently two sites price the circuits. Positions would say nothing about quotes."""
    circuits, sites = cost.shape
    apart, capped = np.zeros((sites, sites)), np.empty(sites)
    for circuit in range(0, circuits, 1 + circuits // _SAMPLED_CIRCUITS):
        dearest = 1e-9
        for site in range(sites):
            dearest = max(dearest, cost[circuit, site] if cost[circuit, site] < np.inf else 0.0)
        for site in range(sites):
            capped[site] = min(cost[circuit, site] / dearest, 1.5)
        for site in range(sites):
            for other in range(sites):
                apart[site, other] += (capped[site] - capped[other]) ** 2
    for site in range(sites):
        apart[site, site] = -1.0
    return apart
