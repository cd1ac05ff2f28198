"""The whole project as one integer program, for general solvers."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.dimensioning.equipment_program import SiteEquipment, most_units
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.numerics.program import Program
from accessnet_gui.core.solvers.candidate_lists import candidate_lists, owners

_MOST_LINKS = 5_000_000


class IntegerProgram(NamedTuple):
    program: Program
    links: Ints
    link_circuit: Ints
    link_site: Ints
    sites: Ints
    cards: dict[int, Ints]
    routers: dict[int, Ints]
    """`links`, `sites`, and these two by site, are numbers of columns."""


def integer_program(problem: Problem, *, with_card_rows: bool = True) -> IntegerProgram:
    """Continuous links; whole sites, cards and routers; and x_ij ≤ y_j.

    The card rows, x_ij ≤ n_jt and y_j ≤ Σ z_jp, give a tighter bound but a larger program.
    """
    project, dimensioner = problem.project, problem.dimensioner
    cache, hardware = dimensioner.cache, dimensioner.cache.hardware
    lists = candidate_lists(problem.links, max(1, _MOST_LINKS // max(1, len(problem.circuits))))
    if np.isfinite(lists.cheapest_omitted).any():
        raise InputError(
            f"The integer program would have over {_MOST_LINKS:,} links, which no general solver "
            "can handle. Give the link types a reach, or plan a smaller region."
        )
    program, circuit = Program(), owners(lists)
    links = program.add_columns(lists.cost, 1, whole=False)
    sites = program.add_columns(project.site_opening, 1, whole=True)
    program.put(program.add_rows(len(problem.circuits), 1, 1)[circuit], links)
    program.put(program.add_rows(int(problem.required.sum()), low=1), sites[problem.required])
    within_site = program.add_rows(len(links), low=0)
    program.put(within_site, sites[lists.site])
    program.put(within_site, links, -1)

    cards, routers = {}, {}
    order = np.argsort(lists.site, kind="stable")
    for site, own in enumerate(
        np.split(order, np.searchsorted(lists.site[order], problem.sites[1:]))
    ):
        if not len(own):
            continue
        port, rule_set = problem.port[circuit[own]], problem.terms.rule_set[site]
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
    return IntegerProgram(program, links, circuit, lists.site, sites, cards, routers)
