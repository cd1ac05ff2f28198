"""A hand edit, in the planner's words."""

from accessnet_gui.core.costing.plan import Cost
from accessnet_gui.core.presentation.phrases import counted, money
from accessnet_gui.core.whatif.hand_edit import HandEdit

_MOST_CONSEQUENCES = 6


def edit_price(edit: HandEdit) -> str:
    return money(edit.change.total, edit.plan.project.currency, signed=True)


def edit_summary(edit: HandEdit) -> str:
    if len(edit.moves) == 1:
        return edit_price(edit)
    return f"{edit_price(edit)}, moving {counted(len(edit.moves), 'terminal')}"


def describe_parts(change: Cost) -> str:
    """Such as "Links +1,200, cards -2,000"."""
    changed = {part: amount for part, amount in change.by_part().items() if abs(amount) >= 0.005}
    return ", ".join(f"{part} {money(n, signed=True)}" for part, n in changed.items()).capitalize()


def describe_edit(edit: HandEdit) -> str:
    """The change in cost by part, then what happens at the sites, a line each."""
    lines = edit.consequences()
    if len(lines) > _MOST_CONSEQUENCES + 1:
        lines[_MOST_CONSEQUENCES:] = [f"and {len(lines) - _MOST_CONSEQUENCES:,} more changes"]
    return "\n".join(filter(None, (describe_parts(edit.change), *lines)))
