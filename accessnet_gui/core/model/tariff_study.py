"""A tariff as its editor needs it: a curve to draw, what is odd about it, and a price change."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link
from accessnet_gui.core.model.tariffs import tariff_prices
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.phrases import listed

BAND_PRICES = ("install", "install_per_km", "per_year", "per_km_year")


class TariffPoints(NamedTuple):
    """Prices at some billed lengths; infinite where none is offered."""

    km: Floats
    one_off: Floats
    per_year: Floats
    total: Floats
    """Over the project's horizon."""


def points_at(project: Project, link: Link, km: Floats) -> TariffPoints:
    one_off, per_year = tariff_prices(link, km)
    return TariffPoints(km, one_off, per_year, one_off + project.annuity * per_year)


def band_ends(project: Project, link: Link, up_to_km: float) -> TariffPoints:
    """Two points a band, where it starts and ends: its prices run straight between them."""
    limit = up_to_km if link.max_km is None else min(up_to_km, link.max_km)
    starts = sorted({band.from_km for band in link.tariff if band.from_km <= limit})
    ends = [*np.nextafter(starts[1:], 0), limit][: len(starts)]
    return points_at(project, link, np.column_stack((starts, ends)).ravel())


def remarks(project: Project, link: Link) -> list[str]:
    """What a planner may not have meant, though it is allowed."""
    found = []
    if not any(card.port == link.port_type for card in project.cards):
        found.append(f'No card offers its port type, "{link.port_type}".')
    if not link.tariff:
        return [*found, "With no bands, only quoted pairs can use it."]
    starts = sorted(band.from_km for band in link.tariff)
    if starts[0] > 0:
        found.append(f"Links shorter than {_kms(starts[:1])} have no price, so cannot be used.")
    if beyond := [km for km in starts if link.max_km is not None and km > link.max_km]:
        found.append(f"The reach ends before {_kms(beyond[:1])}, so bands from there never apply.")
    free = [b.from_km for b in link.tariff if not any(getattr(b, price) for price in BAND_PRICES)]
    if free:
        found.append(f"It is free from {_kms(sorted(free))}.")
    ends = band_ends(project, link, starts[-1])
    edges = list(pairwise(range(len(ends.km))))[1::2]
    if falls := [ends.km[b] for a, b in edges if ends.total[b] < ends.total[a] * (1 - 1e-9)]:
        found.append(f"The price falls at {_kms(falls)}, so a farther site can be cheaper.")
    return found


def repriced(link: Link, factor: float, prices: tuple[str, ...] = BAND_PRICES) -> Link:
    """With these prices of every band multiplied."""
    bands = [
        replace(band, **{price: float(f"{getattr(band, price) * factor:.12g}") for price in prices})
        for band in link.tariff
    ]
    return replace(link, tariff=tuple(bands))


def _kms(distances: list[float]) -> str:
    return f"{listed([f'{km:,g}' for km in distances])} km"
