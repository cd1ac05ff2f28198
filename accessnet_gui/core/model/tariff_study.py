"""A tariff as its editor needs it: its curve and its rivals', its oddities, and a price change."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Leased, Link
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


class Stretch(NamedTuple):
    """Some lengths, and the position of the link type that is cheapest there."""

    from_km: float
    to_km: float
    link: int


def points_at(project: Project, link: Leased, km: Floats) -> TariffPoints:
    one_off, per_year = tariff_prices(link, np.zeros_like(km) if link.siteless else km)
    return TariffPoints(km, one_off, per_year, one_off + project.annuity * per_year)


def band_ends(project: Project, link: Leased, up_to_km: float) -> TariffPoints:
    """Two points a band, where it starts and ends: its prices run straight between them."""
    if link.siteless:
        is_priced = any(band.from_km == 0 for band in link.tariff)
        return points_at(project, link, np.array([0.0, up_to_km] if is_priced else []))
    limit = up_to_km if link.max_km is None else min(up_to_km, link.max_km)
    starts = sorted({band.from_km for band in link.tariff if band.from_km <= limit})
    ends = [*np.nextafter(starts[1:], 0), limit][: len(starts)]
    return points_at(project, link, np.column_stack((starts, ends)).ravel())


def rivals(links: Sequence[Leased], chosen: int) -> list[int]:
    """The positions of a type and then its alternatives: the chosen type, or one that lists it.

    Empty if it has no rival.
    """
    positions = {link.id: at for at, link in enumerate(links)}
    for asked in (chosen, *range(len(links))):
        listed_types = (positions[name] for name in links[asked].alternatives if name in positions)
        services = list(dict.fromkeys((asked, *listed_types)))
        if len(services) > 1 and chosen in services:
            return services
    return []


def cheapest_stretches(
    project: Project, links: Sequence[Leased], amount: str, up_to_km: float
) -> list[Stretch]:
    """In order of length, less those where none is offered. `amount` is a field of the points."""

    def prices(km: Floats) -> Floats:
        return np.array([getattr(points_at(project, link, km), amount) for link in links])

    limits = [km for k in links for km in (k.max_km or 0, *(band.from_km for band in k.tariff))]
    edges = np.unique(np.minimum([0, *limits, up_to_km], up_to_km))
    # Between edges every price is a straight line, which two points fix.
    third = np.diff(edges) / 3
    near, far = prices(edges[:-1] + third), prices(edges[1:] - third)
    cuts = [edges]
    with np.errstate(divide="ignore", invalid="ignore"):
        for a, b in combinations(range(len(links)), 2):
            thirds = 1 + (near[a] - near[b]) / (near[a] - near[b] - far[a] + far[b])
            cuts.append((edges[:-1] + thirds * third)[(thirds > 1e-9) & (thirds < 3 - 1e-9)])
    edges = np.unique(np.concatenate(cuts))
    stretches: list[Stretch] = []
    middles = prices((edges[:-1] + edges[1:]) / 2).T
    for (start, end), price in zip(pairwise(edges.tolist()), middles, strict=True):
        if np.isfinite(price.min()):
            best = int(np.argmax(price <= price.min() * (1 + 1e-12)))
            goes_on = stretches and stretches[-1][1:] == (start, best)
            stretches.append(Stretch(stretches.pop().from_km if goes_on else start, end, best))
    return stretches


def remarks(project: Project, link: Leased) -> list[str]:
    """What a planner may not have meant, though it is allowed."""
    if link.siteless:
        return _siteless_remarks(link)
    found = []
    if isinstance(link, Link) and not any(card.port == link.port_type for card in project.cards):
        found.append(f'No card offers its port type, "{link.port_type}".')
    if not link.tariff:
        users = "only quoted pairs" if isinstance(link, Link) else "no site"
        return [*found, f"With no bands, {users} can use it."]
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
        end = "site" if isinstance(link, Link) else "hub"
        found.append(f"The price falls at {_kms(falls)}, so a farther {end} can be cheaper.")
    return found


def _siteless_remarks(link: Leased) -> list[str]:
    first = next((band for band in link.tariff if band.from_km == 0), None)
    if first is None:
        return ["It needs no site and has no band from 0 km, so only quoted terminals can use it."]
    found = [] if first.install or first.per_year else ["It is free."]
    if len(link.tariff) > 1 or first.install_per_km or first.per_km_year:
        found.append("It needs no site, so prices by the km and later bands never apply.")
    return found


def repriced(link: Leased, factor: float, prices: tuple[str, ...] = BAND_PRICES) -> Leased:
    """With these prices of every band multiplied."""
    bands = [
        replace(band, **{price: float(f"{getattr(band, price) * factor:.12g}") for price in prices})
        for band in link.tariff
    ]
    return replace(link, tariff=tuple(bands))


def _kms(distances: list[float]) -> str:
    return f"{listed([f'{km:,g}' for km in distances])} km"
