"""Changing a plan by hand: each edit is priced before it is made, and obeys every rule."""

import threading
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from accessnet_gui.core.costing.checker import BUDGET_TOLERANCE, check_plan
from accessnet_gui.core.costing.plan import (
    Backhaul,
    Connections,
    Cost,
    Equipment,
    Plan,
    count_models,
)
from accessnet_gui.core.costing.result import Result, Status, is_proven
from accessnet_gui.core.model.circuits import BACKUP, MAIN
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import listed, money
from accessnet_gui.core.solvers.loading import load_solvers
from accessnet_gui.core.solvers.methods import MANUAL
from accessnet_gui.core.whatif.draft import Outfit, PlanDraft, planned_outfit
from accessnet_gui.core.whatif.offers import NO_LINK, Offer, offers_anywhere, offers_at
from accessnet_gui.core.whatif.refusals import why_not_at, why_nowhere
from accessnet_gui.core.whatif.rehoming import empty_site, fill_site, serve_terminal


@dataclass(frozen=True, eq=False)
class HandEdit:
    """A priced change to a plan."""

    title: str
    plan: Plan
    basis: Result
    """The result that has the plan, and the bounds."""
    change: Cost
    """How much dearer the plan becomes."""
    weight_change: float
    moves: Mapping[int, Offer]
    """The new link of each circuit that changes; `NO_LINK` if its terminal is left unserved."""
    refitted: Mapping[str, Outfit | None]
    """The equipment and uplinks of each site that is touched; None where it closes."""

    def apply(self) -> Result:
        """The edited plan, checked, as a manual result."""
        chosen = self.plan.connections()
        for circuit, offer in self.moves.items():
            chosen.site[circuit], chosen.link[circuit] = offer.site, offer.link
        equipment, uplinks = dict(self.plan.equipment), dict(self.plan.uplinks)
        for site, outfit in self.refitted.items():
            if outfit is None:
                del equipment[site]
            else:
                equipment[site], uplinks[site] = outfit
        return manual_result(self.basis, chosen, equipment, uplinks)

    def terminals(self) -> tuple[list[int], list[int], list[int]]:
        """The positions of those that move, those newly served, and those left unserved."""
        owner, served = self.plan.project.circuits.terminal, self.plan.served
        now = {int(owner[circuit]): offer != NO_LINK for circuit, offer in self.moves.items()}
        return (
            [terminal for terminal in now if now[terminal] and served[terminal]],
            [terminal for terminal in now if not served[terminal]],
            [terminal for terminal in now if not now[terminal]],
        )

    def consequences(self) -> list[str]:
        """What happens at the sites, such as "1 more 16x2M card at Albi"."""
        return [phrase for site_id in self.refitted for phrase in self._consequences_at(site_id)]

    def _consequences_at(self, site_id: str) -> Iterator[str]:
        project = self.plan.project
        label = project.sites[project.site_index[site_id]].label
        before, after = planned_outfit(self.plan, site_id), self.refitted[site_id]
        if after is None:
            yield f"{label} closes"
            return
        if before is None:
            yield f"{label} opens"
            before = Outfit((), ())
        counts = zip(_counts(before), _counts(after), strict=True)
        for kind, (old, new) in zip(("router", "card", "uplink"), counts, strict=True):
            for word, changed in (("more", new - old), ("fewer", old - new)):
                for model, count in changed.items():
                    yield f"{count:,} {word} {model} {kind}{'s' * (count > 1)} at {label}"
        was, now = ({leased.hub for leased in outfit.uplinks} for outfit in (before, after))
        if was and now - was:
            hubs = [hub.label for hub in project.hubs if hub.id in now]
            yield f"{label}'s uplinks now go to {listed(hubs)}"


def _counts(outfit: Outfit) -> tuple[Counter[str], ...]:
    """Of routers, cards and uplinks, by model."""
    uplinks: Counter[str] = Counter()
    for leased in outfit.uplinks:
        uplinks[leased.link] += leased.units
    return *count_models(outfit.equipment), uplinks


class OverBudgetError(InputError):
    """An edit that obeys every rule but the budget."""

    def __init__(self, edit: HandEdit, excess: float) -> None:
        project = edit.plan.project
        self.edit, self.excess = edit, excess
        change, over, budget = (
            money(amount, project.currency)
            for amount in (edit.change.total, excess, project.budget or 0.0)
        )
        super().__init__(
            f"It would cost {change} more, and pass the budget of {budget} by {over}. "
            "Raise the budget, or leave another terminal unserved first."
        )


def manual_result(
    basis: Result,
    chosen: Connections,
    equipment: Mapping[str, Equipment],
    uplinks: Mapping[str, Backhaul],
) -> Result:
    """Check a plan that no method made. Bounds hold for the project, so they carry over."""
    started = time.perf_counter()
    plan = check_plan(basis.project, chosen, equipment, uplinks)
    least, most = basis.lower_bound, basis.weight_bound
    status: Status = "optimal" if is_proven(plan, least, most) else "feasible"
    seconds = time.perf_counter() - started
    return Result(basis.project, MANUAL.key, status, seconds, plan, least, weight_bound=most)


def link_row(plan: Plan, terminal_id: str, role: int = MAIN) -> int:
    """The row in the plan's links of a terminal's link in one role."""
    terminal = plan.project.terminal_index[terminal_id]
    for row in plan.links.of_terminal(terminal):
        if plan.links.role[row] == role:
            return row
    fault = "has no such link" if plan.served[terminal] else "is unserved. Serve it first"
    raise InputError(f"{plan.project.terminals[terminal].label} {fault}.")


def move_title(project: Project, terminal_id: str, site_id: str, role: int = MAIN) -> str:
    site = project.sites[project.site_index[site_id]]
    return f"Connect {_link_label(project, terminal_id, role)} to {site.label}"


def _link_label(project: Project, terminal_id: str, role: int) -> str:
    label = project.terminals[project.terminal_index[terminal_id]].label
    return f"{label}'s backup" if role == BACKUP else label


class PlanEditor:
    """Prices edits to a result's plan. One that a rule forbids raises `InputError`, saying why."""

    def __init__(self, result: Result, stop: threading.Event | None = None) -> None:
        """On first use this compiles the dimensioning, which `stop` can interrupt."""
        if result.plan is None:
            raise InputError("There is no plan to edit. Solve the project first.")
        self.plan = result.plan
        self._result, self._project = result, result.project
        if not load_solvers(stop):
            raise InputError("Stopped before the edit was priced.")

    def move(self, terminal_id: str, site_id: str, role: int = MAIN) -> HandEdit:
        """The link takes the service that is cheapest there, equipment included.

        Moving an unserved terminal's main link serves it.
        """
        project, site = self._project, self._project.site_index[site_id]
        title = move_title(project, terminal_id, site_id, role)
        if role == MAIN and not self.plan.served[terminal := project.terminal_index[terminal_id]]:
            return self._priced(title, serve_terminal(self.plan, terminal, site))
        draft, circuit = self._without_link(terminal_id, role)
        if draft.planned(circuit).site == site:
            label = _link_label(project, terminal_id, role)
            raise InputError(f"{label} already connects to {project.sites[site].label}.")
        if (offer := draft.best(circuit, offers_at(project, circuit, site))) is None:
            services = project.services[project.circuits.link[circuit]]
            raise InputError(why_not_at(draft, circuit, site, services))
        draft.move(circuit, offer)
        return self._priced(title, draft)

    def change_service(self, terminal_id: str, link_id: str, role: int = MAIN) -> HandEdit:
        """The link goes where that service is cheapest, equipment included."""
        project, link = self._project, self._project.link_index[link_id]
        draft, circuit = self._without_link(terminal_id, role)
        label, asked = _link_label(project, terminal_id, role), project.circuits.link[circuit]
        if draft.planned(circuit).link == link:
            raise InputError(f"{label} already has {link_id}.")
        if link not in project.services[asked]:
            raise InputError(f"{link_id} is not an alternative to {project.links[asked].id}.")
        offers = (offer for offer in offers_anywhere(project, circuit) if offer.link == link)
        if (offer := draft.best(circuit, offers)) is None:
            raise InputError(why_nowhere(draft, circuit, [link]))
        draft.move(circuit, offer)
        return self._priced(f"Change {label} to {link_id}", draft)

    def serve(self, terminal_id: str) -> HandEdit:
        terminal = self._project.terminal_index[terminal_id]
        label = self._project.terminals[terminal].label
        if self.plan.served[terminal]:
            raise InputError(f"{label} is already served.")
        return self._priced(f"Serve {label}", serve_terminal(self.plan, terminal))

    def leave_unserved(self, terminal_id: str) -> HandEdit:
        terminal = self._project.terminal_index[terminal_id]
        label = self._project.terminals[terminal].label
        if self._project.budget is None:
            raise InputError("With no budget, every terminal must be served.")
        if not self._project.terminal_is_optional[terminal]:
            raise InputError(f"{label} is essential, so it must be served.")
        if not self.plan.served[terminal]:
            raise InputError(f"{label} is already unserved.")
        draft = PlanDraft(self.plan)
        draft.disconnect(terminal)
        return self._priced(f"Leave {label} unserved", draft)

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
        is_held = (circuits.pin == site) & self.plan.served[circuits.terminal]
        if pinned := [project.terminals[t].label for t in circuits.terminal[is_held]]:
            verb, them = ("is", "it") if len(pinned) == 1 else ("are", "them")
            raise InputError(
                f"{listed(pinned, 3)} {verb} pinned to {row.label}. Unpin {them} first."
            )
        return self._priced(f"Close {row.label}", empty_site(self.plan, site))

    def open(self, site_id: str) -> HandEdit:
        """It takes the links that are cheaper there, and the unserved that the budget allows."""
        site = self._project.site_index[site_id]
        row = self._project.sites[site]
        if site_id in self.plan.equipment:
            raise InputError(f"{row.label} is already open.")
        if row.status == "excluded":
            raise InputError(f"{row.label} is excluded. Make it a candidate first.")
        return self._priced(f"Open {row.label}", fill_site(self.plan, site))

    def _without_link(self, terminal_id: str, role: int) -> tuple[PlanDraft, int]:
        circuit = int(self.plan.links.circuit[link_row(self.plan, terminal_id, role)])
        draft = PlanDraft(self.plan)
        draft.move(circuit, NO_LINK)
        return draft, circuit

    def _priced(self, title: str, draft: PlanDraft) -> HandEdit:
        changes = draft.change(), draft.weight_change(), draft.moves, draft.refitted()
        edit, budget = HandEdit(title, self.plan, self._result, *changes), self._project.budget
        if budget is not None and edit.change.total > 0:
            excess = self.plan.cost.total + edit.change.total - budget
            # Half the checker's tolerance, as it adds the same amounts in another order.
            if excess > budget * BUDGET_TOLERANCE / 2:
                raise OverBudgetError(edit, excess)
        return edit
