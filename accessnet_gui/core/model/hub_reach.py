"""Which hubs each site can lease an uplink to."""

from functools import cache, partial

import numpy as np

from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Uplink
from accessnet_gui.core.model.tariffs import tariff_prices
from accessnet_gui.core.numerics.arrays import Flags, Floats


def hub_km(project: Project) -> dict[str, Floats]:
    """For each uplink type, billed lengths by site and hub; infinite where there is no way."""
    between = cache(partial(project.lengths.between, project.site_xy[:, None], project.hub_xy))
    return {uplink.id: between(uplink.is_routed) for uplink in project.uplinks}


def least_hub_km(project: Project) -> Floats:
    """By site and hub, the shortest of those among the types that have a rate and a tariff."""
    km, least = hub_km(project), np.full((len(project.sites), len(project.hubs)), np.inf)
    for uplink in project.uplinks:
        if uplink.mbps and uplink.tariff:
            least = np.minimum(least, km[uplink.id])
    return least


def is_offered(uplink: Uplink, km: Floats) -> Flags:
    """Whether it has a price at each length, and carries anything."""
    return np.isfinite(tariff_prices(uplink, km)[0]) & (uplink.mbps > 0)


def hubs_in_reach(project: Project) -> Flags:
    """By site and hub, whether some uplink joins them."""
    km = hub_km(project)
    reached = np.zeros((len(project.sites), len(project.hubs)), dtype=bool)
    for uplink in project.uplinks:
        reached |= is_offered(uplink, km[uplink.id])
    return reached
