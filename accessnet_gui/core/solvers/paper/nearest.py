"""NSA: each circuit takes its nearest allowed site."""

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point
from accessnet_gui.core.costing.link_costs import LinkCosts, link_cost, separation
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.phrases import listed
from accessnet_gui.core.solvers.run import Outcome, Run


def search(problem: Problem, run: Run) -> Outcome:
    run.report("Finding the nearest sites", Outcome())
    site_of = nearest_sites(problem.links, problem.circuits)
    if overloaded := problem.overloaded(site_of):
        names = listed([problem.project.sites[site].label for site in overloaded])
        return Outcome(reason=f"Using the nearest sites would take {names} over the limits.")
    return Outcome(site_of)


@entry_point
def nearest_sites(links: LinkCosts, circuits: Ints) -> Ints:
    """Where quotes stand in for a tariff, positions mean nothing and the cheapest site is taken."""
    site_of = np.full(len(circuits), -1)
    for row, circuit in enumerate(circuits):
        link = links.link_of[circuit]
        has_tariff = links.first_band[link + 1] > links.first_band[link]
        least, cheapest = np.inf, np.inf
        for site in range(len(links.excluded)):
            distance = separation(links, circuit, site) if has_tariff else 0.0
            if distance <= least:
                cost = link_cost(links, circuit, site)
                if cost < (np.inf if distance < least else cheapest):
                    site_of[row], least, cheapest = site, distance, cost
    return site_of
