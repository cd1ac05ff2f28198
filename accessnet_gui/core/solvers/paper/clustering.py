"""CH: split by k-means, plan the halves, and fuse them (the paper's Algorithm 3)."""

import numpy as np
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_limits

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.numerics.arrays import Flags, Ints
from accessnet_gui.core.solvers.paper.centralised import best_centre
from accessnet_gui.core.solvers.paper.seam_search import Allocation, Cluster
from accessnet_gui.core.solvers.reach import nearest_options
from accessnet_gui.core.solvers.run import Outcome, Run


def search(problem: Problem, run: Run) -> Outcome:
    # Threads only slow such small clusterings, and would make their rounding vary.
    with threadpool_limits(1, "openmp"):
        site_of = _Clustering(problem, run).site_of()
    if problem.cost(site_of) == np.inf:
        reason = "Splitting the region by position gave no plan within the rules."
        return Outcome(reason=reason, cut_short=bool(run.halt))
    return Outcome(site_of, cut_short=bool(run.halt))


class _Clustering:
    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._allocation = Allocation(problem)
        self._planned = 0

    def site_of(self) -> Ints:
        problem = self._problem
        # What a halt leaves unplanned keeps its nearest site; finding those later would overrun.
        nearest = nearest_options(problem.links, problem.circuits, False)
        self._split_and_fuse(Cluster(problem.circuits, problem.sites[~problem.links.excluded]))
        site_of = self._allocation.site_of
        return np.where(site_of == UNSERVED, nearest, site_of) if self._run.halt else site_of

    def _split_and_fuse(self, part: Cluster) -> None:
        if self._run.halt:
            return
        fused_cost = np.inf
        if halves := self._halves(part):
            for half in halves:
                self._split_and_fuse(half)
            self._allocation.improve_seam(*halves, self._run.halt)
            if self._run.halt:
                return
            fused_cost = self._allocation.cost(part)
        else:
            self._planned += len(part.circuits)
            share = self._planned / len(self._problem.circuits)
            self._run.report(f"Planning regions: {100 * share:.0f} % of terminals", Outcome())
        centre, _ = best_centre(self._problem, *part, self._run.halt, fused_cost)
        if centre != UNSERVED:
            self._allocation.centralise(part, centre)

    def _halves(self, part: Cluster) -> tuple[Cluster, Cluster] | None:
        """Two regions that each have a circuit and a site, if k-means gives such."""
        if len(part.circuits) < 2 or len(part.sites) < 2:
            return None
        circuit_side, site_side = np.split(self._sides(part), [len(part.circuits)])
        halves = (
            Cluster(part.circuits[circuit_side], part.sites[site_side]),
            Cluster(part.circuits[~circuit_side], part.sites[~site_side]),
        )
        return halves if all(len(nodes) for half in halves for nodes in half) else None

    def _sides(self, part: Cluster) -> Flags:
        problem = self._problem
        points = np.vstack(
            (problem.points(part.circuits), problem.links.lengths.site_point[part.sites])
        )
        if np.ptp(points, axis=0).max() < 1e-6:  # All at one spot.
            return np.zeros(len(points), dtype=bool)
        return KMeans(2, n_init=1, random_state=self._run.settings.seed).fit_predict(points) == 0
