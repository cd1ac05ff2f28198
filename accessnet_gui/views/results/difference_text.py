"""What differs between two plans, written out as rich text. Every name in it is escaped."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import NamedTuple
from urllib.parse import quote

from accessnet_gui.core.costing.comparison import Difference, Swap, difference, weight_change
from accessnet_gui.core.costing.plan import Plan, cost_parts
from accessnet_gui.core.costing.plan_wording import WITHOUT_SITE, is_weighted
from accessnet_gui.core.costing.traffic import traffic_at
from accessnet_gui.core.model.circuits import BACKUP
from accessnet_gui.core.presentation.palette import COST_COLOURS
from accessnet_gui.core.presentation.phrases import counted, money, percent, weight
from accessnet_gui.core.whatif.assumptions import Change, differing_assumptions
from accessnet_gui.views.results.wording import basis, keyed

MOST_LISTED = 100
GROUP = "group"


class NamedPlan(NamedTuple):
    name: str
    plan: Plan


class Account(NamedTuple):
    difference: Difference
    html: str
    """Its links are `site:ID` and `terminal:ID`, with the id percent-encoded, and `GROUP:N`."""
    groups: list[tuple[str, ...]]
    """The terminals in each list of changes."""


class _Changes(NamedTuple):
    title: str
    noun: str
    verb: str
    lines: Sequence[tuple[str, str]]
    """Each terminal's id, and what to say after its name."""


def account_for(before: NamedPlan, after: NamedPlan) -> Account:
    change = difference(before.plan, after.plan)
    assumptions = differing_assumptions(before.plan.project, after.plan.project)
    groups = _terminal_changes(change, before.plan, after.plan)
    parts = (
        _headline(before, after, change, groups),
        _assumptions(assumptions),
        _costs(before, after, change),
        _sites("Sites opened", change.opened, after.plan),
        _sites("Sites closed", change.closed, before.plan),
        _uplinks(change.uplinks, before.plan, after.plan),
        *(_changes(group, number, after.plan) for number, group in enumerate(groups)),
    )
    return Account(change, "".join(parts), [tuple(dict(group.lines)) for group in groups])


def _headline(
    before: NamedPlan, after: NamedPlan, change: Difference, groups: Sequence[_Changes]
) -> str:
    was, now = basis(before.plan.project), basis(after.plan.project)
    amount, old_total = change.cost.total, before.plan.cost.total
    if was != now:
        costs = escape(f"The totals are not alike: one is in {was}, the other in {now}.")
    elif abs(amount) < 0.005:
        costs = escape(f"{after.name} costs the same as {before.name}.")
    else:
        share = f" ({percent(abs(amount) / old_total)})" if old_total else ""
        figure = f"{money(abs(amount), after.plan.project.currency)}{share}"
        verdict = f"<b>{escape(figure)} {'more' if amount > 0 else 'less'}</b>"
        costs = f"{escape(after.name)} costs {verdict} than {escape(before.name)}."
    counts = (
        (len(change.opened), "site", "opened"),
        (len(change.closed), "site", "closed"),
        (len(change.uplinks), "site", "with other uplinks"),
        *((len(group.lines), group.noun, group.verb) for group in groups),
    )
    changes = [f"{counted(count, noun)} {verb}" for count, noun, verb in counts if count]
    network = ", ".join(changes) or "They open the same sites, and no terminal moves"
    return f"<div>{_weights(before, after)}{costs} {network}.</div>"


def _weights(before: NamedPlan, after: NamedPlan) -> str:
    if not _has_budget(before, after):
        return ""
    step = weight_change(before.plan, after.plan)
    verdict = (
        f"<b>{weight(abs(step))} {'more' if step > 0 else 'less'}</b> than"
        if step
        else "as much as"
    )
    return f"{escape(after.name)} serves {verdict} {escape(before.name)}. "


def _has_budget(*sides: NamedPlan) -> bool:
    return any(side.plan.project.budget is not None for side in sides)


def _assumptions(changes: Sequence[Change]) -> str:
    lines = (
        f"• {escape(change.subject)}: {escape(change.before)} → <b>{escape(change.after)}</b>"
        for change in changes[:MOST_LISTED]
    )
    return _section("Assumptions that differ", len(changes), lines, "<br>")


def _costs(before: NamedPlan, after: NamedPlan, change: Difference) -> str:
    def row(title: str, cells: Iterable[str], tag: str = "td") -> str:
        figures = "".join(f'<{tag} align="right">{escape(cell)}</{tag}>' for cell in cells)
        return f'<tr><{tag} align="left">{title}</{tag}>{figures}</tr>'

    def amounts(part: str) -> list[str]:
        old, new = (money(getattr(side.plan.cost, part)) for side in (before, after))
        step = getattr(change.cost, part)
        return [old, new, money(step, signed=True) if abs(step) >= 0.005 else "0"]

    parts = cost_parts(before.plan.project, after.plan.project)
    rows = [
        row("", (before.name, after.name, "Change"), "th"),
        *(row(keyed(COST_COLOURS[part], part.capitalize()), amounts(part)) for part in parts),
        row("Total", amounts("total"), "th"),
    ]
    if _has_budget(before, after):
        step = weight_change(before.plan, after.plan)
        figures = (
            weight(before.plan.weight),
            weight(after.plan.weight),
            "+" * (step > 0) + weight(step),
        )
        title = "Weight served" if is_weighted(after.plan.project) else "Terminals served"
        rows.append(row(title, figures, "th"))
    return f'<table width="100%" cellspacing="0" style="margin-top: 6px">{"".join(rows)}</table>'


def _sites(title: str, site_ids: Sequence[str], plan: Plan) -> str:
    links = (_link("site", site, _site_label(plan, site)) for site in site_ids[:MOST_LISTED])
    return _section(title, len(site_ids), links, ", ")


def _uplinks(site_ids: Sequence[str], before: Plan, after: Plan) -> str:
    def line(site: str) -> str:
        old, new = (
            traffic_at(plan, site).uplinks_text if site in plan.uplinks else "none"
            for plan in (before, after)
        )
        label = _site_label(after if site in after.uplinks else before, site)
        return _link("site", site, label) + escape(f": {old} → {new}")

    return _section("Uplinks changed", len(site_ids), map(line, site_ids[:MOST_LISTED]), "<br>")


def _terminal_changes(change: Difference, before: Plan, after: Plan) -> list[_Changes]:
    project, has_weights = after.project, is_weighted(after.project)

    def weighed(ids: Sequence[str]) -> list[tuple[str, str]]:
        terminals = (project.terminals[project.terminal_index[name]] for name in ids)
        return [(t.id, f": weight {weight(t.weight)}" if has_weights else "") for t in terminals]

    def moves(swaps: Mapping[str, Swap]) -> list[tuple[str, str]]:
        return [
            (name, f": {_site_label(before, old)} → {_site_label(after, new)}")
            for name, (old, new) in swaps.items()
        ]

    services = [
        (name, f"{', backup' * (role == BACKUP)}: {old or 'none'} → {new or 'none'}")
        for (name, role), (old, new) in change.services.items()
    ]
    return [
        _Changes("Newly served", "terminal", "newly served", weighed(change.served)),
        _Changes("No longer served", "terminal", "no longer served", weighed(change.unserved)),
        _Changes("Terminals moved", "terminal", "moved", moves(change.moved)),
        _Changes("Backups moved", "backup", "moved", moves(change.backups_moved)),
        _Changes("Services changed", "service", "changed", services),
    ]


def _changes(group: _Changes, number: int, plan: Plan) -> str:
    terminals, index = plan.project.terminals, plan.project.terminal_index
    lines = (
        _link("terminal", name, terminals[index[name]].label) + escape(words)
        for name, words in group.lines[:MOST_LISTED]
    )
    return _section(_link(GROUP, str(number), group.title), len(group.lines), lines, "<br>")


def _section(title: str, count: int, items: Iterable[str], separator: str) -> str:
    if not count:
        return ""
    rest = [f"and {count - MOST_LISTED:,} more"] if count > MOST_LISTED else []
    body = separator.join([*items, *rest])
    return f'<div style="margin-top: 6px"><b>{title} ({count:,})</b><br>{body}</div>'


def _site_label(plan: Plan, site_id: str | None) -> str:
    return plan.project.sites[plan.project.site_index[site_id]].label if site_id else WITHOUT_SITE


def _link(kind: str, node_id: str, label: str) -> str:
    return f'<a href="{kind}:{quote(node_id, safe="")}">{escape(label)}</a>'
