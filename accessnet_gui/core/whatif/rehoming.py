"""Which links go where when a site is closed or opened, or a terminal is served, by hand.

These are quick rules of thumb that leave the rest of the plan alone, not searches for the best.
"""

import math
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.circuits import MAIN, NO_SITE, ROLES
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.whatif.draft import PlanDraft
from accessnet_gui.core.whatif.offers import NO_LINK, Offer, Offers, offers_anywhere, offers_at
from accessnet_gui.core.whatif.refusals import (
    over_the_cap,
    too_much_traffic,
    why_not_at,
    why_nowhere,
)

NEIGHBOURS = 24
"""How many open sites, and how many closed ones, are tried before all the others."""
MOST_WEIGHED = 400
"""Beyond this many links, equipment is worked out once rather than for each of them."""

_Rule = Callable[[PlanDraft, int, Iterable[Offer]], Offer | None]
"""Chooses a circuit's link among offers that come cheapest first."""


def empty_site(plan: Plan, site: int) -> PlanDraft:
    """Send a site's links elsewhere.

    A terminal with nowhere to go is left unserved if it may be; or else this raises `InputError`.
    """
    project = plan.project
    circuits = plan.links.circuit[plan.links.at_site(site)]
    nearby = Offers(project, circuits, np.append(_neighbours(plan, site), NO_SITE))
    fewest_choices_first = np.argsort(np.isfinite(nearby.least_costs).sum(axis=1), kind="stable")

    rules: list[_Rule] = [_cheapest_link]
    if (stand_in := _stand_in(plan, nearby)) is not None:
        rules.append(partial(_cheapest_link, also_open=stand_in))
    if len(circuits) <= MOST_WEIGHED:
        rules.append(PlanDraft.best)

    drafts, refusal = [], ""
    for choose in rules:
        draft = PlanDraft(plan)
        for circuit in circuits.tolist():
            draft.move(circuit, NO_LINK)
        for row in fewest_choices_first.tolist():
            circuit = int(circuits[row])
            terminal = int(project.circuits.terminal[circuit])
            home = choose(draft, circuit, nearby.cheapest_first(row)) or choose(
                draft, circuit, (o for o in offers_anywhere(project, circuit) if o.site != site)
            )
            if home:
                draft.move(circuit, home)
            elif project.terminal_is_optional[terminal]:
                draft.disconnect(terminal)
            else:
                refusal = _stranded(draft, circuit, site)
                break
        else:
            drafts.append(draft)
    if not drafts:
        raise InputError(refusal)
    return min(drafts, key=_rank)


def fill_site(plan: Plan, site: int) -> PlanDraft:
    """Bring a closed site the links that gain by it, and unserved terminals while the money lasts.

    With neither, it takes the link that loses least.
    """
    project, links = plan.project, plan.links
    offers = Offers(project, links.circuit, np.array([site]))
    gains = links.cost - offers.least_costs[:, 0]
    best_first = np.argsort(-gains, kind="stable")[: np.isfinite(gains).sum()]
    draft = PlanDraft(plan, opening=site)

    def take(row: int, dearest: float) -> bool:
        circuit = int(links.circuit[row])
        worthwhile = [offer for offer in offers.cheapest_first(row) if offer.cost < dearest]
        if len(worthwhile) > 1 and len(draft.moves) < MOST_WEIGHED:
            offer = draft.best(circuit, worthwhile)
        else:
            offer = _cheapest_link(draft, circuit, worthwhile)
        if offer:
            draft.move(circuit, offer)
        return offer is not None

    for row in best_first[gains[best_first] > 0].tolist():
        take(row, links.cost[row])
    if len(draft.moves) <= MOST_WEIGHED:
        by_port: dict[str, list[int]] = {}
        for circuit, offer in draft.moves.items():
            by_port.setdefault(project.links[offer.link].port_type, []).append(circuit)
        for circuits in by_port.values():
            _return_those_not_worth_a_card(draft, circuits, site)
    if project.budget is not None:
        _serve_while_money_lasts(draft, site, project.budget - plan.cost.total)
    if not draft.moves and not any(take(row, math.inf) for row in best_first.tolist()):
        slowest = min(links.circuit[best_first], key=project.circuit_mbps.item, default=None)
        if slowest is not None and not draft.can_carry(site, slowest):
            raise InputError(too_much_traffic(draft, site, slowest))
        raise InputError(
            f"No terminal can connect to {project.sites[site].label}: each is barred by its pin, "
            "its reach, a quote, its other link's zone or the site's limits."
        )
    if project.max_open_sites is not None and draft.open_count > project.max_open_sites:
        raise InputError(over_the_cap(project, site))
    return draft


def serve_terminal(plan: Plan, terminal: int, site: int | None = None) -> PlanDraft:
    """Give an unserved terminal its cheapest links, the main one to `site` if that is given.

    Raises `InputError` if the rules leave it none.
    """
    project = plan.project
    circuits = project.circuits.of_terminal(terminal)
    drafts, refusals = [], []
    # If both links want one zone, either may be the one that gives way.
    for order in dict.fromkeys((circuits, circuits[::-1])):
        draft = PlanDraft(plan)
        for circuit in order:
            services = project.services[project.circuits.link[circuit]]
            if site is not None and circuit == circuits[0]:
                offers = offers_at(project, circuit, site)
                why_not = partial(why_not_at, site=site)
            else:
                offers, why_not = offers_anywhere(project, circuit), partial(why_nowhere)
            if (offer := draft.best(circuit, offers)) is None:
                reason = why_not(draft, circuit, links=services)
                role = f"{ROLES[project.circuits.role[circuit]]} " * (len(circuits) > 1)
                refusals.append(f"No {role}link is possible. {reason}")
                break
            draft.move(circuit, offer)
        else:
            drafts.append(draft)
    if not drafts:
        raise InputError(refusals[0])
    return min(drafts, key=_rank)


def _rank(draft: PlanDraft) -> tuple[float, float]:
    return -draft.weight_change(), draft.change().total


def _stranded(draft: PlanDraft, circuit: int, closing: int) -> str:
    project = draft.project
    label = project.terminals[project.circuits.terminal[circuit]].label
    others = [o.site for o in offers_anywhere(project, circuit) if o.site != closing]
    apart = [site for site in others if not draft.clashes(circuit, site)]
    if others and not apart:
        role = ROLES[project.circuits.role[project.circuits.sibling[circuit]]]
        return f"{label} can reach no other site outside the zone of its {role} link."
    if capped := [site for site in apart if draft.passes_cap(site)]:
        return f"{label} can use no other open site. {over_the_cap(project, capped[0])}"
    reason = f"{label} has no other site that is allowed, within reach and has room for it."
    if full := [site for site in apart if site != NO_SITE and not draft.can_carry(site, circuit)]:
        reason += f" {too_much_traffic(draft, full[0], circuit)}"
    return reason


def _return_those_not_worth_a_card(draft: PlanDraft, best_first: list[int], site: int) -> None:
    """Move back the tail of a list of circuits, if that saves more at the sites than it loses."""
    returned: list[tuple[int, Offer]] = []
    saving, best_saving, best_count = 0.0, 0.0, 0
    for circuit in best_first[::-1][: len(draft.moves) - 1]:
        here, home = draft.link_of(circuit), draft.planned(circuit)
        saving += draft.site_cost(site) + draft.site_cost(home.site) + here.cost
        draft.move(circuit, home)
        saving -= draft.site_cost(site) + draft.site_cost(home.site) + home.cost
        returned.append((circuit, here))
        if saving > best_saving:
            best_saving, best_count = saving, len(returned)
    for circuit, here in returned[best_count:]:
        draft.move(circuit, here)


def _serve_while_money_lasts(draft: PlanDraft, site: int, spare: float) -> None:
    """Main links to the site, the most weight for the money first.

    An empty site takes the first whatever it costs, so that a refusal can name the amount.
    """
    project, circuits = draft.project, draft.project.circuits
    mains = np.flatnonzero((circuits.role == MAIN) & ~draft.plan.served[circuits.terminal])
    offers = Offers(project, mains, np.array([site]))
    costs, weights = offers.least_costs[:, 0], project.terminal_weight[circuits.terminal[mains]]
    rows = np.flatnonzero(np.isfinite(costs) & (weights > 0))
    spare -= draft.change().total
    for row in rows[np.argsort(costs[rows] / weights[rows], kind="stable")][:MOST_WEIGHED].tolist():
        main, is_first = int(mains[row]), not draft.moves
        if costs[row] > spare and not is_first:
            continue
        terminal, price = int(circuits.terminal[main]), 0.0
        for circuit in circuits.of_terminal(terminal):
            own = (
                offers.cheapest_first(row) if circuit == main else offers_anywhere(project, circuit)
            )
            if (offer := draft.best(circuit, own)) is None:
                price = math.inf
                break
            price += offer.cost + draft.cost_at_site(circuit, offer)
            draft.move(circuit, offer)
        if price <= spare or (is_first and price < math.inf):
            spare -= price
        else:
            draft.disconnect(terminal)


def _neighbours(plan: Plan, site: int) -> Ints:
    project = plan.project
    km = distance_km(project.coordinates, project.site_xy, project.site_xy[site])
    is_open = np.array([row.id in plan.equipment for row in project.sites])
    others = np.argsort(km, kind="stable")
    others = others[others != site]
    return np.concatenate([others[is_open[others] == kind][:NEIGHBOURS] for kind in (True, False)])


def _stand_in(plan: Plan, offers: Offers) -> int | None:
    """The closed site that best takes the place of one that closes, by links and opening."""
    sites, costs = offers.sites, offers.least_costs
    is_open = np.array([*map(PlanDraft(plan).is_open, sites.tolist())], dtype=bool)
    opening = plan.project.site_opening[sites]
    at_open_sites = costs[:, is_open].min(axis=1, initial=math.inf, keepdims=True)
    totals = np.where(is_open, math.inf, opening + np.minimum(costs, at_open_sites).sum(axis=0))
    return int(sites[totals.argmin()]) if np.isfinite(totals).any() else None


def _cheapest_link(
    draft: PlanDraft, circuit: int, offers: Iterable[Offer], also_open: int | None = None
) -> Offer | None:
    """The cheapest link to an open site; to a closed one only if no open one will do."""
    at_closed_sites = []
    for offer in offers:
        if offer.site != also_open and not draft.is_open(offer.site):
            at_closed_sites.append(offer)
        elif draft.allows(circuit, offer):
            return offer
    return next((offer for offer in at_closed_sites if draft.allows(circuit, offer)), None)
