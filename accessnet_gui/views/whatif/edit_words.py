"""A hand edit, in the planner's words."""

from accessnet_gui.core.costing.plan import Cost
from accessnet_gui.core.model.circuits import BACKUP, NO_SITE
from accessnet_gui.core.presentation.phrases import counted, listed, money, weight
from accessnet_gui.core.whatif.hand_edit import HandEdit
from accessnet_gui.core.whatif.offers import NO_LINK

_MOST_CONSEQUENCES = 6


def edit_price(edit: HandEdit) -> str:
    price = money(edit.change.total, edit.plan.project.currency, signed=True)
    if not edit.weight_change:
        return price
    return f"{price}, weight {'+' if edit.weight_change > 0 else ''}{weight(edit.weight_change)}"


def edit_summary(edit: HandEdit) -> str:
    groups = dict(zip(("moving", "serving", "dropping"), edit.terminals(), strict=True))
    if sum(map(len, groups.values())) == 1:
        return edit_price(edit)
    counts = [f"{verb} {counted(len(own), 'terminal')}" for verb, own in groups.items() if own]
    return ", ".join([edit_price(edit), *counts])


def describe_links(edit: HandEdit) -> list[str]:
    """The links that an edit gives, such as "Backup: Radio to Albi"."""
    project, lines = edit.plan.project, []
    for circuit, offer in sorted(edit.moves.items()):
        if offer != NO_LINK:
            role = "Backup: " if project.circuits.role[circuit] == BACKUP else ""
            to = (
                ", with no site"
                if offer.site == NO_SITE
                else f" to {project.sites[offer.site].label}"
            )
            lines.append(f"{role}{project.links[offer.link].id}{to}")
    return lines


def describe_parts(change: Cost) -> str:
    """Such as "Links +1,200, cards -2,000"."""
    changed = {part: amount for part, amount in change.by_part().items() if abs(amount) >= 0.005}
    return ", ".join(f"{part} {money(n, signed=True)}" for part, n in changed.items()).capitalize()


def describe_edit(edit: HandEdit) -> str:
    """Any new service, the change in cost by part, then what happens at the sites, a line each."""
    project, (moved, served, dropped) = edit.plan.project, edit.terminals()
    lines = edit.consequences()
    if len(lines) > _MOST_CONSEQUENCES + 1:
        lines[_MOST_CONSEQUENCES:] = [f"and {len(lines) - _MOST_CONSEQUENCES:,} more changes"]
    lines.insert(0, describe_parts(edit.change))
    if dropped:
        lines.append(f"Unserved: {listed([project.terminals[t].label for t in dropped], 3)}")
    has_choice = any(len(project.services[project.circuits.link[c]]) > 1 for c in edit.moves)
    if len(moved) + len(served) == 1 and (served or has_choice):
        lines[:0] = describe_links(edit)
    return "\n".join(filter(None, lines))
