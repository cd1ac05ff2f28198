"""One round of planning regions again, on every core."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import cached_property
from typing import Any

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution
from accessnet_gui.core.solvers.auto.search.incumbent import Incumbent
from accessnet_gui.core.solvers.auto.search.neighbourhoods import Neighbourhoods
from accessnet_gui.core.solvers.auto.search.replanning import Replanner
from accessnet_gui.core.solvers.run import Run
from accessnet_gui.core.system.cores import core_count

_QUICK_REGION_SITES = 10
_REGION_SITES = (8, 14, 22, 32)
_MOST_REGIONS = 32
_MOST_KICKS_PER_SITE = 10
_WORK_PER_MATURITY = 10_000
"""For one region, so that a dense town's early rounds stay short."""


class RegionRounds:
    """`has_finished` waits for a task, unless the run is halted."""

    def __init__(
        self,
        problem: Problem,
        run: Run,
        pool: Executor,
        has_finished: Callable[[Future[Any]], bool],
    ) -> None:
        self._problem, self._halt, self._pool = problem, run.halt, pool
        self._has_finished = has_finished
        self._random = np.random.default_rng(run.settings.seed)
        self._neighbourhoods = Neighbourhoods(problem, self._random)

    @cached_property
    def _replanner(self) -> Replanner:
        return Replanner(self._problem, self._halt)

    def improve(self, plan: Incumbent, dual: DualSolution, maturity: int) -> int:
        """Until it is mature, a quick pass over all; then an ever harder look at the worst.

        The answer is the work done, in circuits times kicks.
        """
        if maturity <= 0:
            size, kicks_per_site, least, most = _QUICK_REGION_SITES, 0.0, 1, len(plan.site_cost)
        else:
            size = _REGION_SITES[maturity % len(_REGION_SITES)]
            kicks_per_site = min(_MOST_KICKS_PER_SITE, 1.5 ** min(maturity - 1, 50))
            least, most = 2 * core_count(), max(_MOST_REGIONS, 4 * core_count())
        areas = self._neighbourhoods.choose(plan, dual, size, least, most)
        snapshot, spare = plan.snapshot(dual.choices), self._problem.most_opened - plan.opened
        tasks, work = [], 0
        for area in areas:
            affordable = _WORK_PER_MATURITY * (1 + max(0, maturity)) // len(area.circuits)
            kicks = min(int(kicks_per_site * area.open_count), affordable)
            share = -(-spare * len(area.circuits) // len(plan.assignment))
            given = area, snapshot, dual.multipliers.circuit, share, kicks
            seed = int(self._random.integers(2**62))
            tasks.append(self._pool.submit(self._replanner.replan, *given, seed))
            work += (1 + kicks) * len(area.circuits)
        for task in tasks:
            if not self._has_finished(task):
                break
            self._neighbourhoods.tries[plan.move_unless_dearer(*task.result())] = 0
        return work or len(plan.assignment)
