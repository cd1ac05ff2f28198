"""Changing a plan by hand: each edit is priced before it is made, and obeys every rule."""

import math
import threading
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from accessnet_gui.core.costing.checker import check_plan, price_links
from accessnet_gui.core.costing.plan import Cost, Equipment, Plan, count_models
from accessnet_gui.core.costing.result import OPTIMAL_GAP, Result, Status, relative_gap
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.phrases import length, listed
from accessnet_gui.core.solvers.loading import load_solvers
from accessnet_gui.core.solvers.methods import MANUAL
from accessnet_gui.core.whatif.draft import PlanDraft
from accessnet_gui.core.whatif.rehoming import empty_site, fill_site, link_costs


@dataclass(frozen=True, eq=False)
class HandEdit:
    """A priced change to a plan."""

    title: str
    plan: Plan
    lower_bound: float | None
    change: Cost
    """How much dearer the plan becomes."""
    moves: Mapping[int, int]
    """The new site of each terminal that moves, both by position in the project."""
    refitted: Mapping[str, Equipment | None]
    """The equipment of each site that is touched; None where it closes."""

    def apply(self) -> Result:
        """The edited plan, checked, as a manual result."""
        site_of = self.plan.site_of.copy()
        site_of[list(self.moves)] = list(self.moves.values())
        held = {**self.plan.equipment, **self.refitted}
        equipment = {site: routers for site, routers in held.items() if routers is not None}
        return manual_result(self.plan.project, site_of, equipment, self.lower_bound)

    def consequences(self) -> list[str]:
        """What happens at the sites, such as "1 more 16x2M card at Albi"."""
        return [phrase for site_id in self.refitted for phrase in self._consequences_at(site_id)]

    def _consequences_at(self, site_id: str) -> Iterator[str]:
        project = self.plan.project
        label = project.sites[project.site_index[site_id]].label
        before, after = self.plan.equipment.get(site_id), self.refitted[site_id]
        if after is None:
            yield f"{label} closes"
            return
        if before is None:
            yield f"{label} opens"
        counts = zip(count_models(before or ()), count_models(after), strict=True)
        for kind, (old, new) in zip(("router", "card"), counts, strict=True):
            for word, changed in (("more", new - old), ("fewer", old - new)):
                for model, count in changed.items():
                    yield f"{count:,} {word} {model} {kind}{'s' * (count > 1)} at {label}"


def manual_result(
    project: Project, site_of: Ints, equipment: Mapping[str, Equipment], bound: float | None
) -> Result:
    """Check a plan that no method made. A bound holds for the project, so it carries over."""
    started = time.perf_counter()
    plan = check_plan(project, site_of, equipment)
    proven = bound is not None and relative_gap(plan.cost.total, bound) <= OPTIMAL_GAP
    status: Status = "optimal" if proven else "feasible"
    return Result(project, MANUAL.key, status, time.perf_counter() - started, plan, bound)


def move_title(project: Project, terminal_id: str, site_id: str) -> str:
    terminal = project.terminals[project.terminal_index[terminal_id]]
    return f"Connect {terminal.label} to {project.sites[project.site_index[site_id]].label}"


class PlanEditor:
    """Prices edits to a result's plan. One that a rule forbids raises `InputError`, saying why."""

    def __init__(self, result: Result, stop: threading.Event | None = None) -> None:
        """On first use this compiles the dimensioning, which `stop` can interrupt."""
        if result.plan is None:
            raise InputError("There is no plan to edit. Solve the project first.")
        self.plan = result.plan
        self._project = result.project
        self._bound = result.lower_bound
        if not load_solvers(stop):
            raise InputError("Stopped before the edit was priced.")

    def move(self, terminal_id: str, site_id: str) -> HandEdit:
        project = self._project
        terminal, site = project.terminal_index[terminal_id], project.site_index[site_id]
        row, label = project.terminals[terminal], project.sites[site].label
        if self.plan.site_of[terminal] == site:
            raise InputError(f"{row.label} already connects to {label}.")
        cost = link_costs(project, np.array([terminal]), np.array([site])).item()
        if cost == math.inf:
            raise InputError(_why_barred(project, terminal, site))
        draft = PlanDraft(self.plan)
        if not draft.has_room(terminal, site):
            raise InputError(
                f"{label} has no room for another {row.link} link. Raise its limit on routers "
                "or on throughput."
            )
        draft.move(terminal, site, cost)
        return self._priced(move_title(project, terminal_id, site_id), draft)

    def close(self, site_id: str) -> HandEdit:
        """Its terminals go to other sites; every other terminal stays where it is."""
        project = self._project
        site = project.site_index[site_id]
        row = project.sites[site]
        if site_id not in self.plan.equipment:
            raise InputError(f"{row.label} is already closed.")
        if row.status == "required":
            raise InputError(f"{row.label} is required. Make it a candidate first.")
        if pinned := [
            project.terminals[t].label for t in np.flatnonzero(project.terminal_pin == site)
        ]:
            verb, them = ("is", "it") if len(pinned) == 1 else ("are", "them")
            raise InputError(
                f"{listed(pinned, 3)} {verb} pinned to {row.label}. Unpin {them} first."
            )
        return self._priced(f"Close {row.label}", empty_site(self.plan, site))

    def open(self, site_id: str) -> HandEdit:
        """It takes the terminals that are cheaper to connect there."""
        site = self._project.site_index[site_id]
        row = self._project.sites[site]
        if site_id in self.plan.equipment:
            raise InputError(f"{row.label} is already open.")
        if row.status == "excluded":
            raise InputError(f"{row.label} is excluded. Make it a candidate first.")
        return self._priced(f"Open {row.label}", fill_site(self.plan, site))

    def _priced(self, title: str, draft: PlanDraft) -> HandEdit:
        return HandEdit(
            title, self.plan, self._bound, draft.change(), draft.moves, draft.refitted()
        )


def _why_barred(project: Project, terminal_at: int, site_at: int) -> str:
    terminal, site = project.terminals[terminal_at], project.sites[site_at]
    link = project.link_by_id[terminal.link]
    if terminal.pinned_site not in (None, site.id):
        pin = project.sites[project.terminal_pin[terminal_at]]
        return f"{terminal.label} is pinned to {pin.label}. Unpin it first."
    if site.status == "excluded":
        return f"{site.label} is excluded. Make it a candidate first."
    if any((quote.terminal, quote.site) == (terminal.id, site.id) for quote in project.quotes):
        return f"A quote bars {terminal.label} from {site.label}."
    km = price_links(project, np.array([terminal_at]), np.array([site_at])).km.item()
    if link.max_km is not None and km > link.max_km:
        reach = length(link.max_km)
        return f"{site.label} is {length(km)} away, but {link.id} links reach {reach}."
    return f"{link.id} links have no price for {length(km)}. Add a tariff band or a quote."
