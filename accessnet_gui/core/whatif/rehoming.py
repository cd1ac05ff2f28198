"""Which links go where when a site is closed or opened by hand.

These are quick rules of thumb that leave the rest of the plan alone, not searches for the best.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from accessnet_gui.core.costing.checker import price_links
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.whatif.draft import PlanDraft

NEIGHBOURS = 24
"""How many open sites, and how many closed ones, are tried before all the others."""
MOST_WEIGHED = 400
"""Beyond this many links, equipment is worked out once rather than for each of them."""

_Rule = Callable[[PlanDraft, int, Ints, Floats], tuple[int, float] | None]
"""Chooses a circuit's site, with its link cost, among sites with these link costs."""


def link_costs(project: Project, circuits: Ints, sites: Ints) -> Floats:
    """Costs over the horizon, a row a circuit and a column a site; infinite where barred."""
    links = price_links(project, np.repeat(circuits, len(sites)), np.tile(sites, len(circuits)))
    return links.cost.reshape(len(circuits), len(sites))


def empty_site(plan: Plan, site: int) -> PlanDraft:
    """Send a site's links elsewhere. Raises `InputError` if one has nowhere to go."""
    project = plan.project
    circuits = plan.links.at_site(site)
    neighbours = _neighbours(plan, site)
    costs = link_costs(project, circuits, neighbours)
    fewest_choices_first = np.argsort(np.isfinite(costs).sum(axis=1), kind="stable")
    everywhere = np.delete(np.arange(len(project.sites)), site)

    rules: list[_Rule] = [_shortest_link]
    if (stand_in := _stand_in(plan, neighbours, costs)) is not None:
        rules.append(partial(_shortest_link, also_open=stand_in))
    if len(circuits) <= MOST_WEIGHED:
        rules.append(_cheapest_in_all)

    drafts, stranded = [], 0
    for choose in rules:
        draft = PlanDraft(plan)
        for row in fewest_choices_first:
            stranded = int(circuits[row])
            home = choose(draft, stranded, neighbours, costs[row]) or choose(
                draft, stranded, everywhere, link_costs(project, circuits[[row]], everywhere)[0]
            )
            if home is None:
                break
            draft.move(stranded, *home)
        else:
            drafts.append(draft)
    if not drafts:
        label = project.terminals[plan.links.terminal[stranded]].label
        raise InputError(
            f"{label} has no other site that is allowed, within reach and has room for it."
        )
    return min(drafts, key=lambda draft: draft.change().total)


def fill_site(plan: Plan, site: int) -> PlanDraft:
    """Bring a closed site the links that gain by it, or else the one that loses least."""
    project = plan.project
    costs = link_costs(project, np.arange(len(plan.links)), np.array([site]))[:, 0]
    gains = plan.links.cost - costs
    draft = PlanDraft(plan)
    by_port: dict[str, list[int]] = {}
    for circuit in map(int, np.argsort(-gains, kind="stable")):
        if gains[circuit] == -math.inf or (by_port and gains[circuit] <= 0):
            break
        if draft.has_room(circuit, site):
            draft.move(circuit, site, float(costs[circuit]))
            by_port.setdefault(draft.port_of(circuit), []).append(circuit)
    if not by_port:
        raise InputError(
            f"No terminal can connect to {project.sites[site].label}: each is barred by its pin, "
            "its reach, a quote or the site's limits."
        )
    if len(draft.moves) <= MOST_WEIGHED:
        for circuits in by_port.values():
            _return_those_not_worth_a_card(draft, circuits, site, costs, gains)
    return draft


def _return_those_not_worth_a_card(
    draft: PlanDraft, best_first: list[int], site: int, costs: Floats, gains: Floats
) -> None:
    """Move back the tail of a list of circuits, if that saves more equipment than it loses."""
    returned: list[int] = []
    saving, best_saving, best_count = 0.0, 0.0, 0
    for circuit in best_first[::-1][: len(draft.moves) - 1]:
        home = int(draft.plan.links.site[circuit])
        saving += draft.site_cost(site) + draft.site_cost(home) - gains[circuit]
        draft.move_back(circuit)
        saving -= draft.site_cost(site) + draft.site_cost(home)
        returned.append(circuit)
        if saving > best_saving:
            best_saving, best_count = saving, len(returned)
    for circuit in returned[best_count:]:
        draft.move(circuit, site, float(costs[circuit]))


def _neighbours(plan: Plan, site: int) -> Ints:
    project = plan.project
    km = distance_km(project.coordinates, project.site_xy, project.site_xy[site])
    is_open = np.array([row.id in plan.equipment for row in project.sites])
    others = np.argsort(km, kind="stable")
    others = others[others != site]
    return np.concatenate([others[is_open[others] == kind][:NEIGHBOURS] for kind in (True, False)])


def _stand_in(plan: Plan, sites: Ints, costs: Floats) -> int | None:
    """The closed site that best takes the place of one that closes, by links and opening."""
    project = plan.project
    is_open = np.array([project.sites[site].id in plan.equipment for site in sites], dtype=bool)
    opening = project.site_opening[sites]
    at_open_sites = costs[:, is_open].min(axis=1, initial=math.inf, keepdims=True)
    totals = np.where(is_open, math.inf, opening + np.minimum(costs, at_open_sites).sum(axis=0))
    return int(sites[totals.argmin()]) if np.isfinite(totals).any() else None


def _cheapest_first(sites: Ints, costs: Floats) -> Iterator[tuple[int, float]]:
    for column in np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()]:
        yield int(sites[column]), float(costs[column])


def _shortest_link(
    draft: PlanDraft, circuit: int, sites: Ints, costs: Floats, also_open: int | None = None
) -> tuple[int, float] | None:
    """The open site with the cheapest link; a closed one only if no open one will do."""
    for is_open in (True, False):
        for site, cost in _cheapest_first(sites, costs):
            if (site == also_open or draft.is_open(site)) == is_open and draft.has_room(
                circuit, site
            ):
                return site, cost
    return None


def _cheapest_in_all(
    draft: PlanDraft, circuit: int, sites: Ints, costs: Floats
) -> tuple[int, float] | None:
    """The site where the link, any opening and any further equipment cost least together."""
    best, least = None, math.inf
    for site, cost in _cheapest_first(sites, costs):
        if cost >= least:
            break
        if (total := cost + draft.cost_of_port(circuit, site)) < least:
            best, least = (site, cost), total
    return best
