"""What a link of a given length costs under its tariff."""

import numpy as np

from accessnet_gui.core.model.rows import Link, Uplink
from accessnet_gui.core.numerics.arrays import Floats


def tariff_prices(link: Link | Uplink, km: Floats) -> tuple[Floats, Floats]:
    """The one-off and the yearly price at each billed length; infinite where none is offered."""
    one_off, per_year = np.full(km.shape, np.inf), np.full(km.shape, np.inf)
    within_reach = km < np.inf if link.max_km is None else km <= link.max_km
    for band in sorted(link.tariff, key=lambda band: band.from_km):
        applies = within_reach & (km >= band.from_km)
        one_off[applies] = band.install + band.install_per_km * km[applies]
        per_year[applies] = band.per_year + band.per_km_year * km[applies]
    return one_off, per_year
