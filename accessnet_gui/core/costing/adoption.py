"""Turning a plan into the network that the next plan extends."""

from collections import Counter

from msgspec.structs import replace

from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Installed, Site


def adopt(plan: Plan, *, pin_terminals: bool = False) -> Project:
    """The plan's project, with its open sites required and their equipment installed.

    Their opening costs become zero: like the equipment, they have been paid for.
    """
    project = plan.project
    terminals = project.terminals
    if pin_terminals:
        terminals = tuple(replace(t, pinned_site=plan.assignment[t.id]) for t in terminals)
    sites = [_adopted(plan, site) if site.id in plan.equipment else site for site in project.sites]
    return project.replace(sites=sites, terminals=terminals)


def _adopted(plan: Plan, site: Site) -> Site:
    routers, cards = count_models(plan.equipment[site.id])
    if site.installed:  # Spares that the plan leaves unused are still owned.
        routers |= Counter(site.installed.routers)
        cards |= Counter(site.installed.cards)
    installed = Installed(routers=dict(routers), cards=dict(cards)) if routers or cards else None
    return replace(site, status="required", opening_cost=0.0, installed=installed)
