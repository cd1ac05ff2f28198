"""A plan being changed, priced from the few sites that the change touches."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from accessnet_gui.core.costing.checker import price_backhaul, price_site
from accessnet_gui.core.costing.plan import Backhaul, Cost, Equipment, Plan
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.whatif.offers import NO_LINK, Offer
from accessnet_gui.core.whatif.shared_dimensioner import equip_site, lease_uplinks


class Outfit(NamedTuple):
    """What an open site holds and leases."""

    equipment: Equipment
    uplinks: Backhaul


def planned_outfit(plan: Plan, site_id: str) -> Outfit | None:
    """None for a closed site."""
    equipment = plan.equipment.get(site_id)
    return None if equipment is None else Outfit(equipment, plan.uplinks.get(site_id, ()))


class PlanDraft:
    """Circuits and sites are given by their places in the project.

    Take a circuit's link away before weighing others for it: its port, its share of backhaul,
    and perhaps its site's place under the cap, are then free.
    """

    def __init__(self, plan: Plan, opening: int = NO_SITE) -> None:
        """`opening` is a site that may open even at the cap, as another may yet close."""
        self.plan, self.project, self._opening = plan, plan.project, opening
        self.moves: dict[int, Offer] = {}
        """The new link of each circuit that has one; `NO_LINK` if it loses its own."""
        self.open_count = len(plan.equipment)
        self._equip = partial(equip_site, plan.project)
        self._ports: dict[int, Counter[str]] = {}
        self._more_sold: defaultdict[int, float] = defaultdict(float)
        self._costs: dict[int, float] = {}

    def planned(self, circuit: int) -> Offer:
        """A circuit's link before any change."""
        links = self.plan.links
        row = links.circuit.searchsorted(circuit)
        if row == len(links) or links.circuit[row] != circuit:
            return NO_LINK
        return Offer(int(links.site[row]), int(links.link[row]), float(links.cost[row]))

    def link_of(self, circuit: int) -> Offer:
        return self.moves.get(circuit) or self.planned(circuit)

    def move(self, circuit: int, offer: Offer) -> None:
        for (site, link, _), ports in ((self.link_of(circuit), -1), (offer, +1)):
            if site != NO_SITE:
                self.open_count -= self.is_open(site)
                self._ports_at(site)[self.project.links[link].port_type] += ports
                self._more_sold[site] += ports * self.project.circuit_mbps[circuit]
                self.open_count += self.is_open(site)
                self._costs.pop(site, None)
        self.moves[circuit] = offer
        if offer[:2] == self.planned(circuit)[:2]:
            del self.moves[circuit]

    def disconnect(self, terminal: int) -> None:
        for circuit in self.project.circuits.of_terminal(terminal):
            self.move(circuit, NO_LINK)

    def is_open(self, site: int) -> bool:
        """`NO_SITE` always is: it costs nothing, and does not count toward the cap."""
        if site == NO_SITE:
            return True
        row = self.project.sites[site]
        if site not in self._ports:
            return row.id in self.plan.equipment
        return row.status == "required" or self._ports[site].total() > 0

    def clashes(self, circuit: int, site: int) -> bool:
        """Whether the site is in the zone of the terminal's other link, or both are siteless."""
        sibling = int(self.project.circuits.sibling[circuit])
        other = NO_LINK if sibling < 0 else self.link_of(sibling)
        if NO_SITE in (site, other.site):
            return other != NO_LINK and other.site == site
        return bool(self.project.site_zone[site] == self.project.site_zone[other.site])

    def passes_cap(self, site: int) -> bool:
        cap = self.project.max_open_sites
        is_full = cap is not None and self.open_count >= cap
        return is_full and site != self._opening and not self.is_open(site)

    def allows(self, circuit: int, offer: Offer) -> bool:
        """By zones, the cap, and the site's limits and backhaul."""
        return self._may_use(circuit, offer.site) and self._has_room(circuit, offer)

    def best(self, circuit: int, cheapest_first: Iterable[Offer]) -> Offer | None:
        """The allowed offer whose link, opening, equipment and backhaul cost least together."""
        best, least = None, math.inf
        for offer in cheapest_first:
            if offer.cost >= least:
                break
            opening = 0.0 if self.is_open(offer.site) else self.project.site_opening[offer.site]
            is_hopeful = offer.cost + opening < least and self._may_use(circuit, offer.site)
            if is_hopeful and (total := offer.cost + self.cost_at_site(circuit, offer)) < least:
                best, least = offer, total
        return best

    def cost_at_site(self, circuit: int, offer: Offer) -> float:
        """What a site would cost more, opening included, with this link on it."""
        if offer.site == NO_SITE:
            return 0.0
        ports = self._ports_at(offer.site) + Counter([self.project.links[offer.link].port_type])
        equipment = self._equip(self.project.sites[offer.site].id, ports)
        if equipment is None:
            return math.inf
        backhaul, _ = self._lease(offer.site, circuit)
        held = price_site(self.project, self.project.sites[offer.site], equipment).total
        return held + backhaul - self.site_cost(offer.site)

    def can_carry(self, site: int, circuit: int) -> bool:
        """Whether any backhaul would take the site's traffic, with this circuit's too."""
        return self._lease(site, circuit)[1] is not None

    def sold(self, site: int, circuit: int | None = None) -> float:
        """The Mbps that a site's links ask for, before contention; perhaps with one more."""
        sold = self.plan.traffic[site] * self.project.contention + self._more_sold[site]
        if circuit is not None:
            sold += self.project.circuit_mbps[circuit]
        return round(float(sold), 10)

    def site_cost(self, site: int) -> float:
        if site == NO_SITE:
            return 0.0
        if site not in self._costs:
            self._costs[site] = self._cost(site, self._outfit_at(site)).total
        return self._costs[site]

    def refitted(self) -> dict[str, Outfit | None]:
        """What each site that gains or loses links now has; None where it has closed."""
        touched = {offer.site for offer in (*self.moves.values(), *map(self.planned, self.moves))}
        sites = self.project.sites
        return {sites[site].id: self._outfit_at(site) for site in sorted(touched - {NO_SITE})}

    def change(self) -> Cost:
        """How much dearer than the plan the draft is."""
        change = Cost(links=sum(new.cost - self.planned(c).cost for c, new in self.moves.items()))
        for site_id, outfit in self.refitted().items():
            site, planned = self.project.site_index[site_id], planned_outfit(self.plan, site_id)
            change -= self._cost(site, planned) - self._cost(site, outfit)
        return change

    def weight_change(self) -> float:
        """How much more weight than the plan the draft serves."""
        owner, served = self.project.circuits.terminal, self.plan.served
        now = {int(owner[circuit]): offer != NO_LINK for circuit, offer in self.moves.items()}
        weights = self.project.terminal_weight
        return float(sum(weights[t] * (is_served - int(served[t])) for t, is_served in now.items()))

    def _may_use(self, circuit: int, site: int) -> bool:
        return not (self.clashes(circuit, site) or self.passes_cap(site))

    def _has_room(self, circuit: int, offer: Offer) -> bool:
        """Dimensioning is slow, so it is asked only where the answer may be no."""
        if offer.site == NO_SITE:
            return True
        row = self.project.sites[offer.site]
        if row.max_routers is None and row.max_mbps is None:
            return self.can_carry(offer.site, circuit)
        return self.cost_at_site(circuit, offer) < math.inf

    def _lease(self, site: int, circuit: int | None = None) -> tuple[float, Backhaul | None]:
        if not self.project.hubs and self.project.sites[site].uplink_mbps is None:
            return 0.0, ()
        return lease_uplinks(self.project, site, self.sold(site, circuit))

    def _ports_at(self, site: int) -> Counter[str]:
        if site not in self._ports:
            counts = self.plan.link_counts[site].tolist()
            ports = self._ports[site] = Counter()
            for link, count in zip(self.project.links, counts, strict=True):
                ports[link.port_type] += count
        return self._ports[site]

    def _outfit_at(self, site: int) -> Outfit | None:
        if not self.is_open(site):
            return None
        if not (ports := +self._ports_at(site)):
            return Outfit((), ())
        equipment, uplinks = self._equip(self.project.sites[site].id, ports), self._lease(site)[1]
        assert equipment is not None, "A link was moved to a site with no room."
        assert uplinks is not None, "A link was moved to a site that cannot carry it."
        return Outfit(equipment, uplinks)

    def _cost(self, site: int, outfit: Outfit | None) -> Cost:
        if outfit is None:
            return Cost()
        project, row = self.project, self.project.sites[site]
        backhaul = price_backhaul(project, row, outfit.uplinks)
        return replace(price_site(project, row, outfit.equipment), backhaul=backhaul)
