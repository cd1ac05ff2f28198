"""Why a plan opens a site or leaves it closed, and why a terminal skips its nearest site."""

import threading
from dataclasses import dataclass

import numpy as np

from accessnet_gui.core.costing.checker import InvalidPlanError
from accessnet_gui.core.costing.comparison import Difference, difference
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import OPTIMAL_GAP, Result, relative_gap
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif.hand_edit import HandEdit, PlanEditor, link_row, manual_result


@dataclass(frozen=True, eq=False)
class SiteReason:
    """A plan beside the best one found with the opposite decision about one site."""

    site: Site
    is_open: bool
    alternative: Result
    """For the project with the site excluded if it is open, and required if it is closed."""
    difference: Difference | None = None
    """From the plan to the alternative; None if that has no plan."""
    least_change: float | None = None
    """No plan with the opposite decision changes the cost by less."""
    exact: bool = False
    as_manual: Result | None = None
    """The alternative as a plan for the project as it is, if its rules allow that."""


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
        return SiteReason(site, is_open, alternative)

    # Deciding about a candidate only narrows the choice, so the project's own bound holds too.
    bounds = (alternative.lower_bound, result.lower_bound if site.status == "candidate" else None)
    bound = max((bound for bound in bounds if bound is not None), default=None)
    try:
        as_manual = manual_result(project, other.links.site, other.equipment, result.lower_bound)
    except InvalidPlanError:
        as_manual = None
    return SiteReason(
        site,
        is_open,
        alternative,
        difference(plan, other),
        least_change=None if bound is None else min(bound, other.cost.total) - plan.cost.total,
        exact=bound is not None and relative_gap(other.cost.total, bound) <= OPTIMAL_GAP,
        as_manual=as_manual,
    )


@dataclass(frozen=True, eq=False)
class TerminalReason:
    """What it would take to connect a terminal to its nearest site, all else staying put."""

    nearest: Site
    nearest_km: float
    edit: HandEdit | None = None
    refusal: str = ""
    """The rule that forbids the edit."""


def nearest_sites(project: Project, terminal_id: str, count: int) -> list[tuple[Site, float]]:
    """The sites nearest a terminal, nearest first, each with the billed km to it."""
    km = project.lengths.km(project.terminal_index[terminal_id], np.arange(len(project.sites)))
    return [(project.sites[at], float(km[at])) for at in np.argsort(km, kind="stable")[:count]]


def skipped_site(plan: Plan, terminal_id: str) -> tuple[Site, float] | None:
    """A terminal's nearest site and the billed km to it, unless its main link is as short."""
    [(site, km)] = nearest_sites(plan.project, terminal_id, 1)
    own_km = plan.links.km[link_row(plan, terminal_id)]
    return (site, km) if own_km > km + 1e-9 else None


def why_terminal(
    result: Result, terminal_id: str, stop: threading.Event | None = None
) -> TerminalReason | None:
    """None if the terminal uses its nearest site."""
    editor = PlanEditor(result, stop)
    skipped = skipped_site(editor.plan, terminal_id)
    if skipped is None:
        return None
    try:
        return TerminalReason(*skipped, edit=editor.move(terminal_id, skipped[0].id))
    except InputError as refusal:
        return TerminalReason(*skipped, refusal=str(refusal))
