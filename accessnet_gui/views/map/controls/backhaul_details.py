"""What the map says of the traffic and the uplinks of a site or a hub."""

from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.costing.checker import price_uplink
from accessnet_gui.core.costing.hub_traffic import hub_traffic
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.traffic import traffic_at, units_text
from accessnet_gui.core.model.rows import Hub, Site
from accessnet_gui.core.model.rules import BACKHAUL
from accessnet_gui.core.presentation.phrases import counted, length, rounded_rate

_MOST_SITES = 6


def backhaul_lines(plan: Plan, site: Site) -> list[str]:
    if not BACKHAUL.is_used(plan.project):
        return []
    own = traffic_at(plan, site.id)
    lines = [f"Traffic {rounded_rate(own.traffic)}"]
    if plan.project.contention != 1:
        lines[0] += f", from {rounded_rate(own.sold)} sold"
    for leg in own.legs:
        km = max(price_uplink(plan.project, site, leased)[0] for leased in leg.uplinks)
        lines.append(f"Uplinks: {units_text(leg.uplinks)} to {leg.hub.label}, {length(km)}")
    return lines


def hub_lines(scene: Scene, hub: Hub) -> list[str]:
    """Its busiest sites come first."""
    lines, plan = ["Hub: an entry to the core network"], scene.plan
    if plan is None or scene.out_of_date:
        return lines
    load, project = hub_traffic(plan)[hub.id], plan.project
    if not load.by_site:
        return [*lines, "No uplinks in this plan"]
    lines.append(f"Traffic {rounded_rate(load.mbps)}, from {counted(len(load.by_site), 'site')}")
    for site_id in sorted(load.by_site, key=lambda site: -load.by_site[site])[:_MOST_SITES]:
        uplinks = tuple(leased for leased in plan.uplinks[site_id] if leased.hub == hub.id)
        name = project.sites[project.site_index[site_id]].label
        lines.append(f"{name}: {rounded_rate(load.by_site[site_id])} on {units_text(uplinks)}")
    if (others := len(load.by_site) - _MOST_SITES) > 0:
        lines.append(f"and {counted(others, 'other site')}")
    return lines
