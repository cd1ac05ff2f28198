"""Which terminals each budget of a sweep serves."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.numerics.arrays import Flags, Floats
from accessnet_gui.core.presentation.terminal_classes import RAMP, TerminalClasses
from accessnet_gui.core.whatif.sweep import SweepPoint
from accessnet_gui.core.whatif.sweep_variables import BUDGET, NO_LIMIT, Values, value_text


class Coverage(NamedTuple):
    """For the points that differ in their budgets only."""

    held: Values
    """Their other values."""
    budgets: list[float]
    """Those that have a plan, rising."""
    least: Floats
    """By terminal, the least of them that serves it; NaN if none does."""
    dropped: Floats
    """By terminal, the first larger one that leaves it out again, or NaN. Plans need not nest."""


def coverages(points: Iterable[SweepPoint]) -> list[Coverage]:
    """One for each combination of the other values that has a plan; none unless budgets vary."""
    served: dict[tuple[tuple[str, float], ...], dict[float, Flags]] = {}
    for point in points:
        if point.plan and BUDGET in point.values:
            held = tuple(item for item in point.values.items() if item[0] != BUDGET)
            served.setdefault(held, {})[point.values[BUDGET]] = point.plan.served
    return [_coverage(dict(held), by_budget) for held, by_budget in served.items()]


def _coverage(held: Values, served: dict[float, Flags]) -> Coverage:
    budgets = sorted(served)
    least, dropped = np.full((2, len(served[budgets[0]])), np.nan)
    for budget in budgets:
        dropped[~served[budget] & ~np.isnan(least) & np.isnan(dropped)] = budget
        least[served[budget] & np.isnan(least)] = budget
    return Coverage(held, budgets, least, dropped)


def budget_classes(coverage: Coverage, currency: str) -> TerminalClasses:
    """For a map. Neighbouring budgets share a class if there are more than it has colours."""
    used = np.unique(coverage.least[~np.isnan(coverage.least)])
    groups = np.array_split(used, min(len(used), len(RAMP))) if len(used) else []
    captions = []
    for group in groups:
        ends = [value_text(budget) for budget in dict.fromkeys((group[0], group[-1]))]
        captions.append(f"{' to '.join(ends)} {currency * bool(group[-1] < NO_LIMIT)}".strip())
    # NaN sorts last, into the class after the budgets'.
    classes = np.searchsorted([group[-1] for group in groups], coverage.least)
    return TerminalClasses(
        [caption[0].upper() + caption[1:] for caption in captions], "None of these budgets", classes
    )
