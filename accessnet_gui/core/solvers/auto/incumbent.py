"""The plan being improved, with exact costs."""

import numpy as np

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.costing.link_costs import pair_costs
from accessnet_gui.core.costing.problem import UNSERVED, Problem


class Incumbent:
    """Always within the limits, but it may leave terminals unserved, at a penalty."""

    def __init__(self, problem: Problem, site_of: Ints) -> None:
        self._problem = problem
        self.site_of = site_of
        self.link_cost = self._link_costs(problem.terminals, site_of)
        self.ports = problem.ports(site_of)
        self.site_cost = np.zeros(len(problem.sites))
        for site in np.flatnonzero(self.ports.any(axis=1)).tolist():
            self.site_cost[site] = problem.site_cost(site, self.ports[site])

    @property
    def cost(self) -> float:
        return self._problem.fixed_cost + float(self.link_cost.sum() + self.site_cost.sum())

    @property
    def is_complete(self) -> bool:
        return bool((self.site_of != UNSERVED).all())

    def move_if_cheaper(self, terminals: Ints, sites: Ints) -> Ints:
        """Give these terminals these sites if that saves, and return the sites that changed."""
        problem, moving = self._problem, self.site_of[terminals] != sites
        terminals, new = terminals[moving], sites[moving]
        old = self.site_of[terminals]
        touched = np.setdiff1d(np.concatenate((old, new)), [UNSERVED])
        ports = self.ports[touched]
        for homes, change in ((old, -1), (new, 1)):
            served = homes != UNSERVED
            cells = np.searchsorted(touched, homes[served]), problem.port[terminals[served]]
            np.add.at(ports, cells, change)
        links = self._link_costs(terminals, new)
        costs = [problem.site_cost(site, row) for site, row in zip(touched, ports, strict=True)]
        before = self.link_cost[terminals].sum() + self.site_cost[touched].sum()
        if links.sum() + sum(costs) >= before * (1 - 1e-12):
            return touched[:0]
        self.site_of[terminals], self.link_cost[terminals] = new, links
        self.ports[touched], self.site_cost[touched] = ports, costs
        return touched

    def _link_costs(self, terminals: Ints, sites: Ints) -> Floats:
        return np.minimum(pair_costs(self._problem.links, terminals, sites), self._problem.penalty)
