"""What a plan brings to each hub."""

from collections import Counter
from dataclasses import dataclass, field

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.traffic import traffic_at


@dataclass
class HubTraffic:
    by_site: dict[str, float] = field(default_factory=dict)
    """The Mbps that each site's uplinks must be able to bring, by its id."""
    uplinks: Counter[str] = field(default_factory=Counter)
    """How many of each type end there."""
    leased_mbps: float = 0.0

    @property
    def mbps(self) -> float:
        return sum(self.by_site.values())


def hub_traffic(plan: Plan) -> dict[str, HubTraffic]:
    """By id. A site with two hubs counts in full at both, as either may have to carry it alone."""
    hubs = {hub.id: HubTraffic() for hub in plan.project.hubs}
    for site_id, backhaul in plan.uplinks.items():
        mbps = traffic_at(plan, site_id).uncovered
        for leased in backhaul:
            hub = hubs[leased.hub]
            hub.by_site[site_id] = mbps
            hub.uplinks[leased.link] += leased.units
            hub.leased_mbps += leased.units * plan.project.uplink_by_id[leased.link].mbps
    return hubs
