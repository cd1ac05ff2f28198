"""The whole project as one integer program, for general solvers."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.dimensioning.equipment_program import SiteEquipment, most_units
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.numerics.program import Program
from accessnet_gui.core.solvers.candidate_lists import candidate_lists, owners
from accessnet_gui.core.solvers.network_rows import add_limit, add_zone_rows

_MOST_LINKS = 5_000_000
_Meanings = dict[int, tuple[str, *tuple[int, ...]]]


class IntegerProgram(NamedTuple):
    program: Program
    links: Ints
    link_circuit: Ints
    link_option: Ints
    sites: Ints
    cards: dict[int, Ints]
    routers: dict[int, Ints]
    unserved: dict[int, int]
    """`links`, `sites`, the two by site and this one by terminal, are numbers of columns."""
    backhaul: _Meanings
    """By column, what it stands for, and the positions of its site, hub and uplink type."""


def integer_program(problem: Problem, *, with_card_rows: bool = True) -> IntegerProgram:
    """Continuous links, unless backups or traffic tie them; all else whole; and x_ij ≤ y_j.

    It minimises the cost; or under a budget, the weight that goes unserved. The card rows,
    x_ij ≤ n_jt and y_j ≤ Σ z_jp, give a tighter bound but a larger program.
    """
    program, terminal = Program(), problem.links.terminal
    circuits, options, costs = _every_option(problem)
    site_of = problem.connections(options, circuits).site
    is_whole = (problem.links.sibling[circuits] >= 0) | problem.counts_traffic
    links = program.add_columns(costs, 1, whole=is_whole)
    sites = program.add_columns(problem.project.site_opening, 1, whole=True)
    served = program.add_rows(len(problem.circuits), 1, 1)
    program.put(served[circuits], links)
    program.put(program.add_rows(int(problem.required.sum()), low=1), sites[problem.required])
    sited = np.flatnonzero(site_of != NO_SITE)
    keys = terminal[circuits[sited]] * len(sites) + site_of[sited]
    _, first, pair = np.unique(keys, return_index=True, return_inverse=True)
    # In the links' order, cheapest first, with which HiGHS has been the quicker.
    within_site = program.add_rows(len(first), low=0)[np.argsort(np.argsort(first))]
    program.put(within_site, sites[site_of[sited[first]]])
    program.put(within_site[pair], links[sited], -1)
    add_zone_rows(program, problem, circuits, site_of, links)
    add_limit(program, sites, ~problem.required, problem.most_opened)
    cells = problem.cells(options[sited], circuits[sited])
    cards, routers = _add_equipment(program, problem, links[sited], cells, sites, with_card_rows)
    backhaul = {}
    if problem.counts_traffic:
        mbps = problem.mbps[circuits[sited]]
        backhaul = _add_backhaul(program, problem, links[sited], site_of[sited], mbps)

    optional = problem.firsts[problem.weight[problem.firsts] < np.inf]
    if problem.project.budget is not None:
        program.cap_cost(problem.project.budget)
    dropped = program.add_columns(problem.weight[optional], 1, whole=True)
    own = np.flatnonzero(problem.weight < np.inf)
    program.put(served[own], dropped[np.searchsorted(optional, own, side="right") - 1])
    unserved = dict(zip(terminal[optional].tolist(), dropped.tolist(), strict=True))
    return IntegerProgram(
        program, links, circuits, options, sites, cards, routers, unserved, backhaul
    )


def _every_option(problem: Problem) -> tuple[Ints, Ints, Floats]:
    """Their circuits, their numbers and their costs."""
    lists = candidate_lists(problem, max(1, _MOST_LINKS // max(1, len(problem.circuits))))
    if np.isfinite(lists.cheapest_omitted).any():
        raise InputError(
            f"The integer program would have over {_MOST_LINKS:,} links, which no general solver "
            "can handle. Give the link types a reach, or plan a smaller region."
        )
    options, costs = problem.siteless
    siteless = np.flatnonzero(costs < np.inf)
    return (
        np.append(owners(lists), siteless),
        np.append(lists.option, options[siteless]),
        np.append(lists.cost, costs[siteless]),
    )


def _add_backhaul(
    program: Program, problem: Problem, links: Ints, sites: Ints, mbps: Floats
) -> _Meanings:
    """Each of a site's hubs has whole uplinks for all the traffic that it is given."""
    project, sizes = problem.project, np.array([u.mbps for u in problem.project.uplinks])
    traffic, needed = mbps / project.contention, project.hubs_per_site
    most = np.bincount(sites, traffic, len(problem.sites))
    lacking = program.add_columns(np.zeros(len(most)), whole=False)
    no_limit = 0.0 if project.hubs else np.inf
    owned = [no_limit if s.uplink_mbps is None else s.uplink_mbps for s in project.sites]
    covered = program.add_rows(len(most), high=owned)
    program.put(covered[sites], links, traffic)
    program.put(covered, lacking, -1)
    meanings: _Meanings = {
        column: ("uncovered", site) for site, column in enumerate(lacking.tolist())
    }
    for site in np.flatnonzero(most).tolist():
        useful = problem.backhaul.useful_hubs(site)
        prices = problem.backhaul.prices(site)[useful]
        # With no choice of hubs to make, each simply carries all.
        is_choice = len(prices) != needed
        carries = program.add_columns(np.zeros(len(prices)), 1, whole=True) if is_choice else None
        enough = program.add_rows(len(prices), low=-most[site] * is_choice)
        program.put(enough, lacking[site], -1)
        hubs, types = np.nonzero(prices < np.inf)
        units = program.add_columns(prices[hubs, types], whole=True)
        program.put(enough[hubs], units, sizes[types])
        for column, hub, uplink in zip(units.tolist(), hubs.tolist(), types.tolist(), strict=True):
            meanings[column] = "uplinks", site, useful[hub], uplink
        if carries is not None:
            program.put(enough, carries, -most[site])
            needs_any = program.add_columns([0.0], 1, whole=True)
            count, gate = program.add_rows(2, low=0)
            program.put(count, carries)
            program.put((count, gate), needs_any, (-needed, most[site]))
            program.put(gate, lacking[site], -1)
            for column, hub in zip(carries.tolist(), useful, strict=True):
                meanings[column] = "hub", site, hub
    return meanings


def _add_equipment(
    program: Program, problem: Problem, links: Ints, cells: Ints, sites: Ints, with_card_rows: bool
) -> tuple[dict[int, Ints], dict[int, Ints]]:
    dimensioner = problem.dimensioner
    cache, hardware = dimensioner.cache, dimensioner.cache.hardware
    site_of, port_of = np.divmod(cells, problem.port_count)
    cards, routers = {}, {}
    order = np.argsort(site_of, kind="stable")
    for site, own in enumerate(np.split(order, np.searchsorted(site_of[order], problem.sites[1:]))):
        if not len(own):
            continue
        port, rule_set = port_of[own], problem.terms.rule_set[site]
        levels = dimensioner.levels(np.bincount(port, minlength=problem.port_count))
        units = most_units(cache, rule_set, levels, dimensioner.quick_cost(rule_set, levels)[1])
        equipment = SiteEquipment(program, cache, rule_set, dimensioner.loads, units)
        cards[site], routers[site] = equipment.cards, equipment.routers
        offered = program.add_rows(problem.port_count, low=0)
        program.put(offered[hardware.card_port], equipment.cards, hardware.card_ports)
        program.put(offered[port], links[own], -1)
        if with_card_rows:
            has_card = program.add_rows(len(own), low=0)
            program.put(has_card[:, None], equipment.cards, port[:, None] == hardware.card_port)
            program.put(has_card, links[own], -1)
            has_router = program.add_rows(0 if problem.required[site] else 1, low=0)
            program.put(has_router[:, None], equipment.routers)
            program.put(has_router, sites[site], -1)
    return cards, routers
