"""How full an open site's equipment is, and which of it was already owned."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.model.circuits import BACKUP, ROLES
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Installed
from accessnet_gui.core.numerics.arrays import Ints


class Use(NamedTuple):
    used: float
    available: float

    @property
    def share(self) -> float:
        return self.used / self.available if self.available else 0.0


class CardRun(NamedTuple):
    """Neighbouring slots that hold the same kind of card."""

    model: str
    cards: int
    reused: bool


class RouterUsage(NamedTuple):
    model: str
    reused: bool
    runs: tuple[CardRun, ...]
    slots: Use
    mbps: Use
    """The load of its cards, against its throughput."""


@dataclass(frozen=True)
class SiteUsage:
    terminals: int
    """Those whose main link ends there."""
    backups: int
    ports: dict[str, Use]
    """By port type, for those that the site's cards offer."""
    slots: Use
    mbps: Use
    routers: Counter[RouterUsage]
    """Each way in which a router is fitted, and how many are fitted that way."""


def links_by_role(plan: Plan) -> Ints:
    """By site and role, how many links end there. A last row, for `NO_SITE`, has the siteless."""
    counts = np.zeros((len(plan.project.sites) + 1, len(ROLES)), dtype=np.int64)
    np.add.at(counts, (plan.links.site, plan.links.role), 1)
    return counts


def site_usage(plan: Plan, site_id: str) -> SiteUsage:
    """The use of one of the plan's open sites."""
    project, at = plan.project, plan.project.site_index[site_id]
    link_counts = plan.link_counts[at]
    taken: Counter[str] = Counter()
    for link, count in zip(project.links, link_counts.tolist(), strict=True):
        taken[link.port_type] += count
    _, cards = count_models(plan.equipment[site_id])
    offered: Counter[str] = Counter()
    for card in project.cards:
        offered[card.port] += cards[card.id] * card.ports
    routers = list(_routers(plan, site_id))
    backups = int((plan.links.role[plan.links.at_site(at)] == BACKUP).sum())
    return SiteUsage(
        terminals=int(link_counts.sum()) - backups,
        backups=backups,
        ports={port: Use(taken[port], count) for port, count in offered.items() if count},
        slots=_summed([router.slots for router in routers]),
        mbps=_summed([router.mbps for router in routers]),
        routers=Counter(routers),
    )


def _routers(plan: Plan, site_id: str) -> Iterator[RouterUsage]:
    """Owned equipment is interchangeable with new, so it is counted into the first places."""
    project = plan.project
    owned = project.sites[project.site_index[site_id]].installed or Installed()
    spare_routers, spare_cards = Counter(owned.routers), Counter(owned.cards)
    for fitted in plan.equipment[site_id]:
        runs: list[CardRun] = []
        for model, count in fitted.cards.items():
            reused = min(count, spare_cards[model])
            spare_cards[model] -= reused
            runs += [CardRun(model, reused, True), CardRun(model, count - reused, False)]
        spare_routers[fitted.model] -= 1
        filled = tuple(run for run in runs if run.cards)
        yield _router(project, fitted.model, spare_routers[fitted.model] >= 0, filled)


def _router(project: Project, model: str, reused: bool, runs: tuple[CardRun, ...]) -> RouterUsage:
    router = project.router_by_id[model]
    slots = sum(run.cards for run in runs)
    load = sum(run.cards * project.card_by_id[run.model].mbps for run in runs)
    return RouterUsage(model, reused, runs, Use(slots, router.slots), Use(load, router.mbps))


def _summed(uses: list[Use]) -> Use:
    return Use(sum(use.used for use in uses), sum(use.available for use in uses))
