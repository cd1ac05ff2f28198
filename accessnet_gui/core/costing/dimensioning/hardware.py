"""A project's cards, routers and site rules as arrays."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point
from accessnet_gui.core.costing.checker import MBPS_TOLERANCE
from accessnet_gui.core.costing.dimensioning.measures import measures
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Card, Installed, Router, Site
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

UNLIMITED = 2**40
MBPS_SLACK = MBPS_TOLERANCE / 2
_MOST_SEARCHED_LEVELS = 512


class Hardware(NamedTuple):
    """Cards are ordered by port type and then by price a port; routers dearest first.

    A price is over the horizon. A refund is the part of it that an installed unit does not pay.
    """

    step: Ints
    top_level: Ints
    """What all of the project's circuits of each type would need at one site."""
    first_card: Ints
    card_port: Ints
    card_levels: Ints
    card_mbps: Floats
    card_price: Floats
    card_refund: Floats
    heaviest_first: Ints
    router_slots: Ints
    router_mbps: Floats
    router_price: Floats
    router_refund: Floats
    fits: Flags
    """By router and card."""
    weight: Floats
    """By card and measure: see `measures`."""
    capacity: Floats
    """By router and measure."""
    least_weight: Floats
    """By card, level and measure: the least, using this card and the later ones of its type."""

    @property
    def card_ports(self) -> Ints:
        return self.card_levels * self.step[self.card_port]


class SiteRules(NamedTuple):
    """By rule set. Set 0 has no limits and nothing installed."""

    owned_cards: Ints
    owned_routers: Ints
    max_routers: Ints
    max_mbps: Floats


class Fit(NamedTuple):
    """The first `size[0]` rows are routers, each with its number of every card."""

    size: Ints
    router: Ints
    cards: Ints


def empty_fit(hardware: Hardware, most_routers: int) -> Fit:
    shape = (most_routers, len(hardware.card_port))
    return Fit(np.zeros(1, np.int64), np.zeros(most_routers, np.int64), np.zeros(shape, np.int64))


class UsableCatalogue:
    """The part of a catalogue that a project's circuits can use, in the arrays' order."""

    def __init__(self, project: Project) -> None:
        self._years = project.annuity
        self.routers = sorted(project.routers, key=self._price, reverse=True)
        usable = [c for c in project.cards if any(fits(r, c) for r in self.routers)]
        demand = _port_demand(project, {card.port for card in usable})
        offers = {port: [card for card in usable if card.port == port] for port in demand}
        # Searches settle the types in this order, and the heaviest say most about the routers.
        self.port_types = sorted(
            demand, key=lambda port: -min((card.mbps for card in offers[port]), default=0)
        )
        self.demand = np.array([demand[port] for port in self.port_types], dtype=np.int64)
        self.cards = [
            card
            for port in self.port_types
            for card in sorted(offers[port], key=lambda card: self._price(card) / card.ports)
        ]
        self.hardware = self._hardware()
        self.rules, self.rule_set = self._rules(project.sites)

    def _price(self, model: Card | Router) -> float:
        return model.cost + self._years * model.per_year

    def _hardware(self) -> Hardware:
        port = _ints([self.port_types.index(card.port) for card in self.cards])
        ports = _ints([card.ports for card in self.cards])
        # A card with a port for every circuit covers any level, so it has no say in the step.
        step = _ints(
            [
                math.gcd(*ports[(port == kind) & (ports < demand)].tolist()) or demand
                for kind, demand in enumerate(self.demand.tolist())
            ]
        )
        top_level = -(-self.demand // step)
        levels = np.minimum(-(-ports // step[port]), top_level[port])
        mbps = _floats([card.mbps for card in self.cards])
        slots = _ints([router.slots for router in self.routers])
        throughput = _floats([router.mbps for router in self.routers])
        fitting = np.array([[fits(r, c) for c in self.cards] for r in self.routers], dtype=bool)
        fitting = fitting.reshape(len(self.routers), len(self.cards))
        weight, capacity = measures(mbps, slots, throughput, fitting)
        deepest = min(_MOST_SEARCHED_LEVELS, int(top_level.max(initial=0)))
        return Hardware(
            step=step,
            top_level=top_level,
            first_card=np.searchsorted(port, np.arange(len(step) + 1)),
            card_port=port,
            card_levels=levels,
            card_mbps=mbps,
            card_price=_floats([self._price(card) for card in self.cards]),
            card_refund=_floats([card.cost for card in self.cards]),
            heaviest_first=np.argsort(-mbps, kind="stable"),
            router_slots=slots,
            router_mbps=throughput,
            router_price=_floats([self._price(router) for router in self.routers]),
            router_refund=_floats([router.cost for router in self.routers]),
            fits=fitting,
            weight=weight,
            capacity=capacity,
            least_weight=least_cover(port, levels, weight, deepest),
        )

    def _rules(self, sites: Sequence[Site]) -> tuple[SiteRules, Ints]:
        plain = ((0,) * len(self.cards), (0,) * len(self.routers), UNLIMITED, np.inf)
        numbers = {plain: 0}
        rule_set = np.zeros(len(sites), dtype=np.int64)
        for index, site in enumerate(sites):
            if site.installed or site.max_routers is not None or site.max_mbps is not None:
                owned = site.installed or Installed()
                key = (
                    tuple(owned.cards.get(card.id, 0) for card in self.cards),
                    tuple(owned.routers.get(router.id, 0) for router in self.routers),
                    UNLIMITED if site.max_routers is None else site.max_routers,
                    np.inf if site.max_mbps is None else site.max_mbps,
                )
                rule_set[index] = numbers.setdefault(key, len(numbers))
        cards, routers, max_routers, max_mbps = zip(*numbers, strict=True)
        rules = SiteRules(_ints(cards), _ints(routers), _ints(max_routers), _floats(max_mbps))
        return rules, rule_set


def _port_demand(project: Project, offered: set[str]) -> dict[str, int]:
    """For each port type that has a card, how many circuits could take such a port."""
    demand: dict[str, int] = {}
    counts = np.bincount(project.circuits.link, minlength=len(project.links)).tolist()
    for services, count in zip(project.services, counts, strict=True):
        links = (project.links[service] for service in services if count)
        for port in dict.fromkeys(link.port_type for link in links if not link.siteless):
            if port in offered:
                demand[port] = demand.get(port, 0) + count
    # The compiled searches need a type to walk, even where no link takes a port.
    return demand or {"": 1}


def fits(router: Router, card: Card) -> bool:
    return router.takes(card.id) and card.mbps <= router.mbps + MBPS_SLACK


@entry_point
def least_cover(port: Ints, levels: Ints, weight: Floats, deepest: int) -> Floats:
    """By card, level and column of `weight`: the lightest cards that cover the level, among
    this card and the later ones of its type."""
    least = np.zeros((len(port), deepest + 1, weight.shape[1]))
    for card in range(len(port) - 1, -1, -1):
        has_next = card + 1 < len(port) and port[card + 1] == port[card]
        for level in range(1, deepest + 1):
            for measure in range(weight.shape[1]):
                total = weight[card, measure] + least[card, max(0, level - levels[card]), measure]
                if has_next:
                    total = min(total, least[card + 1, level, measure])
                least[card, level, measure] = total
    return least


def _ints(values: Sequence[object]) -> Ints:
    return np.array(values, dtype=np.int64)


def _floats(values: Sequence[object]) -> Floats:
    return np.array(values, dtype=np.float64)
