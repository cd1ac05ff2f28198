"""What each terminal needs of the sites, given that it may go siteless or unserved instead."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel
from accessnet_gui.core.costing.link_costs import NO_PORT
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.bound.multipliers import Multipliers


class Demand(NamedTuple):
    sibling: Ints
    siteless: Floats
    weight: Floats
    sure_port: Ints
    """These four are by circuit. The last is the port type that it must take, or `NO_PORT`."""
    least_levels: Ints
    """By port type, what those circuits need."""
    flexible: Ints
    """The first circuits of the terminals that can do without a site for some link."""
    twins: Ints
    """Main circuits that no rule tells from their backups. The two share a multiplier."""


def demand_of(problem: Problem) -> Demand:
    links, siteless, twins = problem.links, problem.siteless[1], problem.twins
    needs_site = (siteless == np.inf) & (problem.weight == np.inf)
    is_sure = needs_site & (problem.may_take.sum(axis=1) == 1)[links.asked]
    sure_port = np.where(is_sure, problem.may_take.argmax(axis=1)[links.asked], NO_PORT)
    ports = np.bincount(sure_port[is_sure], minlength=problem.port_count)
    flexible = problem.firsts[np.unique(links.terminal[~needs_site])]
    levels = problem.dimensioner.levels(ports)
    return Demand(links.sibling, siteless, problem.weight, sure_port, levels, flexible, twins)


@kernel
def siteless_gain(demand: Demand, bids: Floats, first: int) -> tuple[float, int]:
    """The most by which one of a terminal's bids is above a siteless link, and that circuit."""
    gain, chosen = 0.0, -1
    for circuit in range(first, max(first, demand.sibling[first]) + 1):
        if bids[circuit] - demand.siteless[circuit] > gain:
            gain, chosen = bids[circuit] - demand.siteless[circuit], circuit
    return gain, chosen


@kernel
def unserved_gain(demand: Demand, multipliers: Multipliers, first: int) -> float:
    """By how much a terminal's bids together are above the price of its weight."""
    bids, second = multipliers.circuit, demand.sibling[first]
    total = bids[first] + (bids[second] if second >= 0 else 0.0)
    return total - multipliers.weight_price[0] * demand.weight[first]
