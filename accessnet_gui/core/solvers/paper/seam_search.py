"""CH's local search across the seam between two halves (the paper's Algorithm 4)."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point
from accessnet_gui.core.costing.link_costs import LinkCosts, cost_matrix, link_cost, pair_costs
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.system.halt import Halt

_TOLERANCE = 1e-7


class Cluster(NamedTuple):
    circuits: Ints
    sites: Ints


class _Margins(NamedTuple):
    port: Ints
    site_of: Ints
    link: Floats
    """What each circuit's link costs now."""
    one_more: Floats
    one_fewer: Floats
    """By site and type: what another circuit would add, and what losing one would save."""
    least_crossing: Floats
    """No link from the circuit to the other half costs less; infinite once it has crossed."""


class Allocation:
    """A partial assignment, and the exact cost of moving any one circuit.

    The paper has no barred pairs or limits. With them a half may be unable to serve a circuit,
    which then waits, unserved, for a later seam to give it a site.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        shape = (len(problem.sites), problem.port_count)
        self.site_of = np.full(len(problem.circuits), UNSERVED)
        self._ports = np.zeros(shape, dtype=np.int64)
        self._site_cost = np.zeros(len(problem.sites))
        self._stale = np.ones(len(problem.sites), dtype=bool)
        self._link = np.full(len(self.site_of), np.inf)
        crossing = np.zeros(len(self.site_of))
        self._margins = _Margins(
            problem.port, self.site_of, self._link, np.zeros(shape), np.zeros(shape), crossing
        )

    def cost(self, part: Cluster) -> float:
        return float(self._link[part.circuits].sum() + self._site_cost[part.sites].sum())

    def centralise(self, part: Cluster, site: int) -> None:
        problem = self._problem
        self._stale[part.sites[self._ports[part.sites].any(axis=1)]] = True
        self._ports[part.sites], self._site_cost[part.sites] = 0, 0
        self._connect(part.circuits, site)
        self._ports[site] = np.bincount(problem.port[part.circuits], minlength=problem.port_count)
        self._recost(site)

    def improve_seam(self, left: Cluster, right: Cluster, halt: Halt) -> None:
        """Make the best move of one circuit to the other half, for as long as that saves."""
        links, margins = self._problem.links, self._margins
        circuits, sites = (np.concatenate(both) for both in zip(left, right, strict=True))
        margins.least_crossing[circuits] = 0
        while self._refresh(sites, halt):
            _, circuit, site = min(
                _best_move(links, margins, left.circuits, right.sites, halt.flag),
                _best_move(links, margins, right.circuits, left.sites, halt.flag),
            )
            if circuit < 0:
                break
            self._move(circuit, site)
            margins.least_crossing[circuit] = np.inf
        for circuit in circuits[self.site_of[circuits] == UNSERVED]:
            if not self._refresh(sites, halt):
                break
            added = cost_matrix(links, np.array([circuit]), sites)[0]
            added += margins.one_more[sites, margins.port[circuit]]
            if added.min() < np.inf:
                self._move(circuit, sites[np.argmin(added)])

    def _connect(self, circuits: Ints, site: int) -> None:
        self.site_of[circuits] = site
        self._link[circuits] = pair_costs(self._problem.links, circuits, self.site_of[circuits])

    def _move(self, circuit: int, site: int) -> None:
        for changed, change in ((self.site_of[circuit], -1), (site, 1)):
            if changed != UNSERVED:
                self._ports[changed, self._problem.port[circuit]] += change
                self._recost(changed)
        self._connect(np.array([circuit]), site)

    def _recost(self, site: int) -> None:
        sites = np.array([site])
        self._site_cost[sites] = self._problem.site_costs(sites, self._ports[sites])
        self._stale[site] = True

    def _refresh(self, sites: Ints, halt: Halt) -> bool:
        """Bring the margins up to date; False if a halt came."""
        problem, one = self._problem, np.eye(self._problem.port_count, dtype=np.int64)
        demand = problem.dimensioner.catalogue.demand
        for site in sites[self._stale[sites]].tolist():
            if halt:
                return False
            ports = np.clip(self._ports[site] + np.vstack((one, -one)), 0, demand)
            changes = problem.site_costs(np.full(len(ports), site), ports) - self._site_cost[site]
            self._margins.one_more[site] = changes[: len(one)]
            self._margins.one_fewer[site] = -changes[len(one) :]
            self._stale[site] = False
        return not halt


@entry_point
def _best_move(
    links: LinkCosts, margins: _Margins, circuits: Ints, sites: Ints, halt: Flags
) -> tuple[float, int, int]:
    """The change in cost, the circuit and its new site; the circuit is -1 if none saves."""
    best, best_circuit, best_site = -_TOLERANCE, -1, -1
    for circuit in circuits:
        port, home = margins.port[circuit], margins.site_of[circuit]
        if home == UNSERVED or halt[0]:
            continue
        freed = margins.link[circuit] + margins.one_fewer[home, port]
        if margins.least_crossing[circuit] - freed >= best:
            continue
        margins.least_crossing[circuit] = np.inf
        for site in sites:
            link = link_cost(links, circuit, site)
            margins.least_crossing[circuit] = min(margins.least_crossing[circuit], link)
            change = link + margins.one_more[site, port] - freed
            if change < best:
                best, best_circuit, best_site = change, circuit, site
    return best, best_circuit, best_site
