"""Planning one neighbourhood again, on any thread."""

import threading

import numpy as np

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.compiled import entry_point
from accessnet_gui.core.costing.dimensioning.oracle import Oracle, fork
from accessnet_gui.core.costing.halt import Halt
from accessnet_gui.core.costing.link_costs import cost_matrix
from accessnet_gui.core.costing.problem import UNSERVED, Problem
from accessnet_gui.core.solvers.auto.bound import Survey
from accessnet_gui.core.solvers.auto.descent import empty_shifts
from accessnet_gui.core.solvers.auto.kicks import Walk, improve
from accessnet_gui.core.solvers.auto.layout import empty_layout
from accessnet_gui.core.solvers.auto.neighbourhoods import Neighbourhood
from accessnet_gui.core.solvers.auto.region import NONE, Region, ladder

_SAMPLED_TERMINALS = 48
_TEMPERATURE = 0.02
"""The usual loss that a walk accepts, as a share of what one open site and its links cost."""


class Replanner:
    def __init__(self, problem: Problem, halt: Halt) -> None:
        self._problem, self._halt = problem, halt
        self._ladder = ladder(problem.dimensioner.oracle)
        self._by_thread = threading.local()

    def replan(
        self, area: Neighbourhood, survey: Survey, ports: Ints, kicks: int, seed: int
    ) -> Ints:
        """New sites for the neighbourhood's terminals. `ports` are those that its sites use now."""
        problem, (terminals, sites, _) = self._problem, area
        cost = cost_matrix(problem.links, terminals, sites)
        region = Region(
            first_terminal=np.searchsorted(
                problem.port[terminals], np.arange(problem.port_count + 1)
            ),
            cost=np.column_stack((cost, np.full(len(cost), problem.penalty))),
            penalty=problem.penalty,
            opening=problem.opening[sites],
            rule_set=problem.rule_set[sites],
            near=np.argsort(_unlikeness(cost), axis=1, kind="stable")[:, 1:].copy(),
            ladder=self._ladder,
            suggested=survey.choices.levels[sites],
            step=problem.dimensioner.oracle.hardware.step,
        )
        temperature = (
            _TEMPERATURE * float(survey.prices.terminal[terminals].sum()) / area.open_count
        )
        home = np.full(len(terminals), NONE)
        levels = problem.dimensioner.levels(ports)
        walk = Walk(kicks, max(0.0, temperature), np.array([seed]), levels, home)
        improve(
            region,
            self._oracle(),
            empty_layout(region),
            empty_shifts(region),
            walk,
            self._halt.flag,
        )
        return np.where(home == NONE, UNSERVED, sites[home])

    def _oracle(self) -> Oracle:
        if not hasattr(self._by_thread, "oracle"):
            self._by_thread.oracle = fork(self._problem.dimensioner.oracle)
        return self._by_thread.oracle


@entry_point
def _unlikeness(cost: Floats) -> Floats:
    """How differently two sites price the terminals. Positions would say nothing about quotes."""
    terminals, sites = cost.shape
    apart, capped = np.zeros((sites, sites)), np.empty(sites)
    for terminal in range(0, terminals, 1 + terminals // _SAMPLED_TERMINALS):
        dearest = 1e-9
        for site in range(sites):
            dearest = max(dearest, cost[terminal, site] if cost[terminal, site] < np.inf else 0.0)
        for site in range(sites):
            capped[site] = min(cost[terminal, site] / dearest, 1.5)
        for site in range(sites):
            for other in range(sites):
                apart[site, other] += (capped[site] - capped[other]) ** 2
    for site in range(sites):
        apart[site, site] = -1.0
    return apart
