"""The best plans of small projects, found with no help from the product's solvers."""

import itertools
import math
from collections import Counter
from functools import cache

from accessnet_gui.core import Installed
from tests.road_samples import road_km


def optimum(project):
    """The least cost of serving everyone. Infinite if no plan obeys the rules."""
    return min(least_costs(project, may_drop=False).values(), default=math.inf)


def best_within(costs, budget):
    """From `least_costs`, the most weight that a budget serves and its cost; or None."""
    affordable = [(weight, cost) for weight, cost in costs.items() if cost <= budget * (1 + 1e-12)]
    return max(affordable, default=None)


def least_costs(project, *, may_drop=True):
    """For each weight that some plan serves, the least cost, whatever the project's budget.

    It tries every way for each terminal in turn. Of the partial plans that serve the same weight
    and ask the same of every site, only the cheapest is carried on.
    """
    sites = project.sites
    cost_at = cache(lambda position, load: site_cost(project, sites[position], *load))
    counts_traffic = bool(project.hubs) or any(site.uplink_mbps is not None for site in sites)

    @cache
    def with_link(load, port, mbps):
        return tuple(sorted((*load[0], port))), round(load[1] + mbps * counts_traffic, 9)

    plans = {(0, (((), 0),) * len(sites)): 0}
    for terminal in project.terminals:
        prices = {(0, ()): 0} if may_drop and not terminal.essential else {}
        for links in ways(project, terminal):
            key = terminal.weight, tuple(sorted(link[:3] for link in links if link[0] is not None))
            prices[key] = min(sum(link[3] for link in links), prices.get(key, math.inf))
        shorter, plans = plans, {}
        for (worth, links), price in prices.items():
            for (weight, before), paid in shorter.items():
                loads = list(before)
                for site, port, mbps in links:
                    loads[site] = with_link(loads[site], port, mbps)
                key = round(weight + worth, 9), tuple(loads)
                plans[key] = min(paid + price, plans.get(key, math.inf))
    least, cap = {}, project.max_open_sites
    for (weight, loads), paid in plans.items():
        opened = [j for j, site in enumerate(sites) if loads[j][0] or site.status == "required"]
        total = paid + sum(cost_at(j, loads[j]) for j in opened)
        if total < least.get(weight, math.inf) and (cap is None or len(opened) <= cap):
            least[weight] = total
    return least


def ways(project, terminal):
    """Each is a main link and perhaps a backup: (site's position or None, port, Mbps, price)."""
    types = {link.id: link for link in project.links}

    def links(asked, is_main):
        for kind in (asked, *(types[name] for name in asked.alternatives)):
            for position, site in [(None, None)] if kind.siteless else enumerate(project.sites):
                price = link_cost(project, terminal, site, kind, is_main=is_main)
                if price < math.inf:
                    yield position, kind.port or kind.id, asked.mbps, price

    def are_apart(one, other):
        if None in (one, other):
            return one != other
        zone = project.sites[one].zone
        return one != other and (zone is None or zone != project.sites[other].zone)

    mains = links(types[terminal.link], True)
    if terminal.backup_link is None:
        return [(main,) for main in mains]
    pairs = itertools.product(mains, links(types[terminal.backup_link], False))
    return [(main, backup) for main, backup in pairs if are_apart(main[0], backup[0])]


def site_cost(project, site, ports, sold_mbps):
    """Of an open site, with a link on each of these ports."""
    opening = site.opening_cost + _years(project) * site.per_year
    return opening + equipment(project, site, Counter(ports)) + backhaul(project, site, sold_mbps)


def backhaul(project, site, sold_mbps):
    """Tries every mix of uplinks to every hub, an uplink at a time."""
    if not project.hubs and site.uplink_mbps is None:
        return 0
    uncovered = round(sold_mbps / project.contention - (site.uplink_mbps or 0), 9)
    if uncovered <= 0:
        return 0

    @cache
    def carry(hub, mbps):
        if mbps <= 1e-7:
            return 0
        costs = (
            _tariff(project, kind, site, project.hubs[hub]) + carry(hub, round(mbps - kind.mbps, 9))
            for kind in project.uplinks
        )
        return min(costs, default=math.inf)

    choices = itertools.combinations(range(len(project.hubs)), project.hubs_per_site)
    return min((sum(carry(hub, uncovered) for hub in hubs) for hubs in choices), default=math.inf)


def equipment(project, site, needs):
    """Tries every card in every router, a card at a time."""
    years, owned, best = _years(project), site.installed or Installed(), math.inf

    def price(model, used, stock):
        return years * model.per_year + (used >= stock.get(model.id, 0)) * model.cost

    def add_card(needs, rack, spent):
        nonlocal best
        if spent >= best:
            return
        if not needs:
            best = spent
            return
        fitted = [card for _, cards in rack for card in cards]
        for card in project.cards:
            load = card.mbps + sum(other.mbps for other in fitted)
            if card.port != min(needs) or (site.max_mbps is not None and load > site.max_mbps):
                continue
            rest = needs - Counter({card.port: card.ports})
            paid = spent + price(card, fitted.count(card), owned.cards)
            for position, (router, cards) in enumerate(rack):
                if _holds(router, (*cards, card)):
                    fuller = (router, (*cards, card))
                    add_card(rest, (*rack[:position], fuller, *rack[position + 1 :]), paid)
            for router in project.routers if len(rack) != site.max_routers else ():
                if _holds(router, (card,)):
                    extra = price(router, sum(r is router for r, _ in rack), owned.routers)
                    add_card(rest, (*rack, (router, (card,))), paid + extra)

    add_card(+needs, (), 0)
    return best


def _holds(router, cards):
    suited = router.cards is None or all(card.id in router.cards for card in cards)
    return suited and len(cards) <= router.slots and sum(c.mbps for c in cards) <= router.mbps


def _years(project):
    rate, horizon = project.discount_rate, project.horizon_years
    return (1 - (1 + rate) ** -horizon) / rate if rate else horizon


def link_cost(project, terminal, site, kind=None, *, is_main=True):
    """By default, of the terminal's own type. A siteless link's site is None."""
    kind = kind or next(link for link in project.links if link.id == terminal.link)
    site_id = site and site.id
    is_pinned_elsewhere = is_main and terminal.pinned_site not in (None, site_id)
    if is_pinned_elsewhere or (site and site.status == "excluded"):
        return math.inf
    quotes = {q.link: q for q in project.quotes if (q.terminal, q.site) == (terminal.id, site_id)}
    if None in quotes and not quotes[None].available:
        return math.inf
    if None in quotes:
        quotes.setdefault(terminal.link, quotes[None])
    if quote := quotes.get(kind.id):
        return quote.install + _years(project) * quote.per_year if quote.available else math.inf
    return _tariff(project, kind, terminal, site or terminal)


def _tariff(project, kind, start, end):
    km = project.route_factor * math.hypot(start.x - end.x, start.y - end.y)
    if kind.route == "road":
        km = road_km(project.roads, (start.x, start.y), (end.x, end.y))
    if km == math.inf or (kind.max_km is not None and km > kind.max_km):
        return math.inf
    band = [band for band in kind.tariff if band.from_km <= km][-1]
    yearly = band.per_year + band.per_km_year * km
    return band.install + band.install_per_km * km + _years(project) * yearly
