"""Checking whether a project has any plan, without solving it."""

import threading

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.validation import require_roads
from accessnet_gui.core.solvers.loading import load_solvers


def diagnose(project: Project, stop: threading.Event | None = None) -> list[Finding]:
    """What is proven to rule out every plan, each with the least change that would help.

    Warnings follow, of terminals that a budget lets go unserved and that nothing reaches.
    """
    try:
        require_roads(project)
    except InputError as error:
        links = tuple(link.id for link in project.routed_links)
        uplinks = tuple(uplink.id for uplink in project.routed_uplinks)
        return [Finding("error", str(error), links=links, uplinks=uplinks)]
    if not project.terminals or not load_solvers(stop):
        return []
    from accessnet_gui.core.costing.problem import Problem
    from accessnet_gui.core.costing.road_table import MeasuringHaltedError
    from accessnet_gui.core.solvers.infeasibility.essentials import unaffordable_essentials
    from accessnet_gui.core.solvers.infeasibility.over_capacity import overloaded_sites
    from accessnet_gui.core.solvers.infeasibility.unreachable import (
        never_served,
        unreachable_terminals,
    )
    from accessnet_gui.core.system.halt import halting

    with halting(stop.is_set if stop else bool, float("inf")) as halt:
        problem = Problem(project, halt)
        try:
            errors = unreachable_terminals(problem, halt) or overloaded_sites(problem, halt)
            return (errors or unaffordable_essentials(project, halt)) + never_served(problem, halt)
        except MeasuringHaltedError:
            if not halt:
                raise
            return []
