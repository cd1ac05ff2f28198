"""Which hubs each site can lease an uplink to."""

import numpy as np

from accessnet_gui.core.model.geometry import distance_km
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Uplink
from accessnet_gui.core.model.tariffs import tariff_prices
from accessnet_gui.core.numerics.arrays import Flags, Floats


def hub_km(project: Project) -> Floats:
    """Billed lengths, by site and hub."""
    direct = distance_km(project.coordinates, project.site_xy[:, None], project.hub_xy)
    return project.route_factor * direct


def is_offered(uplink: Uplink, km: Floats) -> Flags:
    """Whether it has a price at each length, and carries anything."""
    return np.isfinite(tariff_prices(uplink, km)[0]) & (uplink.mbps > 0)


def hubs_in_reach(project: Project) -> Flags:
    """By site and hub, whether some uplink joins them."""
    km = hub_km(project)
    reached = np.zeros(km.shape, dtype=bool)
    for uplink in project.uplinks:
        reached |= is_offered(uplink, km)
    return reached
