"""The bill of materials, with one-off and yearly amounts apart."""

import math
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, get_args

import numpy as np

from accessnet_gui.core.costing.checker import price_uplink
from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.model.circuits import MAIN, NO_SITE, ROLES
from accessnet_gui.core.model.rows import Card, Installed, Router, Site

ItemKind = Literal["site", "router", "card", "link", "uplink"]
_KINDS: tuple[ItemKind, ...] = get_args(ItemKind)


class BillLine(NamedTuple):
    """Amounts are for the whole line: it costs `one_off + annuity * per_year` over the horizon."""

    site: str
    """A site's id; empty for siteless links, and on a line that totals all sites."""
    kind: ItemKind
    item: str
    bought: int
    reused: int
    one_off: float
    per_year: float
    role: str = ""
    """Of links, one of `ROLES`."""
    hub: str = ""
    """Of one site's uplinks, their hub's id."""

    @property
    def part(self) -> str:
        """The part of the plan's cost that it counts in."""
        return "backhaul" if self.kind == "uplink" else f"{self.kind}s"


def bill_by_site(plan: Plan) -> list[BillLine]:
    """For each open site: its opening, routers, cards, links and uplinks. Then siteless links."""
    project, links = plan.project, plan.links
    shape = (len(project.sites) + 1, len(ROLES), len(project.links))
    # `NO_SITE` wraps round to the last row.
    cell = np.ravel_multi_index((links.site % shape[0], links.role, links.link), shape)
    counts, one_off, per_year = (
        np.bincount(cell, weights, math.prod(shape)).reshape(shape)
        for weights in (None, links.one_off, links.per_year)
    )

    def link_lines(site_id: str, at: int) -> Iterator[BillLine]:
        for role, link in np.argwhere(counts[at]).tolist():
            item, count = project.links[link].id, int(counts[at, role, link])
            prices = float(one_off[at, role, link]), float(per_year[at, role, link])
            yield BillLine(site_id, "link", item, count, 0, *prices, ROLES[role])

    lines: list[BillLine] = []
    for site_id in plan.equipment:
        at = project.site_index[site_id]
        lines += [*_site_lines(plan, project.sites[at]), *link_lines(site_id, at)]
        lines += _uplink_lines(plan, project.sites[at])
    return [*lines, *link_lines("", NO_SITE)]


def bill_totals(lines: Iterable[BillLine]) -> list[BillLine]:
    """One line an item, summed over the sites."""
    grouped: dict[tuple[ItemKind, str, str], list[BillLine]] = {}
    for line in lines:
        grouped.setdefault((line.kind, line.role, line.item), []).append(line)
    return [
        BillLine(
            "",
            kind,
            item,
            sum(line.bought for line in group),
            sum(line.reused for line in group),
            sum(line.one_off for line in group),
            sum(line.per_year for line in group),
            role,
        )
        for (kind, role, item), group in sorted(
            grouped.items(), key=lambda g: (_KINDS.index(g[0][0]), g[0][1] != ROLES[MAIN])
        )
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


def _uplink_lines(plan: Plan, site: Site) -> Iterator[BillLine]:
    for leased in plan.uplinks.get(site.id, ()):
        _, one_off, per_year = price_uplink(plan.project, site, leased)
        yield BillLine(
            site.id, "uplink", leased.link, leased.units, 0, one_off, per_year, hub=leased.hub
        )


def _model_line(
    site: Site, kind: ItemKind, model: Router | Card, count: int, owned: int
) -> BillLine:
    bought = max(0, count - owned)
    upkeep = count * model.per_year
    return BillLine(site.id, kind, model.id, bought, count - bought, bought * model.cost, upkeep)
