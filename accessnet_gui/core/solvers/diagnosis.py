"""Checking whether a project has any plan, without solving it."""

import threading

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.warm_up import warm_up


def diagnose(project: Project, stop: threading.Event | None = None) -> list[Finding]:
    """What is proven to rule out every plan, each with the least change that would help."""
    if not project.terminals or not warm_up(stop):
        return []
    from accessnet_gui.core.costing.halt import halting
    from accessnet_gui.core.costing.problem import Problem
    from accessnet_gui.core.solvers.collisions import collisions
    from accessnet_gui.core.solvers.obstacles import obstacles

    with halting(stop.is_set if stop else bool, float("inf")) as halt:
        problem = Problem(project, halt)
        return obstacles(problem) or collisions(problem, halt)
