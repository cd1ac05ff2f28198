"""Serving as many terminals as the sites' limits and their cap allow, whatever the cost."""

import math
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.dimensioning.equipment_program import SiteEquipment, most_units
from accessnet_gui.core.costing.link_costs import cost_matrix
from accessnet_gui.core.costing.problem import NO_CELL, Problem, with_free_equipment
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.numerics.arrays import Flags, Ints
from accessnet_gui.core.numerics.program import Program
from accessnet_gui.core.solvers.candidate_lists import candidate_lists, owners
from accessnet_gui.core.solvers.greedy import Greedy, Menu
from accessnet_gui.core.solvers.network_rows import add_limit, add_zone_rows
from accessnet_gui.core.solvers.reach import nearest_options, only_sites, servable
from accessnet_gui.core.system.halt import Halt

_PAIRS_AT_ONCE = 2_000_000
_NEAR_ENOUGH = 0.02
"""With hundreds of ports missing, nobody needs the exact count."""


class AlikeTerminals(NamedTuple):
    """They have the same options, and cannot do without a site that is scarce."""

    firsts: Ints
    options: tuple[Ints, ...]
    """By role."""
    sites: Ints
    """The scarce ones among those of the options."""


class MostServed(NamedTuple):
    assignment: Ints
    """Within every limit. It serves no terminal that need not be, and perhaps not all that must."""
    unserved: int
    least_unserved: int
    """No assignment leaves fewer of the terminals that must be served."""
    groups: list[AlikeTerminals]

    @property
    def is_impossible(self) -> bool:
        return self.least_unserved > 0

    @property
    def is_complete(self) -> bool:
        return not self.unserved


def serve_most(problem: Problem, halt: Halt) -> MostServed:
    is_needed = problem.weight == np.inf

    def lacking(assignment: Ints) -> Ints:
        return problem.firsts[(is_needed & (assignment == UNSERVED))[problem.firsts]]

    ample = only_sites(problem.links, ~_is_scarce(problem))
    others = np.where(is_needed, nearest_options(ample, problem.circuits, False), UNSERVED)
    groups = _groups(problem, lacking(others), halt)
    best, least_unserved, free = _first_fit(problem, groups, others), 0, None
    # Pooling routers is a relaxation: its bound holds, but its assignment may overload a site.
    for pooled in (True, False):
        if halt or len(lacking(best)) * (1 - _NEAR_ENOUGH) <= least_unserved:
            break
        free = free or Problem(with_free_equipment(problem.project), halt)
        found, bound = _by_program(free, groups, others, halt, pooled=pooled)
        least_unserved = max(least_unserved, bound)
        if len(lacking(found)) < len(lacking(best)) and not free.overloaded(found):
            best = found
    return MostServed(best, len(lacking(best)), least_unserved, groups)


def limits_can_bind(problem: Problem) -> bool:
    """Whether some terminal that must be served cannot do without a scarce site."""
    is_safe = servable(only_sites(problem.links, ~_is_scarce(problem)))
    return not (is_safe | (problem.weight < np.inf)).all()


def _is_scarce(problem: Problem) -> Flags:
    """By site, whether it has limits or counts toward a cap."""
    return problem.limited | (~problem.required & (problem.most_opened < len(problem.sites)))


def _groups(problem: Problem, firsts: Ints, halt: Halt) -> list[AlikeTerminals]:
    links, is_scarce = problem.links, np.append(_is_scarce(problem), False)
    everything = np.arange(links.services.shape[1] * links.stride)
    members: dict[tuple[tuple[int, bytes], ...], list[int]] = {}
    for some in np.array_split(firsts, 1 + len(firsts) * len(everything) // _PAIRS_AT_ONCE):
        if halt:
            break
        circuits = np.union1d(some, np.maximum(some, links.sibling[some]))
        allowed = np.packbits(np.isfinite(cost_matrix(links, circuits, everything)), axis=1)
        kinds = zip(links.asked[circuits].tolist(), map(bytes, allowed), strict=True)
        kind = dict(zip(circuits.tolist(), kinds, strict=True))
        for first, second in zip(some.tolist(), links.sibling[some].tolist(), strict=True):
            key = tuple(kind[circuit] for circuit in (first, second) if circuit >= 0)
            members.setdefault(key, []).append(first)
    groups = []
    for key, alike in members.items():
        options, sites = [], []
        for circuit, (_, bits) in enumerate(key, alike[0]):
            own = np.unpackbits(np.frombuffer(bits, "u1")).nonzero()[0].copy()
            circuits = np.full(len(own), circuit)
            options.append(own[np.unique(problem.cells(own, circuits), return_index=True)[1]])
            sites.append(problem.connections(own, circuits).site)
        used = np.unique(np.concatenate(sites))
        groups.append(AlikeTerminals(np.array(alike), tuple(options), used[is_scarce[used]]))
    return groups


def _first_fit(problem: Problem, groups: list[AlikeTerminals], others: Ints) -> Ints:
    """Those with the least choice go first."""
    by_choice = sorted(groups, key=lambda group: (len(group.sites), problem.port[group.firsts[0]]))
    firsts = np.concatenate([np.zeros(0, np.int64), *(group.firsts for group in by_choice)])
    lists = candidate_lists(problem, max(32, _PAIRS_AT_ONCE // len(others)))
    menu = Menu(lists, problem.cells(lists.option, owners(lists)), *problem.siteless)
    greedy = Greedy(problem, others)
    greedy.serve(menu, firsts, np.full(len(firsts), np.inf))
    return greedy.assignment


def _by_program(
    problem: Problem, groups: list[AlikeTerminals], others: Ints, halt: Halt, *, pooled: bool
) -> tuple[Ints, int]:
    """A group's first terminal stands for all, with a whole flow for each of its options."""
    program, sizes = Program(), np.zeros(len(others), dtype=np.int64)
    by_circuit = {
        circuit: options
        for group in groups
        for circuit, options in enumerate(group.options, group.firsts[0])
    }
    circuits = np.repeat(list(by_circuit), [len(options) for options in by_circuit.values()])
    options, served = np.concatenate(list(by_circuit.values())), np.zeros_like(sizes)
    unserved = np.zeros_like(sizes)
    for group in groups:
        own, size = group.firsts[0] + np.arange(len(group.options)), len(group.firsts)
        sizes[own], served[own] = size, program.add_rows(len(own), size, size)
        unserved[own] = program.add_columns([1.0], whole=True)
        program.put(served[own], unserved[own])
    flows = program.add_columns(np.zeros(len(options)), whole=True)
    program.put(served[circuits], flows)
    sites, cells = problem.connections(options, circuits).site, problem.cells(options, circuits)
    rows, own = add_zone_rows(program, problem, circuits, sites, flows, sizes[circuits])
    program.put(rows, unserved[circuits[own]])
    capped = np.flatnonzero(np.append(problem.most_traffic, np.inf)[sites] < np.inf)
    carried = program.add_rows(len(problem.sites), high=problem.most_traffic)
    program.put(carried[sites[capped]], flows[capped], problem.mbps[circuits[capped]])
    _add_limits(program, problem, flows, cells, sizes[circuits], pooled=pooled)
    if problem.most_opened < len(problem.sites):
        counted = np.flatnonzero(~np.append(problem.required, True)[sites])
        is_open = program.add_columns(np.zeros(len(problem.sites)), 1, whole=True)
        add_limit(program, is_open, ~problem.required, problem.most_opened)
        within = program.add_rows(len(counted), low=0)
        program.put(within, is_open[sites[counted]], sizes[circuits[counted]])
        program.put(within, flows[counted], -1)

    solution = program.solve(halt.is_set, gap=_NEAR_ENOUGH, seconds=halt.seconds_left)
    assignment = others.copy()
    if solution.values is not None:
        ends = np.cumsum([len(options) for options in by_circuit.values()])[:-1]
        counts = iter(np.split(solution.counts(flows), ends))
        for group in groups:
            given = [np.repeat(options, next(counts)) for options in group.options]
            for role, chosen in enumerate(_in_other_zones(problem, group.firsts[0], *given)):
                assignment[group.firsts[: len(chosen)] + role] = chosen
    return assignment, math.ceil(max(0.0, solution.bound) - 1e-4)


def _in_other_zones(problem: Problem, first: int, *given: Ints) -> tuple[Ints, ...]:
    """A group's options by role, with the backups dealt so that none shares its main's zone."""
    if len(given) == 2:
        sites = (
            problem.connections(own, np.full(len(own), c)).site
            for c, own in enumerate(given, first)
        )
        mains, backups = (problem.links.zone[site] for site in sites)
        for zone in np.unique(mains[mains == backups]):
            clashing = np.flatnonzero((mains == zone) & (backups == zone))
            clear = np.flatnonzero((mains != zone) & (backups != zone))[: len(clashing)]
            for column in (backups, given[1]):
                column[clashing], column[clear] = column[clear], column[clashing]
    return given


def _add_limits(
    program: Program, problem: Problem, flows: Ints, cells: Ints, sizes: Ints, *, pooled: bool
) -> None:
    sites = np.where(cells == NO_CELL, NO_SITE, cells // problem.port_count)
    limited = np.flatnonzero(np.append(problem.has_equipment_limits, False)[sites])
    wanted = np.bincount(cells[limited], sizes[limited], problem.cell_count).astype(np.int64)
    wanted = wanted.reshape(-1, problem.port_count)
    offered = np.zeros_like(wanted)
    for site in np.flatnonzero(wanted.any(axis=1)).tolist():
        offered[site] = _add_site(program, problem, site, wanted[site], pooled=pooled)
    program.put(offered.ravel()[cells[limited]], flows[limited], -1)


def _add_site(program: Program, problem: Problem, site: int, wanted: Ints, *, pooled: bool) -> Ints:
    """By port type, a row that holds the site's ports less those in use."""
    dimensioner, rule_set = problem.dimensioner, problem.terms.rule_set[site]
    cache, hardware = dimensioner.cache, dimensioner.cache.hardware
    units = most_units(cache, rule_set, dimensioner.levels(wanted), np.inf)
    loads = [None] * len(units) if pooled else dimensioner.loads
    pooled_models = range(len(units) if pooled else 0)
    equipment = SiteEquipment(program, cache, rule_set, loads, units, pooled_models)
    rows = program.add_rows(problem.port_count, low=0)
    program.put(rows[hardware.card_port], equipment.cards, hardware.card_ports)
    return rows
