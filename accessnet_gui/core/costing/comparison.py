"""Results beside each other."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from accessnet_gui.core.costing.plan import Cost, Plan
from accessnet_gui.core.costing.result import Result, describe_gap, plan_gap
from accessnet_gui.core.model.circuits import BACKUP, MAIN


@dataclass(frozen=True)
class Standing:
    """A result's place among those for the same project; None where there is nothing to go by."""

    gap: float | None = None
    """To the best bound that any of them proved."""
    saving: float | None = None
    """Money saved over standard practice, if it serves as much; negative for a dearer plan."""
    saving_share: float | None = None
    gain: float | None = None
    """Under a budget, the weight served beyond what standard practice serves."""
    gain_share: float | None = None
    lower_bound: float | None = None
    weight_bound: float | None = None

    @property
    def verdict(self) -> str:
        return describe_gap(self.gap, self.weight_bound)


def standing(result: Result, others: Iterable[Result]) -> Standing:
    if (plan := result.plan) is None:
        return Standing()
    peers = [result, *(other for other in others if other.project == result.project)]
    least = max((p.lower_bound for p in peers if p.lower_bound is not None), default=None)
    most = min((p.weight_bound for p in peers if p.weight_bound is not None), default=None)
    place = Standing(plan_gap(plan, least, most), lower_bound=least, weight_bound=most)
    usual = next((p.plan for p in peers if p.method == "sp" and p.plan and not p.repriced), None)
    if usual is None:
        return place
    if result.project.budget is not None:
        gain = weight_change(usual, plan)
        place = replace(place, gain=gain, gain_share=_share(gain, usual.weight))
        if gain:  # Serving less for less money is no saving.
            return place
    saving = usual.cost.total - plan.cost.total
    return replace(place, saving=saving, saving_share=_share(saving, usual.cost.total) or 0.0)


def rank(plan: Plan) -> tuple[float, ...]:
    """Less for the better plan: the less weight unserved, and then the cheaper, to the cent."""
    unserved = float(plan.project.terminal_weight[~plan.served].sum())
    return float(f"{unserved:.12g}"), round(plan.cost.total, 2)


def weight_change(before: Plan, after: Plan) -> float:
    """Zero where only the order of adding differs."""
    old, new = before.weight, after.weight
    return 0.0 if math.isclose(old, new, rel_tol=1e-12) else new - old


def _share(part: float, whole: float) -> float | None:
    return part / whole if whole else None if part else 0.0


class Swap(NamedTuple):
    """Ids. None stands for no site, or for no link."""

    old: str | None
    new: str | None


@dataclass(frozen=True)
class Difference:
    """What changes from one plan to another, by id. Their projects may differ."""

    cost: Cost
    opened: tuple[str, ...]
    closed: tuple[str, ...]
    moved: dict[str, Swap]
    """Each terminal whose main link changes site."""
    backups_moved: dict[str, Swap]
    services: dict[tuple[str, int], Swap]
    """By terminal and role, each link that changes type, and each backup gained or lost."""
    served: tuple[str, ...]
    unserved: tuple[str, ...]
    """Of the terminals in both projects: those that only the second plan serves, or the first."""
    uplinks: tuple[str, ...]
    """The sites that lease other uplinks, those opened or closed included."""

    @property
    def terminals(self) -> tuple[str, ...]:
        """All that are treated differently."""
        services = (terminal for terminal, _ in self.services)
        changed = (*self.moved, *self.backups_moved, *services, *self.served, *self.unserved)
        return tuple(dict.fromkeys(changed))


def difference(before: Plan, after: Plan) -> Difference:
    old, new = _links_by_id(before), _links_by_id(after)
    in_both = [terminal for terminal in new[MAIN] if terminal in old[MAIN]]
    moved: list[dict[str, Swap]] = [{}, {}]
    services = {}
    for role in (MAIN, BACKUP):
        for terminal in in_both:
            old_site, old_link = old[role].get(terminal, (None, None))
            new_site, new_link = new[role].get(terminal, (None, None))
            if old_link != new_link:
                services[terminal, role] = Swap(old_link, new_link)
            if old_link and new_link and old_site != new_site:
                moved[role][terminal] = Swap(old_site, new_site)
    return Difference(
        cost=after.cost - before.cost,
        opened=tuple(site for site in after.equipment if site not in before.equipment),
        closed=tuple(site for site in before.equipment if site not in after.equipment),
        moved=moved[MAIN],
        backups_moved=moved[BACKUP],
        services=services,
        served=tuple(terminal for terminal in before.unserved if terminal in new[MAIN]),
        unserved=tuple(terminal for terminal in after.unserved if terminal in old[MAIN]),
        uplinks=tuple(
            site
            for site in {**after.uplinks, **before.uplinks}
            if sorted(before.uplinks.get(site, ())) != sorted(after.uplinks.get(site, ()))
        ),
    )


def _links_by_id(plan: Plan) -> list[dict[str, tuple[str | None, str]]]:
    """By role and terminal, the site and the link type."""
    project, links = plan.project, plan.links
    sites = [*(site.id for site in project.sites), None]
    by_role: list[dict[str, tuple[str | None, str]]] = [{}, {}]
    columns = (column.tolist() for column in (links.role, links.terminal, links.site, links.link))
    for role, terminal, site, link in zip(*columns, strict=True):
        by_role[role][project.terminals[terminal].id] = sites[site], project.links[link].id
    return by_role
