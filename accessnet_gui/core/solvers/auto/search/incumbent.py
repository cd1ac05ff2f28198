"""The plan being improved, with exact costs."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.link_costs import pair_costs
from accessnet_gui.core.costing.problem import NO_CELL, Problem
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution
from accessnet_gui.core.solvers.auto.bound.relaxation import SiteChoices


class Fees(NamedTuple):
    """What the search pays beside money, so that it steers toward the budget and the cap."""

    unserved: Floats
    """By circuit."""
    penalty: float
    """That of a circuit which must be served."""
    site: float
    """For each that counts toward the cap."""


def fees(problem: Problem, dual: DualSolution, weight_price: float, site: float) -> Fees:
    """Two siblings share their terminal's fee as they share its bids."""
    is_optional = problem.weight < np.inf
    if not is_optional.any():
        return Fees(np.full(len(is_optional), problem.penalty), problem.penalty, site)
    bids = np.maximum(dual.multipliers.circuit, 1e-100)
    share = bids / np.bincount(problem.links.terminal, bids)[problem.links.terminal]
    lost = weight_price * np.where(is_optional, problem.weight, 0.0) * share
    penalty = max(problem.penalty, 100 * float(lost.max()))
    return Fees(np.where(is_optional, lost, penalty), penalty, site)


class Snapshot(NamedTuple):
    """The plan as a round finds it. It is fixed, so any thread may read it."""

    assignment: Ints
    ports: Ints
    traffic: Floats
    fees: Fees
    suggested: SiteChoices


class Incumbent:
    """Always within the limits, the zones and the cap. It may leave circuits unserved."""

    def __init__(self, problem: Problem, assignment: Ints, fees: Fees) -> None:
        self._problem = problem
        self.assignment, self.fees = assignment, fees
        self.cell = problem.cells(assignment)
        self.link_cost = self._link_costs(problem.circuits, assignment)
        """With the fee in place of the link, for a circuit that is unserved."""
        self.ports = problem.ports(assignment)
        self.traffic = problem.traffic(assignment)
        self.site_cost = self._site_costs(problem.sites, self.ports, self.traffic)
        self.opened = problem.opened(self.ports)
        self.changes = 0

    @property
    def score(self) -> float:
        """Its cost and its fees, which the search tries to lower."""
        paid = float(self.link_cost.sum() + self.site_cost.sum()) + self.fees.site * self.opened
        return self._problem.fixed_cost + paid

    @property
    def cost(self) -> float:
        links = self.link_cost[self.assignment != UNSERVED]
        return self._problem.fixed_cost + float(links.sum() + self.site_cost.sum())

    @property
    def is_complete(self) -> bool:
        return not self._problem.lacking(self.assignment).any()

    def snapshot(self, suggested: SiteChoices) -> Snapshot:
        held = self.assignment.copy(), self.ports.copy(), self.traffic.copy()
        return Snapshot(*held, self.fees, suggested)

    def charge(self, fees: Fees) -> None:
        unserved = self.assignment == UNSERVED
        self.fees, self.link_cost[unserved] = fees, fees.unserved[unserved]

    def move_unless_dearer(self, circuits: Ints, options: Ints) -> Ints:
        """Give these circuits these options if that costs no more; return the sites if it saves.

        Where many plans tie, as under flat prices, drifting among them opens the way to savings.
        """
        problem, moving = self._problem, self.assignment[circuits] != options
        circuits, options = circuits[moving], options[moving]
        if not len(circuits):
            return circuits
        old, new = self.cell[circuits], problem.cells(options, circuits)
        touched = np.setdiff1d(np.concatenate((old, new)) // problem.port_count, [NO_CELL])
        ports, traffic = self.ports[touched], self.traffic[touched]
        for cells, change in ((old, -1), (new, 1)):
            sites, types = np.divmod(cells[cells != NO_CELL], problem.port_count)
            rows = np.searchsorted(touched, sites)
            np.add.at(ports, (rows, types), change)
            if problem.counts_traffic:
                np.add.at(traffic, rows, change * problem.mbps[circuits[cells != NO_CELL]])
        links, costs = (
            self._link_costs(circuits, options),
            self._site_costs(touched, ports, traffic),
        )
        opens = ports.any(axis=1).astype(int) - self.ports[touched].any(axis=1)
        opening = int(opens[~problem.required[touched]].sum())
        before = self.link_cost[circuits].sum() + self.site_cost[touched].sum()
        after = links.sum() + costs.sum() + self.fees.site * opening
        if after > before or self.opened + opening > problem.most_opened:
            return touched[:0]
        if len(problem.protected) and self._parts_siblings(circuits, options):
            return touched[:0]
        self.assignment[circuits], self.cell[circuits] = options, new
        self.link_cost[circuits] = links
        self.ports[touched], self.traffic[touched], self.site_cost[touched] = ports, traffic, costs
        self.opened, self.changes = self.opened + opening, self.changes + 1
        return touched if after < before * (1 - 1e-12) else touched[:0]

    def _parts_siblings(self, circuits: Ints, options: Ints) -> bool:
        """Another region may have moved a sibling since this one was planned."""
        problem, trial = self._problem, self.assignment.copy()
        trial[circuits] = options
        is_half_served = problem.lacking(trial) & (problem.weight < np.inf)
        return bool(len(problem.clashes(trial)) or is_half_served.any())

    def _site_costs(self, sites: Ints, ports: Ints, traffic: Floats) -> Floats:
        return self._problem.site_costs(sites, ports) + self._problem.backhaul_costs(sites, traffic)

    def _link_costs(self, circuits: Ints, options: Ints) -> Floats:
        costs = pair_costs(self._problem.links, circuits, options)
        return np.where(options == UNSERVED, self.fees.unserved[circuits], costs)
