"""What it costs to protect the terminals that a failure cuts off."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import OPTIMAL_GAP, Result
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rule_edits import protect
from accessnet_gui.core.presentation.phrases import counted, listed, money, percent, weight
from accessnet_gui.core.whatif.failure_table import describe_impact
from accessnet_gui.core.whatif.failures import Impact, analyse_failures, single_failures


class Remedy(NamedTuple):
    """A change to a project that guards against a failure."""

    title: str
    name: str
    """Completes "No plan with …"."""
    apply: Callable[[Project], Project]


TWO_HUBS = Remedy(
    "Give each site two hubs", "two hubs a site", lambda project: project.replace(hubs_per_site=2)
)


def backups(terminal_ids: list[str], backup_link: str) -> Remedy:
    title = f"Protect {counted(len(terminal_ids), 'terminal')}"
    return Remedy(title, "these backups", lambda p: protect(p, terminal_ids, backup_link))


@dataclass(frozen=True)
class Protection:
    """A plan, one of its failures, and the answer for the project with a remedy."""

    before: Plan
    gap_before: float | None
    impact: Impact
    remedy: Remedy
    result: Result

    def headline(self) -> str:
        before, after = self.before, self.result.plan
        if after is None:
            return self.result.verdict.capitalize()
        if before.project.budget is not None and (less := round(before.weight - after.weight, 6)):
            verb = "Gives up" if less > 0 else "Gains"
            return f"{verb} a weight of {weight(abs(less))}"
        extra, total = round(after.cost.total - before.cost.total, 2), before.cost.total
        if not extra:
            return "Costs nothing more"
        share = f" ({percent(abs(extra) / total)})" if total else ""
        amount = money(abs(extra), before.project.currency)
        return f"Costs {amount} {'more' if extra > 0 else 'less'}{share}"

    def details(self) -> list[str]:
        """Paragraphs: the totals, how sure they are, and what changes; or why there is no plan."""
        after = self.result.plan
        if after is None:
            return [self.result.reason]
        return [self._totals(after), self._certainty(after), self._changes(after)]

    def _totals(self, after: Plan) -> str:
        before, currency = self.before, after.project.currency
        costs = f"from {money(before.cost.total)} to {money(after.cost.total, currency)}"
        if after.project.budget is None:
            return f"The total goes {costs}."
        text = (
            f"The weight served goes from {weight(before.weight)} to {weight(after.weight)}, "
            f"and the total {costs}."
        )
        if dropped := int((~after.served[self.impact.cut_off.terminals]).sum()):
            text += (
                f" The new plan leaves {dropped:,} of these terminals unserved: mark them as "
                "essential to keep them."
            )
        return text

    def _certainty(self, after: Plan) -> str:
        result, before, remedy = self.result, self.before, self.remedy.name
        if result.status == "optimal":
            text = "The new plan is proven optimal."
        elif result.weight_bound is not None:
            text = f"With {remedy}, {result.verdict}."
        else:
            text = f"The new plan is {result.verdict}."
            if (least := (result.lower_bound or 0) - before.cost.total) > 0:
                amount = money(least, after.project.currency)
                text += f" No plan with {remedy} adds less than {amount}."
        if self.gap_before is None or self.gap_before > OPTIMAL_GAP:
            text += (
                " The present plan is not proven optimal, so better planning may hide part of "
                f"the price of {remedy}."
            )
        return text

    def _changes(self, after: Plan) -> str:
        before, failure = self.before, self.impact.failure
        moved = int(((before.site_of != after.site_of) & before.served & after.served).sum())
        more = _uplink_count(after) - _uplink_count(before)
        counts = (
            ("opens", len(after.equipment.keys() - before.equipment.keys()), "site"),
            ("closes", len(before.equipment.keys() - after.equipment.keys()), "site"),
            ("moves", moved, "main link"),
            ("leases", abs(more), "more uplink" if more > 0 else "fewer uplink"),
        )
        changes = [f"{verb} {counted(count, noun)}" for verb, count, noun in counts if count]
        text = f"It {listed(changes) or 'keeps every site and main link where it is'}."
        # Planning again may bring other terminals, with no backup, to the same sites.
        same = [each for each in single_failures(after) if each.key == failure.key]
        if failure.kind != "hub" and not any(each.sites for each in same):
            return f"{text} It no longer uses {failure.title}."
        (impact,) = analyse_failures(after, same)
        text += f" The failure of {failure.title} then {describe_impact(impact)}."
        if len(impact.unprotected()) < len(impact.cut_off.terminals):
            text += (
                " A backup ends in another zone, but may depend on the same hub: "
                f"{TWO_HUBS.name} would prevent that."
            )
        return text


def _uplink_count(plan: Plan) -> int:
    return sum(leased.units for own in plan.uplinks.values() for leased in own)
