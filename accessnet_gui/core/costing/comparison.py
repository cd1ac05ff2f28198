"""Results beside each other."""

from collections.abc import Iterable
from dataclasses import dataclass

from accessnet_gui.core.costing.plan import Cost, Plan
from accessnet_gui.core.costing.result import Result, relative_gap


@dataclass(frozen=True)
class Standing:
    """A result's place among those for the same project; None where there is nothing to go by."""

    gap: float | None = None
    """To the best lower bound that any of them proved."""
    saving: float | None = None
    """Money saved over standard practice; negative for a dearer plan."""
    saving_share: float | None = None


def standing(result: Result, others: Iterable[Result]) -> Standing:
    if result.plan is None:
        return Standing()
    total = result.plan.cost.total
    peers = [result, *(other for other in others if other.project == result.project)]
    bounds = [peer.lower_bound for peer in peers if peer.lower_bound is not None]
    gap = relative_gap(total, max(bounds)) if bounds else None
    solved = (peer for peer in peers if not peer.repriced)
    usual = next((p.plan.cost.total for p in solved if p.method == "sp" and p.plan), None)
    if usual is None:
        return Standing(gap)
    return Standing(gap, usual - total, (usual - total) / usual if usual else 0.0)


@dataclass(frozen=True)
class Difference:
    """What changes from one plan to another, by id. Their projects may differ."""

    cost: Cost
    opened: tuple[str, ...]
    closed: tuple[str, ...]
    moved: dict[str, tuple[str, str]]
    """Each terminal that changes site, with its old and its new one."""


def difference(before: Plan, after: Plan) -> Difference:
    old, new = before.assignment, after.assignment
    return Difference(
        cost=after.cost - before.cost,
        opened=tuple(site for site in after.equipment if site not in before.equipment),
        closed=tuple(site for site in before.equipment if site not in after.equipment),
        moved={t: (old[t], site) for t, site in new.items() if old.get(t, site) != site},
    )
