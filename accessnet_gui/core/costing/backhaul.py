"""A site's cheapest uplinks for its traffic: a cost that rises in steps.

Traffic is counted here as sold, before contention.
"""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel
from accessnet_gui.core.costing.checker import TRAFFIC_TOLERANCE
from accessnet_gui.core.costing.plan import Backhaul, LeasedUplink
from accessnet_gui.core.model.hub_reach import hub_km
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rules import BACKHAUL
from accessnet_gui.core.model.tariffs import tariff_prices
from accessnet_gui.core.numerics.arrays import Floats, Ints

_STEPS_IN_ALL, _LEAST_STEPS = 2_000_000, 200


class Steps(NamedTuple):
    """Site j's steps are from `first[j]` to `first[j + 1]`. The room of its last is infinite."""

    first: Ints
    room: Floats
    cost: Floats
    least: Floats
    """The same as `cost`; but where a table is cut short, its last step has only this bound."""


class _Mixes(NamedTuple):
    """Mixes of uplinks to one hub, each carrying more than any cheaper one."""

    mbps: Floats
    cost: Floats
    last_uplink: Ints
    rest: Ints
    """The mix without that uplink."""


class BackhaulPlanner:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._mbps = np.array([uplink.mbps for uplink in project.uplinks], dtype=float)
        self._known: dict[tuple[int, float], tuple[float, Backhaul | None]] = {}

    def cheapest(self, site: int, sold: float) -> tuple[float, Backhaul | None]:
        """The cost and the uplinks; infinite and None if nothing carries the traffic."""
        if (site, sold) not in self._known:
            self._known[site, sold] = self._cheapest(site, sold)
        return self._known[site, sold]

    def tabulate(self) -> Steps:
        """Up to all of the project's traffic at each site, as far as memory allows."""
        project, sites = self._project, len(self._project.sites)
        if not sites or not BACKHAUL.is_used(project):
            return Steps(np.arange(sites + 1), np.full(sites, np.inf), *np.zeros((2, sites)))
        sold, most = (
            float(project.circuit_mbps.sum()),
            max(_LEAST_STEPS, _STEPS_IN_ALL // (sites + 100)),
        )
        tables = [self._table(site, sold, most) for site in range(sites)]
        room, cost, least = np.hstack(tables)
        return Steps(np.cumsum([0, *(table.shape[1] for table in tables)]), room, cost, least)

    def _lacking(self, site: int, sold: float) -> float:
        owned = self._project.sites[site].uplink_mbps
        if owned is None and not self._project.hubs:
            return -np.inf
        return sold / self._project.contention - (owned or 0.0) - TRAFFIC_TOLERANCE / 2

    def _cheapest(self, site: int, sold: float) -> tuple[float, Backhaul | None]:
        project, lacking = self._project, self._lacking(site, sold)
        if lacking <= 0:
            return 0.0, ()
        most = _LEAST_STEPS
        by_hub = self._mixes(site, lacking, most)
        while any(mixes.mbps[-1] < lacking for mixes in by_hub.values()):
            most *= 10
            by_hub = self._mixes(site, lacking, most)
        hubs = sorted(by_hub, key=lambda hub: by_hub[hub].cost[-1])[: project.hubs_per_site]
        if len(hubs) < project.hubs_per_site:
            return np.inf, None
        leased = []
        for hub in sorted(hubs):
            mixes, mix, units = by_hub[hub], -1, Counter[int]()
            while mixes.mbps[mix]:
                uplink, added = (
                    mixes.last_uplink[mix],
                    mixes.mbps[mix] - mixes.mbps[mixes.rest[mix]],
                )
                units[uplink] += round(added / self._mbps[uplink])
                mix = mixes.rest[mix]
            ids = project.hubs[hub].id, [uplink.id for uplink in project.uplinks]
            leased += [LeasedUplink(ids[0], ids[1][k], count) for k, count in sorted(units.items())]
        return float(sum(by_hub[hub].cost[-1] for hub in hubs)), tuple(leased)

    def _table(self, site: int, sold: float, most: int) -> Floats:
        """Rows of room, cost and least cost."""
        lacking, needed = self._lacking(site, sold), self._project.hubs_per_site
        if lacking <= 0:
            return np.array([[np.inf], [0.0], [0.0]])
        by_hub = list(self._mixes(site, lacking, most).values())
        mbps, cost, beyond = np.zeros(1), np.zeros(1), np.inf
        if len(by_hub) >= needed:
            mbps = np.unique(np.concatenate([mixes.mbps for mixes in by_hub]))
            mbps = mbps[mbps <= min(mixes.mbps[-1] for mixes in by_hub)]
            costs = [mixes.cost[np.searchsorted(mixes.mbps, mbps)] for mixes in by_hub]
            cost = np.sort(costs, axis=0)[:needed].sum(axis=0)
            is_widest = np.append(np.diff(cost) > 0, True)
            mbps, cost, beyond = mbps[is_widest], cost[is_widest], cost[-1]
        room = (mbps - lacking) * self._project.contention + sold
        if room[-1] >= sold:
            return np.array([np.append(room[:-1], np.inf), cost, cost])
        return np.array([np.append(room, np.inf), np.append(cost, np.inf), np.append(cost, beyond)])

    def _mixes(self, site: int, lacking: float, most: int) -> dict[int, _Mixes]:
        prices = self.prices(site)
        return {
            hub: _Mixes(*_list_mixes(self._mbps, prices[hub], lacking, most))
            for hub in self.useful_hubs(site)
        }

    def useful_hubs(self, site: int) -> list[int]:
        """All but those out of reach, and those that enough others beat for every uplink."""
        prices, hubs = self.prices(site), []
        needed, rank = self._project.hubs_per_site, np.minimum(prices, 1e100).sum(axis=1)
        beaten = np.where(np.isfinite(prices).any(axis=1), 0, needed)
        while len(left := np.flatnonzero(beaten < needed)):
            hubs.append(int(left[rank[left].argmin()]))
            beaten += (prices >= prices[hubs[-1]]).all(axis=1)
            beaten[hubs[-1]] = needed
        return hubs

    def prices(self, site: int) -> Floats:
        """Of one uplink, by hub and type; infinite out of reach."""
        return self._all_prices[site]

    @cached_property
    def _all_prices(self) -> Floats:
        project = self._project
        prices = np.full((len(project.sites), len(project.hubs), len(self._mbps)), np.inf)
        km = hub_km(project)
        for column, uplink in enumerate(project.uplinks):
            if uplink.mbps and project.hubs:
                one_off, per_year = tariff_prices(uplink, km[uplink.id])
                prices[:, :, column] = one_off + project.annuity * per_year
        return prices


@entry_point
def _list_mixes(
    sizes: Floats, prices: Floats, lacking: float, most: int
) -> tuple[Floats, Floats, Ints, Ints]:
    """From the empty mix to the cheapest that carries what is lacking, or the first `most`.

    Each is an earlier one and one more uplink, so each type need only keep its place in the list.
    """
    mbps, cost = np.empty(most), np.empty(most)
    last, rest = np.empty(most, np.int64), np.empty(most, np.int64)
    mbps[0], cost[0], count, place = 0.0, 0.0, 1, np.zeros(len(sizes), np.int64)
    while mbps[count - 1] < lacking and count < most:
        best, best_cost, best_mbps = -1, np.inf, 0.0
        for uplink in range(len(sizes)):
            if prices[uplink] == np.inf:
                continue
            while mbps[place[uplink]] + sizes[uplink] <= mbps[count - 1]:
                place[uplink] += 1
            units = 1.0 if prices[uplink] else np.ceil(lacking / sizes[uplink])
            mix_cost = cost[place[uplink]] + prices[uplink]
            mix_mbps = mbps[place[uplink]] + units * sizes[uplink]
            if mix_cost < best_cost or (mix_cost == best_cost and mix_mbps > best_mbps):
                best, best_cost, best_mbps = uplink, mix_cost, mix_mbps
        mbps[count], cost[count], last[count], rest[count] = best_mbps, best_cost, best, place[best]
        count += 1
    return mbps[:count], cost[:count], last[:count], rest[:count]


@kernel
def step_for(steps: Steps, site: int, sold: float) -> int:
    """The first of a site's steps that has room for this traffic."""
    low, high = steps.first[site], steps.first[site + 1] - 1
    while low < high:
        # Most sites stay on their first few steps.
        middle = min((low + high) // 2, 2 * low - steps.first[site] + 4)
        if steps.room[middle] < sold:
            low = middle + 1
        else:
            high = middle
    return low


@entry_point
def steps_for(steps: Steps, sites: Ints, sold: Floats) -> Ints:
    found = np.empty(len(sites), dtype=np.int64)
    for row, site in enumerate(sites):
        found[row] = step_for(steps, site, sold[row])
    return found
