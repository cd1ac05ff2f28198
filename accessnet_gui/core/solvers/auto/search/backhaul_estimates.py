"""What the search over levels takes backhaul to cost. Two estimates take turns, at random.

One reckons a site's traffic from its levels. It sees the steps, but needs cards that are fairly
full. The other is a straight line in the traffic, which suits large cards and hard limits.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.backhaul import steps_for
from accessnet_gui.core.costing.problem import NO_CELL, Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.search.incumbent import Snapshot

_CHANCE_OF_LEVELS = 0.6
_MOST_FILLING = 0.3
"""The share of today's spare ports that may be reckoned as taken."""
_SPREAD = np.linspace(0.4, 1.6, 7)
"""The multiples of a site's likely traffic to which its line is fitted."""


class Estimate(NamedTuple):
    fixed: Floats
    per_mbps: Floats
    """These two are by site."""
    level_mbps: Floats
    """By port type; empty for a straight line."""


def estimated_backhaul(
    problem: Problem, circuits: Ints, sites: Ints, plan: Snapshot, random: np.random.Generator
) -> Estimate:
    most = problem.most_traffic[sites]
    has_limits = ((most >= problem.mbps.min()) & (most < np.inf)).any()
    if has_limits or random.random() >= _CHANCE_OF_LEVELS:
        return _straight_line(problem, sites, plan, random.uniform(0.5, 1.2))
    cells, types = problem.cells(plan.assignment[circuits], circuits), problem.port_count
    port = np.where(cells == NO_CELL, problem.port[circuits], cells % types) + 1
    count, mbps = (np.bincount(port, w, types + 1)[1:] for w in (None, problem.mbps[circuits]))
    step, levels = problem.cache.hardware.step, problem.dimensioner.levels(plan.ports[sites])
    used = np.minimum(step, count / np.maximum(1, levels.sum(axis=0)))
    used += random.uniform(0, _MOST_FILLING) * (step - used)
    return Estimate(np.zeros(len(sites)), np.zeros(len(sites)), used * mbps / np.maximum(1, count))


def _straight_line(problem: Problem, sites: Ints, plan: Snapshot, steepness: float) -> Estimate:
    """A site with a limit also charges the bound's price for traffic, and is repaid as if full."""
    traffic, most = plan.traffic[sites], problem.most_traffic[sites]
    usual = traffic.sum() / max(1, np.count_nonzero(traffic)) or problem.mbps.mean()
    likely = np.minimum(np.where(traffic > 0, traffic, usual), most / _SPREAD.max())
    samples = np.minimum(np.outer(likely, _SPREAD), most[:, None])
    found = steps_for(problem.steps, np.repeat(sites, len(_SPREAD)), samples.ravel())
    costs = problem.steps.least[found].reshape(samples.shape)
    off_centre = _SPREAD - _SPREAD.mean()
    slope = costs @ off_centre / (off_centre @ off_centre * np.maximum(likely, 1e-100))
    slope = np.where(likely > 0, slope * steepness, 0.0)
    price = np.where(most < np.inf, plan.suggested.backhaul[sites, 1], 0.0)
    fixed = costs.mean(axis=1) - slope * samples.mean(axis=1) - price * np.where(price, most, 0.0)
    per_mbps = np.where(most < problem.mbps.min(), plan.fees.penalty, slope + price)
    return Estimate(fixed, per_mbps, np.zeros(0))
