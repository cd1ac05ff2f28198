"""The reasons behind a plan, in the planner's words."""

from typing import NamedTuple

from accessnet_gui.core.presentation.phrases import counted, length, listed, money
from accessnet_gui.core.whatif.why import SiteReason, TerminalReason
from accessnet_gui.views.whatif.edit_words import describe_edit, describe_parts


class Answer(NamedTuple):
    text: str
    sureness: str = ""


def site_answer(reason: SiteReason) -> Answer:
    alternative, difference = reason.alternative, reason.difference
    project = alternative.project
    opening = f"{'Without' if reason.is_open else 'With'} {reason.site.label}"
    lines = [] if reason.site.status == "candidate" else [f"A rule makes it {reason.site.status}."]
    if difference is None or alternative.plan is None:
        return Answer("\n".join([*lines, f"{opening}, {alternative.verdict}.", alternative.reason]))

    total = money(alternative.plan.cost.total, project.currency)
    change = _more_or_less(difference.cost.total, project.currency)
    best = "the best plan" if reason.exact else "the best plan found"
    lines.append(f"{opening}, {best} costs {change}: {total} in all.")
    if parts := describe_parts(difference.cost):
        lines.append(f"{parts}.")
    if not reason.is_open and not len(alternative.plan.terminals_at(reason.site.id)):
        lines.append("No terminal would use it, even once it is paid for.")
    if moved := [project.terminals[project.terminal_index[t]].label for t in difference.moved]:
        lines.append(f"{counted(len(moved), 'terminal')} would move: {listed(moved, 3)}.")
    for verb, ids in (("open", difference.opened), ("close", difference.closed)):
        others = [project.sites[project.site_index[s]].label for s in ids if s != reason.site.id]
        if others:
            lines.append(f"{listed(others)} would {verb}.")
    return Answer("\n".join(lines), _sureness(reason, difference.cost.total))


def terminal_answer(reason: TerminalReason) -> Answer:
    nearest = f"The nearest is {reason.nearest.label}, at {length(reason.nearest_km)}."
    if reason.edit is None:
        return Answer(f"{nearest}\n{reason.refusal}")
    change = _more_or_less(reason.edit.change.total, reason.edit.plan.project.currency)
    return Answer(
        f"{nearest} Using it would cost {change}.\n{describe_edit(reason.edit)}".rstrip(),
        "Exact, with every other terminal left where it is.",
    )


def _sureness(reason: SiteReason, change: float) -> str:
    currency, least = reason.alternative.project.currency, reason.least_change
    if reason.exact:
        return "This figure is proven, to within 0.01 % of the total."
    if least is None:
        return "Not proven: the search ended before it had a bound."
    low, high = (_more_or_less(amount, currency) for amount in (least, change))
    span = f"The true figure lies between {low} and {high}"
    if least > 0:
        return f"{span}, so it pays to keep the site {'open' if reason.is_open else 'closed'}."
    return f"{span}. A longer time limit would narrow that."


def _more_or_less(change: float, currency: str) -> str:
    if abs(change) < 0.005:
        return "the same"
    return f"{money(abs(change), currency)} {'more' if change > 0 else 'less'}"
