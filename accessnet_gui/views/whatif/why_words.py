"""The reasons behind a plan, in the planner's words."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from accessnet_gui.core.costing.comparison import Difference, weight_change
from accessnet_gui.core.model.circuits import ROLES
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import counted, length, listed, money, weight
from accessnet_gui.core.whatif.why import Attempt, LinkReason, SiteReason, TerminalReason
from accessnet_gui.views.whatif.edit_words import describe_edit, describe_links, describe_parts

NONE_NEARER = "No other site is nearer."
_NO_BOUND = "Not proven: the search ended before it had a bound."


class Answer(NamedTuple):
    text: str
    sureness: str = ""


def site_answer(reason: SiteReason) -> Answer:
    alternative, difference = reason.alternative, reason.difference
    project, other = alternative.project, alternative.plan
    opening = f"{'Without' if reason.is_open else 'With'} {reason.site.label}"
    lines = [] if reason.site.status == "candidate" else [f"A rule makes it {reason.site.status}."]
    if difference is None or other is None:
        return Answer("\n".join([*lines, f"{opening}, {alternative.verdict}.", alternative.reason]))

    total = money(other.cost.total, project.currency)
    change = _more_or_less(difference.cost.total, project.currency)
    best = "the best plan" if reason.exact else "the best plan found"
    if project.budget is None:
        lines.append(f"{opening}, {best} costs {change}: {total} in all.")
        sureness = _cost_sureness(reason, difference.cost.total)
    else:
        gain = weight_change(reason.plan, other)
        lines.append(f"{opening}, {best} serves {_weight(gain)}: {weight(other.weight)} in all.")
        lines.append(f"It costs {change}.")
        sureness = _weight_sureness(reason, gain)
    if parts := describe_parts(difference.cost):
        lines.append(f"{parts}.")
    if not reason.is_open and not len(other.terminals_at(reason.site.id)):
        lines.append("No terminal would use it, even once it is paid for.")
    lines += _terminal_changes(project, difference)
    for verb, ids in (("open", difference.opened), ("close", difference.closed)):
        others = [project.sites[project.site_index[s]].label for s in ids if s != reason.site.id]
        if others:
            lines.append(f"{listed(others)} would {verb}.")
    if len(other.equipment) == project.max_open_sites:
        lines.append(f"That plan is at the cap of {counted(len(other.equipment), 'open site')}.")
    return Answer("\n".join(lines), sureness)


def terminal_answer(reason: TerminalReason) -> Answer:
    if (serving := reason.serving) is None:
        named = len(reason.links) > 1
        text = "\n\n".join("\n".join(_link_lines(link, named=named)) for link in reason.links)
    elif serving.edit:
        gain = weight(serving.edit.weight_change)
        text = f"Serving it would add a weight of {gain}, and cost {_price(serving)}."
        text += f"\n{describe_edit(serving.edit)}"
    else:
        text = serving.refusal
    is_priced = any(attempt.edit for attempt in reason.attempts)
    return Answer(text, "Exact, with every other terminal left where it is." if is_priced else "")


def _link_lines(reason: LinkReason, *, named: bool) -> Iterator[str]:
    if named:
        yield f"{ROLES[reason.role].capitalize()} link"
    leads = ("The nearest", "The nearest in another zone")
    for lead, (site, km, attempt) in zip(leads, reason.nearer, strict=False):
        nearest = f"{lead} is {site.label}, at {length(km)}."
        if attempt.edit:
            yield f"{nearest} Using it would cost {_price(attempt)}."
            yield from describe_edit(attempt.edit).splitlines()
        else:
            yield from (nearest, attempt.refusal)
    if not reason.nearer:
        yield NONE_NEARER if reason.has_site else "It needs no site."
    if reason.services:
        yield f"In place of {reason.service}:"
    for link, attempt in reason.services.items():
        if attempt.edit:
            given = describe_links(attempt.edit)[0].removeprefix("Backup: ")
            yield f"• {given}: {_price(attempt)}."
        else:
            yield f"• {link} is not possible. {attempt.refusal}"


def _price(attempt: Attempt) -> str:
    assert attempt.edit is not None
    currency = attempt.edit.plan.project.currency
    change = _more_or_less(attempt.edit.change.total, currency)
    if attempt.excess:
        return f"{change}, which is {money(attempt.excess, currency)} over the budget"
    return change


def _terminal_changes(project: Project, difference: Difference) -> Iterator[str]:
    groups: dict[str, Iterable[str]] = {
        "go unserved": difference.unserved,
        "be served": difference.served,
        "move": difference.moved | difference.backups_moved,
        "change service": dict.fromkeys(terminal for terminal, _ in difference.services),
    }
    for verb, ids in groups.items():
        if labels := [project.terminals[project.terminal_index[t]].label for t in ids]:
            yield f"{counted(len(labels), 'terminal')} would {verb}: {listed(labels, 3)}."


def _cost_sureness(reason: SiteReason, change: float) -> str:
    currency, least = reason.alternative.project.currency, reason.least_change
    if reason.exact:
        return "This figure is proven, to within 0.01 % of the total."
    if least is None:
        return _NO_BOUND
    low, high = (_more_or_less(amount, currency) for amount in (least, change))
    return _span(reason, low, high, is_settled=least > 0)


def _weight_sureness(reason: SiteReason, gain: float) -> str:
    most = reason.most_weight_change
    if reason.exact:
        return "The weight is proven, to within 0.01 % of the total."
    if most is None:
        return _NO_BOUND
    return _span(reason, _weight(gain), _weight(most), is_settled=most < 0)


def _span(reason: SiteReason, low: str, high: str, *, is_settled: bool) -> str:
    span = f"The true figure lies between {low} and {high}"
    if is_settled:
        return f"{span}, so it pays to keep the site {'open' if reason.is_open else 'closed'}."
    return f"{span}. A longer time limit would narrow that."


def _weight(change: float) -> str:
    if abs(change) < 0.005:
        return "the same weight"
    return f"{weight(abs(change))} {'more' if change > 0 else 'less'} weight"


def _more_or_less(change: float, currency: str) -> str:
    if abs(change) < 0.005:
        return "the same"
    return f"{money(abs(change), currency)} {'more' if change > 0 else 'less'}"
