"""LDS: the tree search, kept within β terminals of CH's plan."""

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers import clustering
from accessnet_gui.core.solvers.run import Outcome, Run
from accessnet_gui.core.solvers.tree_search import search_tree


def search(problem: Problem, run: Run) -> Outcome:
    first = clustering.search(problem, run)
    if first.site_of is None:
        return first
    site_of, _ = search_tree(problem, run, first.site_of, run.settings.beta)
    return Outcome(site_of, cut_short=bool(run.halt))
