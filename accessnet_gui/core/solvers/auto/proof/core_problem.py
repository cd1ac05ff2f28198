"""Closing the gap: an integer program over all that a plan near the bound could use.

Every plan costs the bound plus the reduced costs of its configurations and links, none of which
is negative. So a plan within `slack` of the bound uses nothing whose reduced cost is above that.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from accessnet_gui.core.costing.problem import UNSERVED, Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.numerics.program import Program
from accessnet_gui.core.solvers.auto.bound.lagrangian import DualSolution, Lagrangian
from accessnet_gui.core.solvers.auto.bound.relaxation import Columns, empty_columns, list_columns
from accessnet_gui.core.solvers.candidate_lists import owners

_NARROWING = 0.7
_MOST_NARROWINGS = 25
# The regions find plans faster than these heuristics do, and HiGHS cannot be stopped within them.
_OPTIONS: dict[str, Any] = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
}


class Links(NamedTuple):
    circuit: Ints
    cell: Ints
    cost: Floats
    gain: Floats


class Core(NamedTuple):
    """Holds some cheapest plan, unless every plan costs at least `ceiling`."""

    columns: Columns
    links: Links
    ceiling: float


class Proof(NamedTuple):
    site_of: Ints | None
    bound: float


def find_core(
    problem: Problem, bound: Lagrangian, dual: DualSolution, slack: float, most_columns: int
) -> Core | None:
    """The core for this slack, or for the greatest part of it that gives few enough columns."""
    multipliers = dual.multipliers.circuit
    bound.widen(multipliers + slack > bound.relaxed.lists.cheapest_omitted)
    slack = min(slack, float((bound.relaxed.lists.cheapest_omitted - multipliers).min()))
    listed, values = empty_columns(problem, most_columns), dual.choices.value
    for _ in range(_MOST_NARROWINGS):
        # The margin keeps what rounding would put just over the edge.
        wider = slack + 1e-9 * abs(dual.bound) + 1e-9
        if count := list_columns(
            bound.relaxed, bound.cache, dual.multipliers, values, wider, listed
        ):
            columns = listed.only(slice(count))
            links = _usable_links(problem, bound, dual, columns, wider)
            return Core(columns, links, dual.bound + slack)
        slack *= _NARROWING
    return None


def _usable_links(
    problem: Problem, bound: Lagrangian, dual: DualSolution, columns: Columns, slack: float
) -> Links:
    """A link adds to a column's reduced cost its shortfall from the offer that it displaces."""
    lists, cells = bound.relaxed.lists, bound.relaxed.cells
    reduced = columns.cost - columns.gain.sum(axis=1) - columns.levels @ dual.multipliers.rebate
    reduced -= np.minimum(0, dual.choices.value[columns.site])
    least_gain = np.full((len(problem.sites), problem.port_count), np.inf)
    needed = np.where(columns.levels > 0, reduced[:, None] + columns.displaced - slack, np.inf)
    np.minimum.at(least_gain, columns.site, needed)
    circuit = owners(lists)
    gain = dual.multipliers.circuit[circuit] - lists.cost
    kept = gain >= least_gain.ravel()[cells]
    return Links(circuit[kept], cells[kept], lists.cost[kept], gain[kept])


def prove(
    problem: Problem,
    core: Core,
    cutoff: float,
    gap: float,
    seconds: float,
    should_end: Callable[[], bool],
) -> Proof:
    """Look in the core for a plan below the cutoff."""
    columns, links, ceiling = core
    program, chosen, used = _program(problem, columns, links, whole_links=False)
    solution = program.solve(should_end, gap=gap, cutoff=cutoff, seconds=seconds, **_OPTIONS)
    bound = min(solution.bound, ceiling)
    if solution.values is None:
        return Proof(None, bound)
    shares = solution.values[used]
    if (np.abs(shares - np.rint(shares)) > 1e-4).any():  # Ties can leave a circuit split.
        picked = columns.only(solution.counts(chosen) > 0)
        program, _, used = _program(problem, picked, links, whole_links=True)
        if (whole := program.solve(should_end).values) is None:
            return Proof(None, bound)
        shares = whole[used]
    site_of = np.full(len(problem.circuits), UNSERVED)
    site_of[links.circuit[shares > 0.5]] = links.cell[shares > 0.5] // problem.port_count
    return Proof(site_of, bound)


def _program(
    problem: Problem, columns: Columns, links: Links, *, whole_links: bool
) -> tuple[Program, Ints, Ints]:
    hardware, types = problem.dimensioner.cache.hardware, problem.port_count
    program = Program()
    program.constant = problem.fixed_cost
    chosen = program.add_columns(columns.cost, 1, whole=True)
    used = program.add_columns(links.cost, 1, whole=whole_links)
    program.put(program.add_rows(len(problem.circuits), 1, 1)[links.circuit], used)
    program.put(program.add_rows(len(problem.sites), high=1)[columns.site], chosen)
    program.put(program.add_rows(types, low=hardware.top_level), chosen[:, None], columns.levels)

    column_cells = columns.site[:, None] * types + np.arange(types)
    cells, position = np.unique(np.append(column_cells, links.cell), return_inverse=True)
    column_cell = position[: column_cells.size].reshape(column_cells.shape)
    link_cell = position[column_cells.size :]
    offered = np.bincount(link_cell, minlength=len(cells))[column_cell]
    ports = program.add_rows(len(cells), low=0)
    program.put(
        ports[column_cell], chosen[:, None], np.minimum(columns.levels * hardware.step, offered)
    )
    program.put(ports[link_cell], used, -1)
    # No whole plan gains more at a site than its best offers. With this row, the linear program
    # starts from the Lagrangian bound instead of far below it.
    unit = max(1e-100, float(links.gain.max(initial=0)))
    gains = program.add_rows(len(cells), low=0)
    program.put(
        gains[column_cell], chosen[:, None], columns.gain / unit + 1e-6 * (columns.levels > 0)
    )
    program.put(gains[link_cell], used, -np.where(links.gain > 1e-6 * unit, links.gain / unit, 0))
    has_ports = program.add_columns(np.zeros(len(cells)), 1, whole=False)
    definition = program.add_rows(len(cells), 0, 0)
    program.put(definition[column_cell], chosen[:, None], columns.levels > 0)
    program.put(definition, has_ports, -1)
    # Only links that gain would crowd onto a site that is partly open.
    gaining = links.gain > 0
    within = program.add_rows(int(gaining.sum()), low=0)
    program.put(within, has_ports[link_cell[gaining]])
    program.put(within, used[gaining], -1)
    return program, chosen, used
