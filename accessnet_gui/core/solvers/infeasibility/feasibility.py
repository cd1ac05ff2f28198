"""Serving as many circuits as the sites' limits allow, whatever the cost."""

import math
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.dimensioning.equipment_program import SiteEquipment, most_units
from accessnet_gui.core.costing.link_costs import can_reach, cost_matrix
from accessnet_gui.core.costing.problem import UNSERVED, Problem, with_free_equipment
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.numerics.program import Program
from accessnet_gui.core.solvers.paper.nearest import nearest_sites
from accessnet_gui.core.system.halt import Halt

_PAIRS_AT_ONCE = 2_000_000
_NEAR_ENOUGH = 0.02
"""With hundreds of ports missing, nobody needs the exact count."""


class AlikeCircuits(NamedTuple):
    """Circuits of one port type that may use the same sites, all of which have limits."""

    port: int
    circuits: Ints
    sites: Ints


class MostServed(NamedTuple):
    site_of: Ints
    """Within every limit, but perhaps with circuits unserved."""
    least_unserved: int
    """No assignment leaves fewer."""
    groups: list[AlikeCircuits]

    @property
    def is_impossible(self) -> bool:
        return self.least_unserved > 0

    @property
    def complete_assignment(self) -> Ints | None:
        return None if (self.site_of == UNSERVED).any() else self.site_of


def serve_most(problem: Problem, halt: Halt) -> MostServed:
    free = Problem(with_free_equipment(problem.project), halt)
    unlimited_only = free.links._replace(excluded=free.links.excluded | free.limited)
    site_of = nearest_sites(unlimited_only, free.circuits)
    groups = _groups(free, np.flatnonzero(site_of == UNSERVED), free.sites[free.limited], halt)
    best, least_unserved = _first_fit(free, groups, site_of, halt), 0
    # Pooling routers is a relaxation: its bound holds, but its assignment may overload a site.
    for pooled in (True, False):
        if halt or (best == UNSERVED).sum() * (1 - _NEAR_ENOUGH) <= least_unserved:
            break
        found, bound = _by_program(free, groups, site_of, halt, pooled=pooled)
        least_unserved = max(least_unserved, bound)
        if (found == UNSERVED).sum() < (best == UNSERVED).sum() and not free.overloaded(found):
            best = found
    return MostServed(best, least_unserved, groups)


def limits_can_bind(problem: Problem) -> bool:
    """Whether some circuit can use only sites that have limits."""
    return not can_reach(problem.links, problem.sites[~problem.limited]).all()


def _groups(problem: Problem, circuits: Ints, sites: Ints, halt: Halt) -> list[AlikeCircuits]:
    members: dict[tuple[int, bytes], list[int]] = {}
    for some in np.array_split(circuits, 1 + len(circuits) * len(sites) // _PAIRS_AT_ONCE):
        if halt:
            break
        allowed = np.packbits(np.isfinite(cost_matrix(problem.links, some, sites)), axis=1)
        for circuit, bits in zip(some.tolist(), allowed, strict=True):
            members.setdefault((int(problem.port[circuit]), bits.tobytes()), []).append(circuit)
    return [
        AlikeCircuits(
            port, np.array(alike), sites[np.unpackbits(np.frombuffer(bits, "u1")).nonzero()]
        )
        for (port, bits), alike in members.items()
    ]


def _first_fit(problem: Problem, groups: list[AlikeCircuits], others: Ints, halt: Halt) -> Ints:
    """Those with the least choice go first, each to the emptiest site that can take it."""
    site_of, dimensioner = others.copy(), problem.dimensioner
    ports = np.zeros((len(problem.sites), problem.port_count), dtype=np.int64)
    step = dimensioner.cache.hardware.step
    for port, waiting, sites in sorted(groups, key=lambda group: (len(group.sites), group.port)):
        has_spare = ports[sites, port] % step[port] > 0
        for site in sites[np.lexsort((ports[sites].sum(axis=1), ~has_spare))]:
            if halt or not len(waiting):
                break
            while len(waiting):
                levels = dimensioner.levels(ports[site])
                room = levels[port] * step[port] - ports[site, port]
                if not room:
                    levels[port], room = levels[port] + 1, step[port]
                    if dimensioner.quick_cost(problem.terms.rule_set[site], levels)[1] == np.inf:
                        break
                site_of[waiting[:room]] = site
                ports[site, port] += len(waiting[:room])
                waiting = waiting[room:]
    return site_of


def _by_program(
    problem: Problem, groups: list[AlikeCircuits], others: Ints, halt: Halt, *, pooled: bool
) -> tuple[Ints, int]:
    program = Program()
    sizes = np.array([len(group.circuits) for group in groups])
    served = program.add_rows(len(groups), sizes, sizes)
    program.put(served, program.add_columns(np.ones(len(groups)), whole=True))
    wanted = np.zeros((len(problem.sites), problem.port_count), dtype=np.int64)
    for group in groups:
        wanted[group.sites, group.port] += len(group.circuits)
    offered = np.zeros_like(wanted)
    for site in np.flatnonzero(wanted.any(axis=1)).tolist():
        offered[site] = _add_site(program, problem, site, wanted[site], pooled=pooled)
    flows = []
    for row, group in zip(served, groups, strict=True):
        flows.append(program.add_columns(np.zeros(len(group.sites)), whole=True))
        program.put(row, flows[-1])
        program.put(offered[group.sites, group.port], flows[-1], -1)

    solution = program.solve(halt.is_set, gap=_NEAR_ENOUGH, seconds=halt.seconds_left)
    site_of = others.copy()
    for group, flow in zip(groups, flows, strict=True) if solution.values is not None else ():
        sites = np.repeat(group.sites, solution.counts(flow))
        site_of[group.circuits[: len(sites)]] = sites
    return site_of, math.ceil(max(0.0, solution.bound) - 1e-4)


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
