"""MCCA: every circuit on the one site where that costs least."""

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point
from accessnet_gui.core.costing.link_costs import LinkCosts, link_cost
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.run import Outcome, Run
from accessnet_gui.core.system.halt import Halt


def search(problem: Problem, run: Run) -> Outcome:
    run.report("Pricing each site as the only one", Outcome())
    site, _ = best_centre(problem, problem.circuits, problem.sites, run.halt)
    if site == UNSERVED:
        reason = "No single site can serve every terminal within the rules."
        return Outcome(reason=reason, cut_short=bool(run.halt))
    return Outcome(np.full(len(problem.circuits), site), cut_short=bool(run.halt))


def best_centre(
    problem: Problem, circuits: Ints, sites: Ints, halt: Halt, cutoff: float = np.inf
) -> tuple[int, float]:
    """The paper's j* and its cost, if that is no more than the cutoff; else `UNSERVED`."""
    ports = np.bincount(problem.port[circuits], minlength=problem.port_count)[None]
    # The middle of the region is likeliest to win, which matters if the time runs out.
    middle = problem.points(circuits).mean(axis=0)
    order = np.argsort(
        ((problem.links.lengths.site_point[sites] - middle) ** 2).sum(axis=1), kind="stable"
    )
    sites = sites[order]
    least = problem.quick_site_costs(sites, ports.repeat(len(sites), axis=0))[0]
    budgets = cutoff - np.minimum(least, 1e300)
    links = _summed_links(problem.links, circuits, sites, budgets, halt.flag)
    least = least + links

    best, best_cost = UNSERVED, cutoff
    for candidate in np.argsort(least, kind="stable"):
        if least[candidate] > best_cost or least[candidate] == np.inf:
            break
        site = sites[candidate]
        cost = links[candidate] + problem.site_costs(sites[[candidate]], ports)[0]
        if cost < best_cost or (cost == cutoff < np.inf and best == UNSERVED):
            best, best_cost = int(site), cost
    return best, best_cost


@entry_point
def _summed_links(
    links: LinkCosts, circuits: Ints, sites: Ints, budgets: Floats, halt: Flags
) -> Floats:
    """What all the links to each site cost; infinite over its budget, or if a halt came first."""
    totals = np.full(len(sites), np.inf)
    for column, site in enumerate(sites):
        total = 0.0
        for circuit in circuits:
            total += link_cost(links, circuit, site)
            if total == np.inf or total > budgets[column] * (1 + 1e-9):
                break
        else:
            totals[column] = total
        if halt[0]:
            break
    return totals
