"""Whether a budget covers the essential terminals, settled sooner than by planning for all."""

import numpy as np

from accessnet_gui.core.costing.checker import BUDGET_TOLERANCE
from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.edits import remove_nodes
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.auto.planning import search
from accessnet_gui.core.solvers.infeasibility.over_budget import essentials_over_budget
from accessnet_gui.core.solvers.run import Outcome, Run
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.system.halt import Halt

_SECONDS = 3.0


def unaffordable_essentials(project: Project, halt: Halt) -> list[Finding]:
    """Assumes that they can be served at some price. Finds nothing unless it is proven."""
    if project.budget is None:
        return []
    most = project.budget * (1 + BUDGET_TOLERANCE)
    optional = [terminal.id for terminal in project.terminals if not terminal.essential]
    problem = Problem(remove_nodes(project, terminals=optional).replace(budget=None), halt)

    def cost(outcome: Outcome) -> float:
        return np.inf if outcome.assignment is None else problem.cost(outcome.assignment)

    least = enough = problem.fixed_cost
    if problem.project.terminals:
        with halt.within(_SECONDS) as patience:

            def stop_if_affordable(_: str, outcome: Outcome) -> None:
                if cost(outcome) <= most:
                    patience.set()

            found = search(problem, Run(Settings(), patience, stop_if_affordable))
        least, enough = found.lower_bound or 0.0, cost(found)
    return [essentials_over_budget(project, least, enough)] if most < least < np.inf else []
