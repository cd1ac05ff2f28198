"""Changing a plan by hand: each edit is priced before it is made, and obeys every rule."""

import math
import threading
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from accessnet_gui.core.costing.checker import check_plan, price_links
from accessnet_gui.core.costing.link_table import LinkTable
from accessnet_gui.core.costing.plan import Cost, Equipment, Plan, count_models
from accessnet_gui.core.costing.result import OPTIMAL_GAP, Result, Status, relative_gap
from accessnet_gui.core.model.circuits import MAIN, NO_SITE
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.phrases import length, listed
from accessnet_gui.core.solvers.loading import load_solvers
from accessnet_gui.core.solvers.methods import MANUAL
from accessnet_gui.core.whatif.draft import PlanDraft
from accessnet_gui.core.whatif.rehoming import empty_site, fill_site


@dataclass(frozen=True, eq=False)
class HandEdit:
    """A priced change to a plan."""

    title: str
    plan: Plan
    lower_bound: float | None
    change: Cost
    """How much dearer the plan becomes."""
    moves: Mapping[int, int]
    """For each row of the plan's links that moves, the position of its new site."""
    refitted: Mapping[str, Equipment | None]
    """The equipment of each site that is touched; None where it closes."""

    def apply(self) -> Result:
        """The edited plan, checked, as a manual result."""
        site_of = self.plan.links.site.copy()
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


def link_row(plan: Plan, terminal_id: str, role: int = MAIN) -> int:
    """The row in the plan's links of a terminal's link in one role."""
    terminal = plan.project.terminal_index[terminal_id]
    for row in plan.links.of_terminal(terminal):
        if plan.links.role[row] == role:
            return row
    raise InputError(f"{plan.project.terminals[terminal].label} has no such link.")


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

    def move(self, terminal_id: str, site_id: str, role: int = MAIN) -> HandEdit:
        project, links = self._project, self.plan.links
        circuit, site = link_row(self.plan, terminal_id, role), project.site_index[site_id]
        terminal, label = project.terminals[links.terminal[circuit]], project.sites[site].label
        if links.site[circuit] == site:
            raise InputError(f"{terminal.label} already connects to {label}.")
        moved = price_links(project, np.array([circuit]), np.array([site]))
        if moved.cost.item() == math.inf:
            raise InputError(_why_barred(project, circuit, moved))
        draft = PlanDraft(self.plan)
        if not draft.has_room(circuit, site):
            raise InputError(
                f"{label} has no room for another {project.links[moved.link.item()].id} link. "
                "Raise its limit on routers or on throughput."
            )
        draft.move(circuit, site, moved.cost.item())
        return self._priced(move_title(project, terminal_id, site_id), draft)

    def close(self, site_id: str) -> HandEdit:
        """Its links go to other sites; every other link stays where it is."""
        project = self._project
        site = project.site_index[site_id]
        row = project.sites[site]
        if site_id not in self.plan.equipment:
            raise InputError(f"{row.label} is already closed.")
        if row.status == "required":
            raise InputError(f"{row.label} is required. Make it a candidate first.")
        circuits = project.circuits
        if pinned := [project.terminals[t].label for t in circuits.terminal[circuits.pin == site]]:
            verb, them = ("is", "it") if len(pinned) == 1 else ("are", "them")
            raise InputError(
                f"{listed(pinned, 3)} {verb} pinned to {row.label}. Unpin {them} first."
            )
        return self._priced(f"Close {row.label}", empty_site(self.plan, site))

    def open(self, site_id: str) -> HandEdit:
        """It takes the links that are cheaper there."""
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


def _why_barred(project: Project, circuit: int, moved: LinkTable) -> str:
    """`moved` has one row: the circuit at the site that it may not use."""
    terminal, site = project.terminals[moved.terminal.item()], project.sites[moved.site.item()]
    link, km = project.links[moved.link.item()], moved.km.item()
    if (pin := project.circuits.pin[circuit]) not in (NO_SITE, moved.site.item()):
        return f"{terminal.label} is pinned to {project.sites[pin].label}. Unpin it first."
    if site.status == "excluded":
        return f"{site.label} is excluded. Make it a candidate first."
    if any((quote.terminal, quote.site) == (terminal.id, site.id) for quote in project.quotes):
        return f"A quote bars {terminal.label} from {site.label}."
    if link.max_km is not None and km > link.max_km:
        reach = length(link.max_km)
        return f"{site.label} is {length(km)} away, but {link.id} links reach {reach}."
    return f"{link.id} links have no price for {length(km)}. Add a tariff band or a quote."
