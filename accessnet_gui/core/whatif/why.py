"""Why a plan opens a site or leaves it closed, and why a terminal has the links that it has."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.checker import InvalidPlanError
from accessnet_gui.core.costing.comparison import Difference, difference
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import Result, is_proven
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif.hand_edit import HandEdit, OverBudgetError, PlanEditor, manual_result


@dataclass(frozen=True, eq=False)
class SiteReason:
    """A plan beside the best one found with the opposite decision about one site."""

    site: Site
    plan: Plan
    alternative: Result
    """For the project with the site excluded if it is open, and required if it is closed."""
    difference: Difference | None = None
    """From the plan to the alternative; None if that has no plan."""
    least_change: float | None = None
    """No plan with the opposite decision changes the cost by less."""
    most_weight_change: float | None = None
    """Under a budget, in its place: none changes the weight served for the better by more."""
    exact: bool = False
    as_manual: Result | None = None
    """The alternative as a plan for the project as it is, if its rules allow that."""

    @property
    def is_open(self) -> bool:
        return self.site.id in self.plan.equipment


def why_site(
    result: Result,
    site_id: str,
    settings: Settings | None = None,
    stop: threading.Event | None = None,
) -> SiteReason:
    """Solve again without an open site, or with a closed one."""
    project, plan = result.project, result.plan
    if plan is None:
        raise InputError("There is no plan to explain. Solve the project first.")
    site, is_open = project.sites[project.site_index[site_id]], site_id in plan.equipment
    opposite = {site_id: {"status": "excluded" if is_open else "required"}}
    alternative = solve(
        change_nodes(project, sites=opposite), settings=settings, stop=stop, start=result
    )
    other = alternative.plan
    if other is None:
        return SiteReason(site, plan, alternative)

    # Deciding about a candidate only narrows the choice, so the project's own bounds hold too.
    bounding = (alternative, result) if site.status == "candidate" else (alternative,)
    least = max((r.lower_bound for r in bounding if r.lower_bound is not None), default=None)
    most = min((r.weight_bound for r in bounding if r.weight_bound is not None), default=None)
    try:
        as_manual = manual_result(result, other.connections(), other.equipment, other.uplinks)
    except InvalidPlanError:
        as_manual = None
    return SiteReason(
        site,
        plan,
        alternative,
        difference(plan, other),
        least_change=None if least is None else min(least, other.cost.total) - plan.cost.total,
        most_weight_change=None if most is None else max(most, other.weight) - plan.weight,
        exact=is_proven(other, least, most),
        as_manual=as_manual,
    )


class Attempt(NamedTuple):
    """An edit that was tried, all else staying put: its price, or the rule that forbids it."""

    edit: HandEdit | None = None
    refusal: str = ""
    excess: float = 0.0
    """How far the edit would pass the budget. It cannot be made unless this is 0."""


class NearerSite(NamedTuple):
    site: Site
    km: float
    attempt: Attempt


class LinkReason(NamedTuple):
    role: int
    service: str
    has_site: bool
    nearer: list[NearerSite]
    """The nearest site, if the link skips it; and if that is in the zone of the terminal's other
    link, the nearest outside, if it skips that too."""
    services: dict[str, Attempt]
    """By link type, those that it might have had, each at its best site."""


class TerminalReason(NamedTuple):
    links: list[LinkReason]
    serving: Attempt | None = None
    """For a terminal that is unserved."""

    @property
    def attempts(self) -> list[Attempt]:
        """Serving it; or else the nearer sites, and then the other services."""
        nearer = [site.attempt for link in self.links for site in link.nearer]
        services = [attempt for link in self.links for attempt in link.services.values()]
        return [self.serving] if self.serving else nearer + services


def nearest_sites(project: Project, terminal_id: str, count: int) -> list[tuple[Site, float]]:
    """The sites nearest a terminal, nearest first, each with the billed km to it."""
    terminal, sites = project.terminal_index[terminal_id], np.arange(len(project.sites))
    km = project.lengths.km(terminal, sites, project.terminal_link[terminal])
    # Those with no way by road come last, as another service or a quote may reach them.
    order = np.lexsort((project.lengths.km(terminal, sites), km))
    return [(project.sites[at], float(km[at])) for at in order[:count]]


def skipped_sites(plan: Plan, row: int) -> list[tuple[Site, float]]:
    """The sites of `LinkReason.nearer` for a row of the plan's links, with their billed km."""
    project, links = plan.project, plan.links
    km = project.lengths.km(
        int(links.terminal[row]), np.arange(len(project.sites)), links.link[row]
    )
    nearer = np.flatnonzero(km + 1e-9 < links.km[row])
    nearer = nearer[np.argsort(km[nearer], kind="stable")]
    others = links.site[[at for at in links.of_terminal(links.terminal[row]) if at != row]]
    zones = project.site_zone
    apart = nearer[~np.isin(zones[nearer], zones[others[others != NO_SITE]])]
    return [(project.sites[at], float(km[at])) for at in dict.fromkeys((*nearer[:1], *apart[:1]))]


def other_services(plan: Plan, row: int) -> list[str]:
    """The link types that a row of the plan's links might have had in place of its own."""
    project, links = plan.project, plan.links
    services = project.services[project.circuits.link[links.circuit[row]]]
    return [project.links[link].id for link in services if link != links.link[row]]


def why_terminal(
    result: Result, terminal_id: str, stop: threading.Event | None = None
) -> TerminalReason:
    editor = PlanEditor(result, stop)
    plan, terminal = editor.plan, result.project.terminal_index[terminal_id]
    if not plan.served[terminal]:
        return TerminalReason([], _attempt(editor.serve, terminal_id))
    reasons = []
    for row in plan.links.of_terminal(terminal):
        role = int(plan.links.role[row])
        nearer = [
            NearerSite(site, km, _attempt(editor.move, terminal_id, site.id, role))
            for site, km in skipped_sites(plan, row)
        ]
        services = {
            link: _attempt(editor.change_service, terminal_id, link, role)
            for link in other_services(plan, row)
        }
        given, has_site = plan.project.links[plan.links.link[row]], plan.links.site[row] != NO_SITE
        reasons.append(LinkReason(role, given.id, has_site, nearer, services))
    return TerminalReason(reasons)


def _attempt(make: Callable[..., HandEdit], *arguments: object) -> Attempt:
    try:
        return Attempt(make(*arguments))
    except OverBudgetError as refusal:
        return Attempt(refusal.edit, excess=refusal.excess)
    except InputError as refusal:
        return Attempt(refusal=str(refusal))
