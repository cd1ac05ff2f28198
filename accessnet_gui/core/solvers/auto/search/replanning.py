"""Planning one neighbourhood again, on any thread."""

import threading

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache, fork
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.search.annealing import empty_annealing
from accessnet_gui.core.solvers.auto.search.descent import empty_shifts
from accessnet_gui.core.solvers.auto.search.incumbent import Snapshot
from accessnet_gui.core.solvers.auto.search.iterated_local_search import Walk, improve
from accessnet_gui.core.solvers.auto.search.layout import empty_layout
from accessnet_gui.core.solvers.auto.search.neighbourhoods import Neighbourhood
from accessnet_gui.core.solvers.auto.search.region import NONE
from accessnet_gui.core.solvers.auto.search.region_building import RegionBuilder
from accessnet_gui.core.system.halt import Halt

_TEMPERATURES = (0.004, 0.025)
"""The range of the loss that a walk usually accepts, as a share of one site's cost with links."""


class Replanner:
    def __init__(self, problem: Problem, halt: Halt) -> None:
        self._problem, self._halt = problem, halt
        self._builder = RegionBuilder(problem)
        self._by_thread = threading.local()

    def replan(
        self,
        area: Neighbourhood,
        plan: Snapshot,
        bids: Floats,
        spare_sites: int,
        kicks: int,
        seed: int,
    ) -> tuple[Ints, Ints]:
        """The neighbourhood's circuits, and new options for them."""
        random = np.random.default_rng(seed)
        built = self._builder.build(area, plan, spare_sites, random)
        region, homes = built.region, np.full(len(area.circuits), NONE)
        temperature = np.exp(random.uniform(*np.log(_TEMPERATURES)))
        temperature = float(temperature * bids[area.circuits].sum()) / area.open_count
        levels = self._problem.dimensioner.levels(plan.ports[area.sites])
        walk = Walk(kicks, max(0.0, temperature), np.array([seed]), levels, homes)
        layout, shifts = empty_layout(region), empty_shifts(region)
        annealing = empty_annealing(built.exact, len(region.step))
        improve(region, self._cache(), layout, shifts, annealing, walk, self._halt.flag)
        return built.circuits, built.chosen(homes, self._problem)

    def _cache(self) -> CostCache:
        if not hasattr(self._by_thread, "cache"):
            self._by_thread.cache = fork(self._problem.dimensioner.cache)
        return self._by_thread.cache
