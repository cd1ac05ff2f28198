"""Uplinks and rules of backhaul that do nothing, and sites that they leave cut off."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.hub_reach import hub_km, hubs_in_reach, is_offered, least_hub_km
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site
from accessnet_gui.core.model.rules import BACKHAUL
from accessnet_gui.core.presentation.phrases import exact, listed


def idle_backhaul(project: Project) -> Iterator[Finding]:
    contention, is_used = project.contention, BACKHAUL.is_used(project)
    if is_used and contention < 1:
        yield Finding(
            "warning",
            f"A contention of {exact(contention)} needs more backhaul than is sold. For "
            f"{1 / contention:.3g}:1, enter {1 / contention:.3g}.",
        )
    if project.hubs:
        yield from _idle_uplinks(project)
        return
    idle = {
        "the uplink types": project.uplinks,
        f"the contention of {exact(contention)}": contention != 1 and not is_used,
        "the rule of two hubs per site": project.hubs_per_site > 1,
    }
    if names := [name for name, is_set in idle.items() if is_set]:
        yield Finding(
            "warning",
            f"The project has no hubs, so no plan depends on {listed(names)}. Add hubs to have "
            "each site pay for its backhaul.",
            uplinks=tuple(project.uplink_by_id),
        )


def _idle_uplinks(project: Project) -> Iterator[Finding]:
    usable = [site.status != "excluded" for site in project.sites]
    if not any(usable) or _lacks_roads(project):
        return
    km = hub_km(project)
    for uplink in project.uplinks:
        if not is_offered(uplink, km[uplink.id][usable]).any():
            cause = "join no site to a hub. Check their reach and their tariff"
            if np.isinf(km[uplink.id][usable]).all():
                cause = "follow the roads, which join no site to a hub. Import more roads"
            if not uplink.mbps:
                cause = "carry nothing. Enter their rate"
            yield Finding("warning", f"{uplink.id} uplinks {cause}.", uplinks=(uplink.id,))


def cut_off_sites(project: Project) -> Iterator[Finding]:
    """One with backhaul of its own may well be meant to live on that."""
    if not project.hubs or _lacks_roads(project):
        return
    is_short = hubs_in_reach(project).sum(axis=1) < project.hubs_per_site
    sites = [
        site
        for site in compress(project.sites, is_short)
        if site.status != "excluded" and not site.uplink_mbps
    ]
    if sites:
        hubs = "two hubs" if project.hubs_per_site > 1 else "a hub"
        advice = "Raise an uplink's reach, or add a nearer hub."
        if not project.uplinks:
            advice = "Add an uplink type to the catalogue."
        elif len(project.hubs) < project.hubs_per_site:
            advice = "Add a second hub, or set hubs per site to 1."
        elif project.routed_uplinks and _have_no_way(project, sites):
            advice = (
                "There is no way across by road. Add a hub on the same roads, or an uplink type "
                "that is measured directly."
            )
        yield Finding(
            "warning",
            f"{listed([site.label for site in sites], 3)} cannot reach {hubs}, and so can serve "
            f"no terminal. {advice}",
            sites=tuple(site.id for site in sites),
        )


def _have_no_way(project: Project, sites: list[Site]) -> bool:
    km = least_hub_km(project)[[project.site_index[site.id] for site in sites]]
    return bool((np.isfinite(km).sum(axis=1) < project.hubs_per_site).all())


def _lacks_roads(project: Project) -> bool:
    """That is an error of its own, and no reach can be judged until it is mended."""
    return project.roads is None and bool(project.routed_uplinks)
