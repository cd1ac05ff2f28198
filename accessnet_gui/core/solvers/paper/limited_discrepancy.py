"""LDS: the tree search, kept within β circuits of a guide, which at first is CH's plan."""

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.solvers.methods import is_paper_sized
from accessnet_gui.core.solvers.paper import clustering
from accessnet_gui.core.solvers.paper.tree.first_plan import first_plan
from accessnet_gui.core.solvers.paper.tree.group_search import search_groups
from accessnet_gui.core.solvers.paper.tree.search import search_tree
from accessnet_gui.core.solvers.run import Outcome, Run


def search(problem: Problem, run: Run) -> Outcome:
    as_printed, beta = is_paper_sized(problem.project), run.settings.beta
    first = clustering.search(problem, run) if as_printed else first_plan(problem, run)
    if first.assignment is None or not beta:
        return first
    if as_printed:
        return search_tree(problem, run, first.assignment, beta).outcome
    return search_groups(problem, run, first.assignment)
