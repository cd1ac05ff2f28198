"""Prices that are out of line with their neighbours', as one with a digit too many or too few."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.catalogue_edits import NOUNS, CatalogueTable, usable_models
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.geometry import points_in_space
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Band, Link, Uplink
from accessnet_gui.core.model.tariffs import tariff_prices
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.phrases import length, listed, money

_OUT_OF_LINE = 4.5
"""A slip of one digit is tenfold. Honest prices seldom differ by half as much."""
_ECONOMY_OF_SCALE: dict[CatalogueTable, float] = {
    "links": 0.25,
    "cards": 0.4,
    "routers": 0.5,
    "uplinks": 0.35,
}
"""Prices are expected to grow as this power of the Mbps."""
_LEAST_PEERS = 4
_SPREAD = 3
"""Most links are within this factor of the typical length."""


class _Offer(NamedTuple):
    id: str
    mbps: float
    price: float


def prices_out_of_line(project: Project) -> Iterator[Finding]:
    usable, km = usable_models(project), _typical_km(project)
    odd = [
        finding
        for table in NOUNS
        for finding in _odd_models(project, table, {row.id for row in usable[table]}, km)
    ]
    yield from odd
    yield from _odd_alternatives(project, {link for found in odd for link in found.links}, km)
    for table in ("links", "uplinks"):
        for link in usable[table]:
            yield from () if link.siteless else _odd_bands(project, table, link)
    yield from _odd_sites(project, "opening_cost", "opening cost")
    yield from _odd_sites(project, "per_year", "yearly cost")
    yield from _odd_quotes(project)


def _typical_km(project: Project) -> float:
    """About the length of a link, if a fair share of the sites open."""
    points = points_in_space(project.coordinates, project.terminal_xy)
    radius = float(np.median(np.linalg.norm(points - np.median(points, axis=0), axis=1)))
    return max(1, round(project.lengths.billed(radius) / max(1, len(project.sites)) ** 0.25))


def _odd_models(
    project: Project, table: CatalogueTable, usable: set[str], km: float
) -> Iterator[Finding]:
    """Each is set beside the two nearest to it in size, and must disagree with both."""
    offers = [offer for offer in _offers(project, table, km) if offer.mbps and offer.price]

    def level(offer: _Offer) -> float:
        return offer.price / offer.mbps ** _ECONOMY_OF_SCALE[table]

    for offer in offers if len(offers) > 2 else ():
        others = (other for other in offers if other is not offer)
        nearest = sorted(others, key=lambda other: abs(math.log(other.mbps / offer.mbps)))[:2]
        low, high = sorted(map(level, nearest))
        agree = high < _OUT_OF_LINE * low
        usual = math.sqrt(low * high)
        if offer.id in usable and agree and _differ(level(offer), usual):
            at = f" for {length(km)}" * (table in ("links", "uplinks"))
            beside = listed([f"{other.id} costs {money(other.price)}" for other in nearest])
            yield Finding(
                "warning",
                f"The {NOUNS[table]} {offer.id} costs {money(offer.price, project.currency)}{at} "
                f"over the horizon, while {beside}. Check its price.",
                **{table: (offer.id,)},
            )


def _offers(project: Project, table: CatalogueTable, km: float) -> Iterator[_Offer]:
    for row in getattr(project, table):
        if table in ("cards", "routers"):
            yield _Offer(row.id, row.mbps, row.cost + project.annuity * row.per_year)
        elif not row.siteless and math.isfinite(price := _price(project, row, km)):
            yield _Offer(row.id, row.mbps, price)


def _price(project: Project, link: Link | Uplink, km: float) -> float:
    one_off, per_year = tariff_prices(link, np.array([0.0 if link.siteless else km]))
    return (one_off + project.annuity * per_year).item()


def _odd_alternatives(project: Project, named: set[str], km: float) -> Iterator[Finding]:
    """A rival may well win at some lengths and lose at others, but hardly by so much at all."""
    for position in np.unique(project.circuits.link):
        asked, *others = (project.links[link] for link in project.services[position])
        for other in others:
            if named & {asked.id, other.id} or not (asked.mbps and other.mbps):
                continue
            reach = min(link.max_km or math.inf for link in (asked, other))
            usual = min(km, reach)
            lengths = usual, usual / _SPREAD, min(usual * _SPREAD, reach)
            prices = np.array([[_price(project, k, at) for at in lengths] for k in (asked, other)])
            if not (prices.all() and np.isfinite(prices).all()):
                continue
            ratios = prices[1] / prices[0]
            size = max(1, other.mbps / asked.mbps) ** _ECONOMY_OF_SCALE["links"]
            if ratios.max() < 1 / _OUT_OF_LINE or ratios.min() > _OUT_OF_LINE * size:
                named.add(other.id)
                yield Finding(
                    "warning",
                    f"The link type {other.id} costs {money(prices[1, 0], project.currency)} for "
                    f"{length(usual)} over the horizon, while {asked.id}, which it may replace, "
                    f"costs {money(prices[0, 0])}. Check its price.",
                    links=(other.id,),
                )


def _odd_bands(project: Project, table: CatalogueTable, link: Link | Uplink) -> Iterator[Finding]:
    def price(band: Band, km: float) -> float:
        yearly = band.per_year + km * band.per_km_year
        return band.install + km * band.install_per_km + project.annuity * yearly

    for nearer, further in pairwise(sorted(link.tariff, key=lambda band: band.from_km)):
        edge = further.from_km
        before, after = price(nearer, edge), price(further, edge)
        if before and after and edge <= (link.max_km or math.inf) and _differ(before, after):
            yield Finding(
                "warning",
                f"At {length(edge)}, the cost of {link.id} {table} goes from {money(before)} to "
                f"{money(after, project.currency)}. Check the bands on either side.",
                **{table: (link.id,)},
            )
            return


def _odd_sites(project: Project, field: str, title: str) -> Iterator[Finding]:
    sites = [site for site in project.sites if site.status != "excluded" and getattr(site, field)]
    prices = np.array([getattr(site, field) for site in sites], dtype=float)
    if odd := [sites[row] for row in _outliers(prices)]:
        named = listed([f"{s.label} ({money(getattr(s, field))})" for s in odd], 3)
        usual = money(float(np.median(prices)), project.currency)
        message = f"Check the {title} of {named}: the usual one is {usual}."
        yield Finding("warning", message, sites=tuple(site.id for site in odd))


def _odd_quotes(project: Project) -> Iterator[Finding]:
    """Among those for one link type. A price that the link's length explains is in line."""
    by_link = defaultdict(list)
    for quote in project.quotes:
        if quote.available and (price := quote.install + project.annuity * quote.per_year):
            terminal = project.terminal_index[quote.terminal]
            site = NO_SITE if quote.site is None else project.site_index[quote.site]
            by_link[quote.link or project.terminals[terminal].link].append((terminal, site, price))
    for link, quoted in by_link.items():
        terminals, sites, prices = map(np.array, zip(*quoted, strict=True))
        km, has_site = np.zeros(len(sites)), sites != NO_SITE
        km[has_site] = project.lengths.km(terminals[has_site], sites[has_site])
        if odd := sorted({*_outliers(prices)} & {*_outliers(prices / np.maximum(km, 1))}):
            named = [
                project.terminals[terminals[n]].label
                + (f" to {project.sites[sites[n]].label}" if has_site[n] else "")
                + f" ({money(prices[n])})"
                for n in odd
            ]
            usual = money(float(np.median(prices)), project.currency)
            yield Finding(
                "warning",
                f"Check the quote for {listed(named, 3)}: the usual one for {link} links comes to "
                f"{usual} over the horizon.",
                tuple(project.terminals[terminals[n]].id for n in odd),
            )


def _outliers(prices: Floats) -> Sequence[int]:
    """The few at either end that are far from the median, and beyond a gap with no price in it."""
    if len(prices) < _LEAST_PEERS:
        return []
    order = np.argsort(prices)
    ordered, few = prices[order], max(1, len(prices) // 10)
    gaps = np.flatnonzero(ordered[1:] > math.sqrt(_OUT_OF_LINE) * ordered[:-1]) + 1
    low = gaps[gaps <= few].max(initial=0)
    high = gaps[gaps >= len(prices) - few].min(initial=len(prices))
    usual = float(np.median(prices))
    return [row for row in (*order[:low], *order[high:]) if _differ(prices[row], usual)]


def _differ(one: float, other: float) -> bool:
    return max(one, other) > _OUT_OF_LINE * min(one, other)
