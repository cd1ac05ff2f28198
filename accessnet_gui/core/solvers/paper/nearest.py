"""NSA: each circuit takes its nearest allowed site."""

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.phrases import counted, listed
from accessnet_gui.core.solvers.paper.rationing import rationed
from accessnet_gui.core.solvers.reach import nearest_options, only_sites
from accessnet_gui.core.solvers.run import Outcome, Run


def search(problem: Problem, run: Run) -> Outcome:
    run.report("Finding the nearest sites", Outcome())
    assignment = nearest_within_cap(problem)
    if problem.project.budget is not None:
        return rationed(problem, assignment, problem.project.budget)
    if overloaded := problem.overloaded(assignment):
        names = listed([problem.project.sites[site].label for site in overloaded])
        return Outcome(reason=f"Using the nearest sites would take {names} over the limits.")
    if (excess := problem.opened(problem.ports(assignment)) - problem.most_opened) > 0:
        too_many = counted(excess, "site")
        return Outcome(reason=f"Closing the least used sites still leaves {too_many} too many.")
    return Outcome(assignment)


def nearest_within_cap(problem: Problem) -> Ints:
    """While too many sites are open, the least used closes, unless a terminal needs it."""
    links, sites = problem.links, len(problem.sites)
    assignment = nearest_options(links, problem.circuits, False)
    site_of, is_needed = problem.connections(assignment).site, problem.required.copy()
    while True:
        counts = np.bincount(site_of + 1, minlength=sites + 1)[1:]
        closable = np.flatnonzero((counts > 0) & ~is_needed)
        if np.count_nonzero(counts[~problem.required]) <= problem.most_opened or not len(closable):
            return assignment
        site = closable[counts[closable].argmin()]
        moving = np.flatnonzero(site_of == site)
        moving = np.setdiff1d(np.append(moving, links.sibling[moving]), [NO_SITE])
        others = ((counts > 0) | problem.required) & (problem.sites != site)
        options = nearest_options(only_sites(links, others), moving, False)
        if (problem.weight[moving[options == UNSERVED]] == np.inf).any():
            is_needed[site] = True
        else:
            assignment[moving], site_of[moving] = options, problem.connections(options, moving).site
