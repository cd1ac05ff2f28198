"""The bill of materials, with one-off and yearly amounts apart."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

import numpy as np

from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.rows import Card, Installed, Router, Site

ItemKind = Literal["site", "router", "card", "link"]
_KINDS: tuple[ItemKind, ...] = ("site", "router", "card", "link")


class BillLine(NamedTuple):
    """Amounts are for the whole line: it costs `one_off + annuity * per_year` over the horizon."""

    site: str
    """A site's id; empty on a line that totals all sites."""
    kind: ItemKind
    item: str
    bought: int
    reused: int
    one_off: float
    per_year: float


def bill_by_site(plan: Plan) -> list[BillLine]:
    """For each open site: its opening, its routers, its cards, and its links by type."""
    project = plan.project
    shape = (len(project.sites), len(project.links))
    links = plan.links.only(plan.links.site != NO_SITE)
    cell = links.site * shape[1] + links.link
    counts, one_off, per_year = (
        np.bincount(cell, weights, shape[0] * shape[1]).reshape(shape).tolist()
        for weights in (None, links.one_off, links.per_year)
    )
    lines: list[BillLine] = []
    for site_id in plan.equipment:
        at = project.site_index[site_id]
        lines += _site_lines(plan, project.sites[at])
        lines += [
            BillLine(site_id, "link", link.id, counts[at][k], 0, one_off[at][k], per_year[at][k])
            for k, link in enumerate(project.links)
            if counts[at][k]
        ]
    return lines


def bill_totals(lines: Iterable[BillLine]) -> list[BillLine]:
    """One line an item, summed over the sites."""
    grouped: dict[tuple[ItemKind, str], list[BillLine]] = {}
    for line in lines:
        grouped.setdefault((line.kind, line.item), []).append(line)
    return [
        BillLine(
            "",
            kind,
            item,
            sum(line.bought for line in group),
            sum(line.reused for line in group),
            sum(line.one_off for line in group),
            sum(line.per_year for line in group),
        )
        for (kind, item), group in sorted(grouped.items(), key=lambda g: _KINDS.index(g[0][0]))
    ]


def _site_lines(plan: Plan, site: Site) -> Iterator[BillLine]:
    exists = int(site.status == "required" and not site.opening_cost)
    prices = site.opening_cost, site.per_year
    yield BillLine(site.id, "site", "Site opening", 1 - exists, exists, *prices)
    routers, cards = count_models(plan.equipment[site.id])
    owned = site.installed or Installed()
    for name, count in routers.items():
        router = plan.project.router_by_id[name]
        yield _model_line(site, "router", router, count, owned.routers.get(name, 0))
    for name, count in cards.items():
        card = plan.project.card_by_id[name]
        yield _model_line(site, "card", card, count, owned.cards.get(name, 0))


def _model_line(
    site: Site, kind: ItemKind, model: Router | Card, count: int, owned: int
) -> BillLine:
    bought = max(0, count - owned)
    upkeep = count * model.per_year
    return BillLine(site.id, kind, model.id, bought, count - bought, bought * model.cost, upkeep)
