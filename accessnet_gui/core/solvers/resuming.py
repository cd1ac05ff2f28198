"""Going on from an earlier result for the very same problem, and losing nothing that it had."""

import math
from dataclasses import replace

from accessnet_gui.core.costing.carry_over import caught_up
from accessnet_gui.core.costing.comparison import rank
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import OPTIMAL_GAP, Result
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD
from accessnet_gui.core.solvers.settings import SETTING_RANGES, Settings

_ROUNDING = 1 + 1e-9


def can_resume(result: Result, settings: Settings) -> bool:
    """Whether Auto has more to do. Files of earlier releases do not say what was cut short."""
    if result.method != DEFAULT_METHOD or result.repriced:
        return False
    is_open = result.gap is not None and result.gap > max(settings.gap, OPTIMAL_GAP)
    return result.cut_short or is_open


def resuming_settings(result: Result, settings: Settings) -> Settings:
    """To ask for more is to ask for the gap in earnest. The same seed would retry old moves."""
    seed = (settings.seed + 1 + int(result.seconds)) % int(SETTING_RANGES["seed"].high + 1)
    return replace(settings, gap=float(settings.gap), seed=seed)


def still_standing(start: Result | None, project: Project) -> Result | None:
    """The result as one for this project, if that poses the problem that it answered."""
    if start is None or (start.plan and start.plan.project != start.project):
        return None
    earlier = caught_up(start, project)
    return earlier if earlier.project == project else None


def better_plan(plan: Plan | None, earlier: Result | None) -> Plan | None:
    plans = filter(None, (plan, earlier.plan if earlier else None))
    return min(plans, key=lambda each: (rank(each), each.cost.total), default=None)


def tighter_bounds(
    plan: Plan | None, least: float | None, most: float | None, earlier: Result | None
) -> tuple[float | None, float | None]:
    """On cost and on weight. An earlier bound that the checked plan refutes is not believed."""
    if earlier is None or earlier.repriced:
        return least, most
    if earlier.project.budget is None:
        known, cost = earlier.lower_bound, plan.cost.total if plan else math.inf
        if known is not None and 0 <= known < cost * _ROUNDING:
            least = known if least is None else max(least, known)
    elif plan:
        known = earlier.weight_bound
        if known is not None and plan.weight <= known * _ROUNDING < math.inf:
            most = known if most is None else min(most, known)
    return least, most
