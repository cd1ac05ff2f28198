"""Turning a plan into the network that the next plan extends."""

import math
from collections import Counter

from msgspec.structs import replace

from accessnet_gui.core.costing.checker import price_site
from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Installed, Site, Terminal


def adopt(plan: Plan, *, pin_terminals: bool = False) -> Project:
    """The plan's project, with its open sites required and their equipment installed.

    Their opening costs become zero: like the equipment, they have been paid for. A budget falls by
    what was paid, and the terminals that it served become essential. Pins bind main links that
    have a site. Uplinks, like links, are leased: they do not become a site's own backhaul.
    """
    project = plan.project

    def kept(terminal: Terminal, is_served: bool) -> Terminal:
        if pin_terminals and terminal.id in plan.assignment:
            terminal = replace(terminal, pinned_site=plan.assignment[terminal.id])
        return replace(terminal, essential=True) if is_served and has_budget else terminal

    has_budget = project.budget is not None
    return project.replace(
        sites=[_adopted(plan, s) if s.id in plan.equipment else s for s in project.sites],
        terminals=map(kept, project.terminals, plan.served.tolist()),
        budget=budget_after_adopting(plan),
    )


def cost_once_adopted(plan: Plan) -> float:
    """What the same plan then costs: its leases, and the upkeep of its sites and equipment."""
    project = plan.project
    return plan.cost.total - sum(
        price_site(project, site, plan.equipment[site.id]).total
        - price_site(project, _adopted(plan, site), plan.equipment[site.id]).total
        for site in project.sites
        if site.id in plan.equipment
    )


def budget_after_adopting(plan: Plan) -> float | None:
    """Rounded up to the cent, so that the adopted plan is within it."""
    if plan.project.budget is None:
        return None
    unspent = max(0.0, plan.project.budget - plan.cost.total)
    return math.ceil(100 * (cost_once_adopted(plan) + unspent)) / 100


def _adopted(plan: Plan, site: Site) -> Site:
    routers, cards = count_models(plan.equipment[site.id])
    if site.installed:  # Spares that the plan leaves unused are still owned.
        routers |= Counter(site.installed.routers)
        cards |= Counter(site.installed.cards)
    installed = Installed(routers=dict(routers), cards=dict(cards)) if routers or cards else None
    return replace(site, status="required", opening_cost=0.0, installed=installed)
