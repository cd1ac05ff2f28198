"""MCCA: every terminal on the one site where that costs least."""

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats, Ints
from accessnet_gui.core.compiled import entry_point
from accessnet_gui.core.costing.halt import Halt
from accessnet_gui.core.costing.link_costs import LinkCosts, link_cost
from accessnet_gui.core.costing.problem import UNSERVED, Problem
from accessnet_gui.core.solvers.run import Outcome, Run


def search(problem: Problem, run: Run) -> Outcome:
    run.report("Pricing each site as the only one", Outcome())
    site, _ = best_centre(problem, problem.terminals, problem.sites, run.halt)
    if site == UNSERVED:
        reason = "No single site can serve every terminal within the rules."
        return Outcome(reason=reason, cut_short=bool(run.halt))
    return Outcome(np.full(len(problem.terminals), site), cut_short=bool(run.halt))


def best_centre(
    problem: Problem, terminals: Ints, sites: Ints, halt: Halt, cutoff: float = np.inf
) -> tuple[int, float]:
    """The paper's j* and its cost, if that is no more than the cutoff; else `UNSERVED`."""
    dimensioner = problem.dimensioner
    levels = dimensioner.levels(np.bincount(problem.port[terminals], minlength=problem.port_count))
    rule_sets, position = np.unique(problem.rule_set[sites], return_inverse=True)
    floor = np.array([dimensioner.quick_cost(rules, levels)[0] for rules in rule_sets])[position]
    # The middle of the region is likeliest to win, which matters if the time runs out.
    middle = problem.links.terminal_point[terminals].mean(axis=0)
    order = np.argsort(((problem.links.site_point[sites] - middle) ** 2).sum(axis=1), kind="stable")
    sites, floor = sites[order], floor[order]
    budgets = cutoff - np.minimum(floor, 1e300) - problem.opening[sites]
    links = _summed_links(problem.links, terminals, sites, budgets, halt.flag)
    least = links + problem.opening[sites] + floor

    best, best_cost = UNSERVED, cutoff
    for candidate in np.argsort(least, kind="stable"):
        if least[candidate] > best_cost or least[candidate] == np.inf:
            break
        site = sites[candidate]
        cost = links[candidate] + problem.opening[site]
        cost += dimensioner.cost(problem.rule_set[site], levels)
        if cost < best_cost or (cost == cutoff < np.inf and best == UNSERVED):
            best, best_cost = int(site), cost
    return best, best_cost


@entry_point
def _summed_links(
    links: LinkCosts, terminals: Ints, sites: Ints, budgets: Floats, halt: Flags
) -> Floats:
    """What all the links to each site cost; infinite over its budget, or if a halt came first."""
    totals = np.full(len(sites), np.inf)
    for column, site in enumerate(sites):
        total = 0.0
        for terminal in terminals:
            total += link_cost(links, terminal, site)
            if total == np.inf or total > budgets[column] * (1 + 1e-9):
                break
        else:
            totals[column] = total
        if halt[0]:
            break
    return totals
