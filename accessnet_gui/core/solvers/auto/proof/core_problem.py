"""All that a plan near the bound could use.

Every plan costs the bound plus the reduced costs of its configurations and links, none of which
is negative. So a plan within `slack` of the bound uses nothing whose reduced cost is above that.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.auto.bound.demand import Demand
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution, Lagrangian
from accessnet_gui.core.solvers.auto.bound.multipliers import Multipliers
from accessnet_gui.core.solvers.auto.bound.offers import Options
from accessnet_gui.core.solvers.auto.proof.columns import Columns, empty_columns, list_columns

_NARROWING, _MOST_NARROWINGS = 0.7, 8
"""Any narrower core could close too little of the gap to be worth solving."""


class CoreLinks(NamedTuple):
    """Options with a site. Those of a main circuit stand for its twin's too."""

    circuit: Ints
    option: Ints
    cell: Ints
    cost: Floats
    gain: Floats


class Core(NamedTuple):
    """Holds every plan whose cost, or unserved weight, is below `ceiling`; or one as good."""

    columns: Columns
    links: CoreLinks
    siteless: Ints
    """The circuits that may go siteless."""
    droppable: Ints
    """The first circuits of the terminals that may go unserved."""
    demand: Demand
    ceiling: float


def find_core(
    problem: Problem,
    lagrangian: Lagrangian,
    dual: DualSolution,
    ceiling: float,
    most_columns: int,
    is_halted: Callable[[], bool] = bool,
) -> Core | None:
    """The core for this ceiling, or for the highest below it that gives few enough columns."""
    bids, price = dual.multipliers.circuit, dual.multipliers.weight_price[0]
    slack = (ceiling - dual.bound) * price
    lagrangian.widen(bids + slack > lagrangian.relaxed.options.lists.cheapest_omitted)
    relaxed, listed = lagrangian.relaxed, empty_columns(problem, most_columns)
    multipliers = lagrangian.carried_over(dual.multipliers, dual.options)
    slack = min(slack, float((relaxed.options.lists.cheapest_omitted - bids).min()))
    for _ in range(_MOST_NARROWINGS):
        # The margin keeps what rounding would put just over the edge.
        wider = slack + 1e-9 * (abs(dual.bound) * price + abs(relaxed.constant)) + 1e-9
        count = list_columns(relaxed, lagrangian.cache, multipliers, dual.choices, wider, listed)
        if count >= 0:
            columns = listed.only(slice(count))
            least_gain = _least_gain(problem, dual, columns, wider)
            links = _usable_links(relaxed.options, relaxed.demand, multipliers, least_gain)
            without = _usable_without_a_site(problem, relaxed.demand, multipliers, wider)
            return Core(columns, links, *without, relaxed.demand, dual.bound + slack / price)
        if is_halted():
            break
        slack *= _NARROWING
    return None


def _least_gain(problem: Problem, dual: DualSolution, columns: Columns, slack: float) -> Floats:
    """By cell. A link adds to a column's reduced cost its shortfall from the offer displaced."""
    reduced = columns.cost - columns.gain.sum(axis=1) - columns.levels @ dual.multipliers.rebate
    reduced += (dual.choices.surcharge - np.minimum(0, dual.choices.value))[columns.site]
    least_gain = np.full((len(problem.sites), problem.port_count), np.inf)
    least = reduced[:, None] + columns.displaced - slack
    np.minimum.at(least_gain, columns.site, np.where(columns.levels > 0, least, np.inf))
    return least_gain.ravel()


def _usable_links(
    options: Options, demand: Demand, multipliers: Multipliers, least_gain: Floats
) -> CoreLinks:
    gain = multipliers.circuit[options.circuit] - options.lists.cost
    if len(options.conflicts.of_option):
        gain -= multipliers.toll[options.conflicts.of_option].sum(axis=1)
    kept = np.flatnonzero(gain >= least_gain[options.cell])
    kept = kept[~np.isin(options.circuit[kept], demand.twins + 1)]
    columns = (options.circuit, options.lists.option, options.cell, options.lists.cost, gain)
    return CoreLinks._make(column[kept] for column in columns)


def _usable_without_a_site(
    problem: Problem, demand: Demand, multipliers: Multipliers, slack: float
) -> tuple[Ints, Ints]:
    terminal, bids = problem.links.terminal, multipliers.circuit
    siteless = bids - demand.siteless
    unserved = np.bincount(terminal, bids)
    unserved -= multipliers.weight_price[0] * demand.weight[problem.firsts]
    best = np.maximum(np.maximum.reduceat(siteless, problem.firsts), np.maximum(unserved, 0))
    may_be_siteless = siteless >= best[terminal] - slack
    may_be_siteless[demand.twins + 1] = False
    return np.flatnonzero(may_be_siteless), problem.firsts[unserved >= best - slack]
