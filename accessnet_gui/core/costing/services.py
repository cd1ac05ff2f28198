"""A plan's terminals and the cost of their links, by the service that they are given."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.circuits import MAIN
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link
from accessnet_gui.core.model.rules import ALTERNATIVES, BACKUPS


class ServiceTotal(NamedTuple):
    link: Link
    terminals: int
    """Those that have it as their main link."""
    backups: int
    weight: float
    """Of `terminals`."""
    one_off: float
    per_year: float
    cost: float
    """Over the horizon, of the links in both roles."""


def has_services(project: Project) -> bool:
    """Whether a plan's links can differ from the one that each terminal's row names."""
    return ALTERNATIVES.is_used(project) or BACKUPS.is_used(project)


def service_totals(plan: Plan) -> list[ServiceTotal]:
    """For each link type that the plan gives, in the catalogue's order."""
    totals = []
    for at in np.unique(plan.links.link).tolist():
        links = plan.links.only(plan.links.link == at)
        terminals = links.terminal[links.role == MAIN]
        counts = len(terminals), len(links) - len(terminals)
        weights = plan.project.terminal_weight[terminals]
        sums = (float(each.sum()) for each in (weights, links.one_off, links.per_year, links.cost))
        totals.append(ServiceTotal(plan.project.links[at], *counts, *sums))
    return totals
