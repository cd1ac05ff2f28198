"""The plan being improved, with exact costs."""

import numpy as np

from accessnet_gui.core.costing.link_costs import pair_costs
from accessnet_gui.core.costing.problem import UNSERVED, Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints


class Incumbent:
    """Always within the limits, but it may leave circuits unserved, at a penalty."""

    def __init__(self, problem: Problem, site_of: Ints) -> None:
        self._problem = problem
        self.site_of = site_of
        self.link_cost = self._link_costs(problem.circuits, site_of)
        self.ports = problem.ports(site_of)
        self.site_cost = problem.site_costs(problem.sites, self.ports)

    @property
    def cost(self) -> float:
        return self._problem.fixed_cost + float(self.link_cost.sum() + self.site_cost.sum())

    @property
    def is_complete(self) -> bool:
        return bool((self.site_of != UNSERVED).all())

    def move_if_cheaper(self, circuits: Ints, sites: Ints) -> Ints:
        """Give these circuits these sites if that saves, and return the sites that changed."""
        problem, moving = self._problem, self.site_of[circuits] != sites
        circuits, new = circuits[moving], sites[moving]
        old = self.site_of[circuits]
        touched = np.setdiff1d(np.concatenate((old, new)), [UNSERVED])
        ports = self.ports[touched]
        for homes, change in ((old, -1), (new, 1)):
            served = homes != UNSERVED
            cells = np.searchsorted(touched, homes[served]), problem.port[circuits[served]]
            np.add.at(ports, cells, change)
        links = self._link_costs(circuits, new)
        costs = problem.site_costs(touched, ports)
        before = self.link_cost[circuits].sum() + self.site_cost[touched].sum()
        if links.sum() + costs.sum() >= before * (1 - 1e-12):
            return touched[:0]
        self.site_of[circuits], self.link_cost[circuits] = new, links
        self.ports[touched], self.site_cost[touched] = ports, costs
        return touched

    def _link_costs(self, circuits: Ints, sites: Ints) -> Floats:
        return np.minimum(pair_costs(self._problem.links, circuits, sites), self._problem.penalty)
