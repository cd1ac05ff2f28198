"""Small random projects, and their optima found with no help from the product's solvers."""

import itertools
import math
import random
from collections import Counter
from functools import cache

from accessnet_gui.core import Band, Card, Installed, Link, Project, Quote, Router, Site, Terminal
from tests.road_samples import road_km


def random_project(seed, terminals=6, sites=4, *, rules=True):
    """A random catalogue, tariffs that may fall with distance, quotes, bans and every rule."""
    draw = random.Random(seed)

    def sometimes(chance, value):
        return value if rules and draw.random() < chance else None

    ports = [f"P{n}" for n in range(draw.randint(1, 3))]
    cards = [
        Card(
            id=f"{port}-{n}",
            port=port,
            ports=draw.randint(1, 4),
            mbps=draw.choice([10, 20, 40, 70]),
            cost=draw.randint(0, 30) * 100,
            per_year=draw.choice([0, 50]),
        )
        for port in ports
        for n in range(draw.randint(1, 2))
    ]
    routers = [
        Router(
            id=f"R{n}",
            slots=draw.randint(1, 4),
            mbps=draw.choice([70, 100, 200]),
            cost=draw.randint(5, 60) * 100,
            per_year=draw.choice([0, 200]),
            cards=tuple(c.id for c in cards if draw.random() < 0.6) if n else None,
        )
        for n in range(draw.randint(1, 3))
    ]
    links = [
        Link(
            id=f"L{n}",
            mbps=n + 1,
            port=draw.choice(ports),
            max_km=sometimes(0.3, draw.randint(45, 90)),
            tariff=tuple(
                Band(from_km=km, install=draw.randint(0, 900), per_km_year=draw.randint(5, 90))
                for km in (0, 25, 60)[: draw.randint(1, 3)]
            ),
        )
        for n in range(draw.randint(1, 4))
    ]
    site_rows = [
        Site(
            id=f"S{n}",
            x=draw.randint(0, 80),
            y=draw.randint(0, 80),
            opening_cost=draw.randint(0, 40) * 100,
            per_year=draw.choice([0, 300]),
            status=sometimes(0.25, draw.choice(["required", "excluded"])) or "candidate",
            max_routers=sometimes(0.5, draw.choice([0, 1, 1, 2])),
            max_mbps=sometimes(0.35, draw.choice([40, 80, 120])),
            installed=sometimes(
                0.35,
                Installed(
                    routers={draw.choice(routers).id: 1},
                    cards={draw.choice(cards).id: draw.randint(1, 2)},
                ),
            ),
        )
        for n in range(sites)
    ]
    terminal_rows = [
        Terminal(
            id=f"T{n}",
            x=draw.randint(0, 80),
            y=draw.randint(0, 80),
            link=draw.choice(links).id,
            pinned_site=sometimes(0.5 / terminals, draw.choice(site_rows).id),
        )
        for n in range(terminals)
    ]
    quotes = [
        Quote(
            terminal=t.id, site=s.id, install=draw.randint(0, 5000), available=draw.random() < 0.5
        )
        for t, s in itertools.product(terminal_rows, site_rows)
        if rules and draw.random() < 0.12
    ]
    return Project(
        coordinates="planar_km",
        horizon_years=draw.randint(1, 4),
        discount_rate=draw.choice([0, 0.08]),
        route_factor=draw.choice([1, 1.3]),
        links=links,
        cards=cards,
        routers=routers,
        sites=site_rows,
        terminals=terminal_rows,
        quotes=quotes,
    )


def optimum(project):
    """Tries every assignment. Infinite if none obeys the rules."""
    years, sites = _years(project), project.sites
    links = {link.id: link for link in project.links}
    ports = [links[t.link].port or t.link for t in project.terminals]
    options = [
        [(j, cost) for j, s in enumerate(sites) if (cost := link_cost(project, t, s)) < math.inf]
        for t in project.terminals
    ]

    @cache
    def site_cost(position, needs):
        site = sites[position]
        if not needs and site.status != "required":
            return 0
        return site.opening_cost + years * site.per_year + equipment(project, site, Counter(needs))

    best = math.inf
    for choice in itertools.product(*options):
        total = sum(cost for _, cost in choice)
        for position in range(len(sites) if total < best else 0):
            needs = sorted(p for p, (j, _) in zip(ports, choice, strict=True) if j == position)
            total += site_cost(position, tuple(needs))
        best = min(best, total)
    return best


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


def link_cost(project, terminal, site):
    if site.status == "excluded" or terminal.pinned_site not in (None, site.id):
        return math.inf
    for quote in project.quotes:
        if (quote.terminal, quote.site) == (terminal.id, site.id):
            return quote.install + _years(project) * quote.per_year if quote.available else math.inf
    link = next(link for link in project.links if link.id == terminal.link)
    km = project.route_factor * math.hypot(terminal.x - site.x, terminal.y - site.y)
    if link.route == "road":
        km = road_km(project.roads, (terminal.x, terminal.y), (site.x, site.y))
    if km == math.inf or (link.max_km is not None and km > link.max_km):
        return math.inf
    band = [band for band in link.tariff if band.from_km <= km][-1]
    yearly = band.per_year + band.per_km_year * km
    return band.install + band.install_per_km * km + _years(project) * yearly
