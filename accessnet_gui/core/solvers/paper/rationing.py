"""How NSA and SP keep to a budget: the most weight for the money is served first."""

import numpy as np

from accessnet_gui.core.costing.checker import BUDGET_TOLERANCE
from accessnet_gui.core.costing.link_costs import pair_costs
from accessnet_gui.core.costing.problem import NO_CELL, Problem
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.candidate_lists import CandidateLists
from accessnet_gui.core.solvers.greedy import Greedy, Menu
from accessnet_gui.core.solvers.run import Outcome


def rationed(problem: Problem, wanted: Ints, budget: float) -> Outcome:
    """Each terminal gets the links that are wanted for it, or none."""
    cells, costs = problem.cells(wanted), pair_costs(problem.links, problem.circuits, wanted)
    has_site = cells != NO_CELL
    start, none_omitted = np.append(0, np.cumsum(has_site)), np.full(len(wanted), np.inf)
    lists = CandidateLists(start, wanted[has_site], costs[has_site], none_omitted)
    menu = Menu(lists, cells[has_site], wanted, np.where(has_site, np.inf, costs))
    money = np.bincount(problem.links.terminal, costs + _site_shares(problem, wanted, cells))
    weight = problem.weight[problem.firsts]
    order = np.lexsort((money, -weight / np.clip(money, 1e-100, 1e300)))
    most = budget * (1 + BUDGET_TOLERANCE / 2)
    greedy = Greedy(problem, np.full(len(wanted), UNSERVED))
    greedy.serve(menu, problem.firsts[order], np.full(len(order), np.inf), most)
    if greedy.spent > most or problem.lacking(greedy.assignment).any():
        return Outcome(reason="With its choice of sites, not all that is essential can be served.")
    return Outcome(greedy.assignment)


def _site_shares(problem: Problem, wanted: Ints, cells: Ints) -> Floats:
    """By circuit, an equal share of what its site would cost if all were served."""
    ports = problem.ports(wanted)
    costs = problem.quick_site_costs(problem.sites, ports)[1]
    costs = costs + problem.backhaul_costs(problem.sites, problem.traffic(wanted))
    costs = np.where(costs < np.inf, costs, problem.terms.opening)
    shares = np.append(costs / np.maximum(1, ports.sum(axis=1)), 0.0)
    return shares[cells // problem.port_count]
