"""Closing the gap: the core as an integer program."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import UNSERVED
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.numerics.program import Program, Solution
from accessnet_gui.core.solvers.auto.proof.core_problem import Core
from accessnet_gui.core.solvers.network_rows import add_limit, add_zone_rows, sharing

_OPTIONS: dict[str, Any] = {
    # The regions find plans faster than these heuristics, within which HiGHS cannot be stopped.
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
    # A core starts from a tight bound, so plain branching beats more work at the root.
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pool_soft_limit": 1,
}
_USUAL_TOLERANCE, _CAREFUL = 1e-6, {"mip_feasibility_tolerance": 1e-9}


class Aim(NamedTuple):
    """With a budget, the least weight unserved. Otherwise, the least cost."""

    budget: float | None = None
    most_unserved: float = np.inf


class Proof(NamedTuple):
    assignment: Ints | None
    bound: float


def prove(
    problem: Problem, core: Core, aim: Aim, should_end: Callable[[], bool], **limits: Any
) -> Proof:
    """Look in the core for the best plan. `limits` go to `Program.solve`.

    Links may be split at first, which is far quicker, and usually costs the bound nothing.
    """
    limits = {"cutoff": np.inf, "gap": 0.0} | limits
    if limits["gap"] < _USUAL_TOLERANCE:
        limits |= _CAREFUL
    model, best, bound = _CoreProgram(problem, core, aim, whole_links=False), None, -np.inf
    while True:
        solution = model.program.solve(should_end, **limits, **_OPTIONS)
        bound = max(bound, min(solution.bound, core.ceiling))
        if solution.values is None:
            return Proof(best, bound)
        is_whole = model.is_whole(solution.values)
        most = limits["cutoff"] if aim.budget is None else aim.budget
        if is_whole and (aim.budget is None or model.cost(solution) <= most):
            return Proof(model.assignment(solution), bound)

        linking = _CoreProgram(problem, model.settled(solution), Aim(), whole_links=True)
        exactly = limits | {"gap": 0.0, "cutoff": most * (1 + _USUAL_TOLERANCE)}
        cheapest = linking.program.solve(should_end, **exactly, **_OPTIONS)
        if cheapest.values is not None and (cost := linking.cost(cheapest)) <= most:
            best, limits["cutoff"] = linking.assignment(cheapest), cost
            if aim.budget is not None or cost <= bound * (1 + limits["gap"] + 1e-9):
                return Proof(best, bound)
        if bound >= core.ceiling or not (solution.finished and cheapest.finished):
            return Proof(best, bound)
        if is_whole:
            # HiGHS's tolerances have let in a plan that is just over the budget.
            model.rule_out(solution)
            limits |= _CAREFUL
        else:
            model = _CoreProgram(problem, core, aim, whole_links=True)


class _CoreProgram:
    def __init__(self, problem: Problem, core: Core, aim: Aim, *, whole_links: bool) -> None:
        self._problem, self._core = problem, core
        self.program = program = Program()
        columns, links, demand = core.columns, core.links, core.demand
        program.constant = problem.fixed_cost
        self.chosen = program.add_columns(columns.cost, 1, whole=True)
        self._used = program.add_columns(links.cost, 1, whole=whole_links)
        siteless = demand.siteless[core.siteless]
        self._siteless = program.add_columns(siteless, 1, whole=whole_links)
        lost = demand.weight[core.droppable]
        if aim.budget is not None:
            program.cap_cost(aim.budget)
        self.dropped = program.add_columns(lost * (aim.budget is not None), 1, whole=True)
        add_limit(program, self.dropped, lost, aim.most_unserved)
        self._add_circuits()
        self._add_ports()
        self._add_sites()

    def is_whole(self, values: Floats) -> bool:
        shares = values[np.append(self._used, self._siteless)]
        return bool((np.abs(shares - np.rint(shares)) <= 1e-4).all())

    def settled(self, solution: Solution) -> Core:
        """The core with just this solution's configurations and unserved terminals."""
        columns = self._core.columns.only(solution.counts(self.chosen) > 0)
        droppable = self._core.droppable[solution.counts(self.dropped) > 0]
        return self._core._replace(columns=columns, droppable=droppable)

    def cost(self, solution: Solution) -> float:
        core, paid = self._core, np.concatenate((self.chosen, self._used, self._siteless))
        prices = core.columns.cost, core.links.cost, core.demand.siteless[core.siteless]
        return self._problem.fixed_cost + float(np.concatenate(prices) @ solution.counts(paid))

    def rule_out(self, solution: Solution) -> None:
        """Any plan with just these configurations that serves these terminals, or more."""
        is_chosen = solution.counts(self.chosen) > 0
        differences = self.program.add_rows(1, low=1 - is_chosen.sum())
        self.program.put(differences, self.chosen, np.where(is_chosen, -1, 1))
        self.program.put(differences, self.dropped[solution.counts(self.dropped) == 0])

    def assignment(self, solution: Solution) -> Ints:
        core, problem = self._core, self._problem
        taken = solution.counts(np.append(self._used, self._siteless)) > 0
        circuits = np.append(core.links.circuit, core.siteless)[taken]
        options = np.append(core.links.option, problem.siteless[0][core.siteless])[taken]
        order = np.argsort(circuits, kind="stable")
        is_twins = np.diff(circuits[order], prepend=-1) == 0
        assignment = np.full(len(problem.circuits), UNSERVED)
        assignment[circuits[order] + is_twins] = options[order]
        return assignment

    def _add_circuits(self) -> None:
        program, core, problem = self.program, self._core, self._problem
        needed, sibling = np.ones(len(problem.circuits)), core.demand.sibling
        needed[core.demand.twins], needed[core.demand.twins + 1] = 2, 0
        rows = program.add_rows(len(needed), needed, needed)
        circuits = np.append(core.links.circuit, core.siteless)
        columns = np.append(self._used, self._siteless)
        program.put(rows[circuits], columns)
        program.put(rows[core.droppable], self.dropped, needed[core.droppable])
        backups = sibling[core.droppable]
        program.put(rows[backups], self.dropped, needed[backups] * (backups >= 0))
        sites = np.append(core.links.cell // problem.port_count, np.full(len(core.siteless), -1))
        add_zone_rows(program, problem, circuits, sites, columns)

    def _add_sites(self) -> None:
        program, problem, (columns, links, *_) = self.program, self._problem, self._core
        levels = program.add_rows(problem.port_count, low=self._core.demand.least_levels)
        program.put(levels, self.chosen[:, None], columns.levels)
        add_limit(program, self.chosen, ~problem.required[columns.site], problem.most_opened)
        one_each = program.add_rows(len(problem.sites), high=1)
        program.put(one_each[columns.site], self.chosen)
        site = links.cell // problem.port_count
        if problem.counts_traffic:
            unit = max(problem.mbps.max(), 1e-100) / 100
            carried = program.add_rows(len(one_each), low=0)
            program.put(carried[columns.site], self.chosen, columns.room / unit)
            program.put(carried[site], self._used, -problem.mbps[links.circuit] / unit)
        # As the bound's tolls do, these rows keep a terminal from crowding onto a site.
        members, group = sharing(problem.links.terminal[links.circuit] * len(one_each) + site)
        if len(members):
            is_open = program.add_columns(np.zeros(len(one_each)), 1, whole=False)
            definition = program.add_rows(len(one_each), 0, 0)
            program.put(definition[columns.site], self.chosen)
            program.put(definition, is_open, -1)
            once = program.add_rows(group.max() + 1, high=0)
            program.put(once[group], self._used[members])
            program.put(once, is_open[site[members[np.unique(group, return_index=True)[1]]]], -1)

    def _add_ports(self) -> None:
        program, (columns, links, *_) = self.program, self._core
        chosen, used, types = self.chosen[:, None], self._used, self._problem.port_count
        column_cells = columns.site[:, None] * types + np.arange(types)
        cells, position = np.unique(np.append(column_cells, links.cell), return_inverse=True)
        column_cell = position[: column_cells.size].reshape(column_cells.shape)
        link_cell = position[column_cells.size :]
        offered = np.bincount(link_cell, minlength=len(cells))[column_cell]
        room = columns.levels * self._problem.dimensioner.cache.hardware.step
        ports = program.add_rows(len(cells), low=0)
        program.put(ports[column_cell], chosen, np.minimum(room, offered))
        program.put(ports[link_cell], used, -1)
        # No whole plan gains more at a site than its best offers. With this row, the linear program
        # starts from the Lagrangian bound instead of far below it.
        unit = max(1e-100, float(links.gain.max(initial=0)))
        gains, gain_cell = program.add_rows(len(cells), low=0), link_cell
        if self._problem.counts_traffic:
            gain_cell = np.searchsorted(cells, links.cell - links.cell % types)
        program.put(gains[column_cell], chosen, columns.gain / unit + 1e-6 * (columns.gain > 0))
        program.put(
            gains[gain_cell], used, -np.where(links.gain > 1e-6 * unit, links.gain / unit, 0)
        )
        has_ports = program.add_columns(np.zeros(len(cells)), 1, whole=False)
        definition = program.add_rows(len(cells), 0, 0)
        program.put(definition[column_cell], chosen, columns.levels > 0)
        program.put(definition, has_ports, -1)
        # Only links that gain would crowd onto a site that is partly open.
        gaining = links.gain > 0
        within = program.add_rows(int(gaining.sum()), low=0)
        program.put(within, has_ports[link_cell[gaining]])
        program.put(within, used[gaining], -1)
