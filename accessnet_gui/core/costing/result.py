"""What a method answers."""

from dataclasses import dataclass, field
from typing import Any, Literal

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.circuits import NO_SITE, ROLES
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.phrases import percent_at_most, weight_at_most

Status = Literal["optimal", "feasible", "infeasible", "no_plan"]
OPTIMAL_GAP = 1e-4


def relative_gap(cost: float, bound: float) -> float:
    """How far above the best possible a cost can be, as a share of the bound."""
    if cost - bound <= 1e-9 * abs(cost) < float("inf"):
        return 0.0
    return (cost - bound) / bound if bound > 0 else float("inf")


def plan_gap(plan: Plan, lower_bound: float | None, weight_bound: float | None) -> float | None:
    """The share by which a plan may miss the best possible, by whichever bound there is."""
    if weight_bound is not None:
        return relative_gap(weight_bound, plan.weight)
    return None if lower_bound is None else relative_gap(plan.cost.total, lower_bound)


def is_proven(plan: Plan, lower_bound: float | None, weight_bound: float | None) -> bool:
    gap = plan_gap(plan, lower_bound, weight_bound)
    return gap is not None and gap <= OPTIMAL_GAP


def describe_weight_bound(weight_bound: float) -> str:
    return f"no plan within this budget serves more than {weight_at_most(weight_bound)}"


def describe_gap(gap: float | None, weight_bound: float | None = None) -> str:
    if gap is not None and gap <= OPTIMAL_GAP:
        return "proven optimal"
    if weight_bound is not None:
        return describe_weight_bound(weight_bound)
    if gap is None or gap == float("inf"):
        return "not proven"
    return f"at most {percent_at_most(gap)} above the best possible"


@dataclass(frozen=True, eq=False)
class Result:
    """A method's answer for a project: a checked plan, or the reason why there is none."""

    project: Project
    method: str
    status: Status
    seconds: float
    plan: Plan | None = None
    lower_bound: float | None = None
    """No plan for the whole project costs less."""
    reason: str = ""
    """Why there is no plan."""
    note: str = ""
    """What else the planner should know, such as that the time limit ended the search."""
    _multipliers: Floats | None = field(default=None, repr=False)
    """Auto's, for each circuit, from which a later solve can start."""
    repriced: bool = False
    """The plan was made under other assumptions, so its method might now find another."""
    applicable: bool = True
    """False if the method declined, as the project has a rule that it cannot obey."""
    weight_bound: float | None = None
    """Under a budget, in place of `lower_bound`: no plan within it serves more weight."""
    cut_short: bool = False
    """The search had more to do when it was stopped, ran out of time or ended early."""
    ended_early: bool = False
    """It was cut short because more time was buying next to nothing."""

    @property
    def gap(self) -> float | None:
        """The share by which the plan may miss the best possible, if there is a bound."""
        return plan_gap(self.plan, self.lower_bound, self.weight_bound) if self.plan else None

    @property
    def verdict(self) -> str:
        """How good the answer is, in words."""
        if not self.applicable:
            return "not applicable"
        if self.plan is None:
            return "no plan exists" if self.status == "infeasible" else "no plan found"
        if not self.project.terminals:
            return "nothing to connect"
        return describe_gap(self.gap, self.weight_bound)

    def to_json(self) -> dict[str, Any]:
        """The result as the command line prints it."""
        fields: dict[str, Any] = {
            "method": self.method,
            "status": self.status,
            "seconds": round(self.seconds, 4),
            "lower_bound": self.lower_bound,
        }
        if self.note:
            fields["note"] = self.note
        if self.ended_early:
            fields["ended_early"] = True
        if not self.applicable:
            fields["applicable"] = False
        if self.plan is None:
            return fields | {"reason": self.reason}
        if self.project.budget is not None:
            fields["weight"], fields["weight_bound"] = self.plan.weight, self.weight_bound
            fields["unserved"] = list(self.plan.unserved)
        return fields | {
            "cost": {"total": self.plan.cost.total, **self.plan.cost_by_part},
            "assignment": dict(self.plan.assignment),
            "links": _link_records(self.plan),
            "sites": [_site_record(self.plan, site) for site in self.plan.equipment],
        }


def _site_record(plan: Plan, site: str) -> dict[str, Any]:
    routers = [{"model": r.model, "cards": dict(r.cards)} for r in plan.equipment[site]]
    uplinks = [{"hub": hub, "link": k, "count": n} for hub, k, n in plan.uplinks.get(site, ())]
    return {"id": site, "routers": routers} | ({"uplinks": uplinks} if plan.project.hubs else {})


def _link_records(plan: Plan) -> list[dict[str, Any]]:
    project, links = plan.project, plan.links
    columns = (links.terminal, links.role, links.link, links.site, links.km)
    return [
        {
            "terminal": project.terminals[terminal].id,
            "role": ROLES[role],
            "link": project.links[link].id,
            "site": None if site == NO_SITE else project.sites[site].id,
            "km": km,
        }
        for terminal, role, link, site, km in zip(*(c.tolist() for c in columns), strict=True)
    ]
