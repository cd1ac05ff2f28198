"""A plan that has been checked and costed."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.model.project import Project

COST_PARTS = ("links", "sites", "routers", "cards")


@dataclass(frozen=True)
class Cost:
    """Amounts over the project's horizon, by part."""

    links: float = 0.0
    sites: float = 0.0
    routers: float = 0.0
    cards: float = 0.0

    @property
    def total(self) -> float:
        return self.links + self.sites + self.routers + self.cards

    def by_part(self) -> dict[str, float]:
        return {part: getattr(self, part) for part in COST_PARTS}

    def __sub__(self, other: "Cost") -> "Cost":
        return Cost(*(getattr(self, part) - getattr(other, part) for part in COST_PARTS))


class FittedRouter(NamedTuple):
    """One router, and how many cards of each model are plugged into it."""

    model: str
    cards: Mapping[str, int]


Equipment = tuple[FittedRouter, ...]


def count_models(equipment: Equipment) -> tuple[Counter[str], Counter[str]]:
    """How many routers, and how many cards, there are of each model."""
    cards: Counter[str] = Counter()
    for router in equipment:
        for model, count in router.cards.items():
            cards[model] += count
    return Counter(router.model for router in equipment), cards


class PricedLinks(NamedTuple):
    """Billed lengths and prices, an entry a link. A barred pair has infinite prices."""

    km: Floats
    one_off: Floats
    per_year: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Where each terminal connects and what each open site holds. Only the checker makes one."""

    project: Project
    cost: Cost
    site_of: Ints
    """For each of the project's terminals, the position of its site in `project.sites`."""
    equipment: Mapping[str, Equipment]
    """By site id, for exactly the open sites, in the project's order."""
    links: PricedLinks

    def __repr__(self) -> str:
        return f"<Plan: {len(self.equipment)} open sites, total {self.cost.total:.2f}>"

    @cached_property
    def assignment(self) -> dict[str, str]:
        """Each terminal's site, by id."""
        sites = self.project.sites
        pairs = zip(self.project.terminals, self.site_of.tolist(), strict=True)
        return {terminal.id: sites[site].id for terminal, site in pairs}

    def terminals_at(self, site_id: str) -> Ints:
        """The positions in `project.terminals` of those that connect to a site."""
        return np.flatnonzero(self.site_of == self.project.site_index[site_id])
