"""A site's traffic against the backhaul that carries it."""

from collections import defaultdict
from typing import NamedTuple

from accessnet_gui.core.costing.plan import Backhaul, LeasedUplink, Plan
from accessnet_gui.core.model.rows import Hub


class HubLeg(NamedTuple):
    """All of a site's uplinks to one hub."""

    hub: Hub
    uplinks: Backhaul
    mbps: float


class SiteTraffic(NamedTuple):
    """In Mbps."""

    sold: float
    traffic: float
    """After contention."""
    existing: float | None
    legs: tuple[HubLeg, ...]

    @property
    def uncovered(self) -> float:
        """What each leg must carry in full."""
        return max(0.0, self.traffic - (self.existing or 0.0))

    @property
    def capacity(self) -> float | None:
        """The most traffic that its backhaul allows, or None if it has none to measure by."""
        if not self.legs:
            return self.existing
        return (self.existing or 0.0) + min(leg.mbps for leg in self.legs)

    @property
    def uplinks_text(self) -> str:
        """Such as "2 × 1G, 1 × 100M to Paris; 1 × 10G to Lyon"."""
        return "; ".join(f"{units_text(leg.uplinks)} to {leg.hub.label}" for leg in self.legs)


def traffic_at(plan: Plan, site_id: str) -> SiteTraffic:
    project, at = plan.project, plan.project.site_index[site_id]
    by_hub: defaultdict[str, list[LeasedUplink]] = defaultdict(list)
    for leased in plan.uplinks.get(site_id, ()):
        by_hub[leased.hub].append(leased)
    legs = tuple(
        HubLeg(
            project.hubs[project.hub_index[hub]],
            tuple(own),
            sum(leased.units * project.uplink_by_id[leased.link].mbps for leased in own),
        )
        for hub, own in by_hub.items()
    )
    traffic = float(plan.traffic[at])
    return SiteTraffic(traffic * project.contention, traffic, project.sites[at].uplink_mbps, legs)


def units_text(uplinks: Backhaul) -> str:
    return ", ".join(f"{leased.units:,} × {leased.link}" for leased in uplinks)


def leased_uplinks(plan: Plan) -> list[tuple[str, LeasedUplink]]:
    """Each with its site's id."""
    return [(site_id, leased) for site_id, own in plan.uplinks.items() for leased in own]
