"""Values to start a sweep from. Those of a limit depend on the project's size."""

import math

import numpy as np

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.whatif.offers import Offers
from accessnet_gui.core.whatif.sweep_variables import BUDGET, CAP, VARIABLES, short_amount

_STEPS = 8
_SAMPLED_CIRCUITS = 24


def suggested_values(name: str, project: Project, plan: Plan | None) -> str:
    """As a user would type them. The plan, if there is one, is for the project as it is."""
    if name == BUDGET and (most := _ample_budget(project, plan)) > 0:
        step = _round_up(most / _STEPS)
        last = step * math.ceil(most / step)
        return f"{short_amount(step)} to {short_amount(last)} by {short_amount(step)}"
    if name == CAP and project.sites:
        return _caps(project, plan)
    return VARIABLES[name].example


def _ample_budget(project: Project, plan: Plan | None) -> float:
    """About enough to serve everyone."""
    if plan and plan.served.all():
        return plan.cost.total
    if plan and len(plan.links):
        # Those left out are the dearer ones.
        share = float(plan.served.mean())
        return plan.cost.total * (1 + 1.5 * (1 - share) / share)
    return 2 * project.budget if project.budget else _rough_cost(project)


def _rough_cost(project: Project) -> float:
    """A sample's cheapest links to a few sites, with those sites, and a port for every link."""
    circuits = len(project.circuits.link)
    if not circuits:
        return 0.0
    sites = _spread(len(project.sites), math.isqrt(circuits))
    offers = Offers(project, _spread(circuits, _SAMPLED_CIRCUITS), np.append(sites, NO_SITE))
    least = offers.least_costs.min(axis=1)
    link = least[np.isfinite(least)].mean() if np.isfinite(least).any() else 0.0
    port = min((card.cost / card.ports for card in project.cards), default=0.0)
    router = min((router.cost for router in project.routers), default=0.0)
    return float(circuits * (link + port) + (project.site_opening[sites] + router).sum())


def _caps(project: Project, plan: Plan | None) -> str:
    """Up to the number of sites that a plan opens when it is free to choose."""
    statuses = [site.status for site in project.sites]
    least = max(1, statuses.count("required"))
    most = len(plan.equipment) if plan else project.max_open_sites or _STEPS
    if most == project.max_open_sites:
        most *= 2
    most = max(least, min(most, len(statuses) - statuses.count("excluded")))
    step = math.ceil((most - least + 1) / _STEPS)
    first = most - (most - least) // step * step
    values = f"{first} to {most}" + f" by {step}" * (step > 1) if first < most else str(most)
    return f"{values}, no limit"


def _spread(count: int, most: int) -> Ints:
    return np.linspace(0, count - 1, min(count, most)).astype(np.int64)


def _round_up(amount: float) -> float:
    power = 10.0 ** max(1, math.floor(math.log10(amount)))
    return next(n * power for n in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if n * power >= amount)
