"""What differs between two plans, written out as rich text. Every name in it is escaped."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple
from urllib.parse import quote

from accessnet_gui.core.costing.comparison import Difference, difference
from accessnet_gui.core.costing.plan import COST_PARTS, Plan
from accessnet_gui.core.presentation.palette import COST_COLOURS
from accessnet_gui.core.presentation.phrases import counted, money, percent
from accessnet_gui.core.whatif.assumptions import Change, differing_assumptions
from accessnet_gui.views.results.wording import basis, keyed

MOST_LISTED = 100
ALL_MOVED = "moved"


class NamedPlan(NamedTuple):
    name: str
    plan: Plan


class Account(NamedTuple):
    difference: Difference
    html: str
    """Its links are `site:ID` and `terminal:ID`, with the id percent-encoded, and `ALL_MOVED`."""


def account_for(before: NamedPlan, after: NamedPlan) -> Account:
    change = difference(before.plan, after.plan)
    assumptions = differing_assumptions(before.plan.project, after.plan.project)
    parts = (
        _headline(before, after, change),
        _assumptions(assumptions),
        _costs(before, after, change),
        _sites("Sites opened", change.opened, after.plan),
        _sites("Sites closed", change.closed, before.plan),
        _moves(change, before.plan, after.plan),
    )
    return Account(change, "".join(parts))


def _headline(before: NamedPlan, after: NamedPlan, change: Difference) -> str:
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
        (len(change.moved), "terminal", "moved"),
    )
    changes = [f"{counted(count, noun)} {verb}" for count, noun, verb in counts if count]
    network = ", ".join(changes) or "They open the same sites, and no terminal moves"
    return f"<div>{costs} {network}.</div>"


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

    rows = [
        row("", (before.name, after.name, "Change"), "th"),
        *(row(keyed(COST_COLOURS[part], part.capitalize()), amounts(part)) for part in COST_PARTS),
        row("Total", amounts("total"), "th"),
    ]
    return f'<table width="100%" cellspacing="0" style="margin-top: 6px">{"".join(rows)}</table>'


def _sites(title: str, site_ids: Sequence[str], plan: Plan) -> str:
    links = (_link("site", site, _site_label(plan, site)) for site in site_ids[:MOST_LISTED])
    return _section(title, len(site_ids), links, ", ")


def _moves(change: Difference, before: Plan, after: Plan) -> str:
    def line(terminal_id: str) -> str:
        terminal = after.project.terminals[after.project.terminal_index[terminal_id]]
        old, new = change.moved[terminal_id]
        move = f"{_site_label(before, old)} → {_site_label(after, new)}"
        return f"{_link('terminal', terminal_id, terminal.label)}: {escape(move)}"

    lines = map(line, list(change.moved)[:MOST_LISTED])
    return _section(f'<a href="{ALL_MOVED}:">Terminals moved</a>', len(change.moved), lines, "<br>")


def _section(title: str, count: int, items: Iterable[str], separator: str) -> str:
    if not count:
        return ""
    rest = [f"and {count - MOST_LISTED:,} more"] if count > MOST_LISTED else []
    body = separator.join([*items, *rest])
    return f'<div style="margin-top: 6px"><b>{title} ({count:,})</b><br>{body}</div>'


def _site_label(plan: Plan, site_id: str) -> str:
    return plan.project.sites[plan.project.site_index[site_id]].label


def _link(kind: str, node_id: str, label: str) -> str:
    return f'<a href="{kind}:{quote(node_id, safe="")}">{escape(label)}</a>'
