"""The links that some circuits may have, at the checker's prices."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.checker import price_links
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link
from accessnet_gui.core.numerics.arrays import Floats, Ints


class Offer(NamedTuple):
    """One way to provide a circuit: a site or `NO_SITE`, a link type, and the link's cost."""

    site: int
    link: int
    cost: float


NO_LINK = Offer(NO_SITE, UNSERVED, 0.0)


class Offers:
    """A row for each of some circuits: every service that it may have, at each of some sites."""

    def __init__(self, project: Project, circuits: Ints, sites: Ints) -> None:
        """With `NO_SITE` among the sites, siteless services are offered too."""
        self.sites = sites
        services = np.full((len(project.links), max(map(len, project.services))), UNSERVED)
        usable = [link.siteless or can_be_plugged(project, link) for link in project.links]
        for asked, given in enumerate(project.services):
            services[asked, : len(given)] = [link if usable[link] else UNSERVED for link in given]
        self._links = services[project.circuits.link[circuits]]
        self._costs = np.full((*self._links.shape, len(sites)), np.inf)
        rows, columns = np.nonzero(self._links != UNSERVED)
        priced = price_links(
            project,
            np.repeat(circuits[rows], len(sites)),
            np.tile(sites, len(rows)),
            np.repeat(self._links[rows, columns], len(sites)),
        )
        self._costs[rows, columns] = priced.cost.reshape(len(rows), len(sites))

    @property
    def least_costs(self) -> Floats:
        """By row and site, that of the cheapest service; infinite where all are barred."""
        return self._costs.min(axis=1)

    def cheapest_first(self, row: int = 0) -> Iterator[Offer]:
        costs = self._costs[row].ravel()
        for at in np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()].tolist():
            service, column = divmod(at, len(self.sites))
            yield Offer(int(self.sites[column]), int(self._links[row, service]), float(costs[at]))


def can_be_plugged(project: Project, link: Link) -> bool:
    """Whether some card has its port type, and fits some router."""
    cards = (card for card in project.cards if card.port == link.port_type)
    return any(r.takes(card.id) and card.mbps <= r.mbps for card in cards for r in project.routers)


def offers_at(project: Project, circuit: int, site: int) -> Iterator[Offer]:
    return Offers(project, np.array([circuit]), np.array([site])).cheapest_first()


def offers_anywhere(project: Project, circuit: int) -> Iterator[Offer]:
    """The cheapest first, siteless ones included."""
    everywhere = np.arange(NO_SITE, len(project.sites))
    return Offers(project, np.array([circuit]), everywhere).cheapest_first()
