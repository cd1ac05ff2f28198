"""What a plan loses when some of its sites go down together.

Megabits are those asked for, as in backhaul: a link that is given as a faster or a slower
alternative counts at the rate of the type that its terminal asked for.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np

from accessnet_gui.core.costing.checker import TRAFFIC_TOLERANCE
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.circuits import MAIN
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rules import BACKUPS
from accessnet_gui.core.numerics.arrays import Floats, Ints

_CUT_OFF, _ON_BACKUP, _BACKUP_LOST = _FATES = range(3)


class Failure(NamedTuple):
    """A named set of open sites that go down together."""

    kind: Literal["site", "zone", "hub"]
    id: str
    name: str
    sites: tuple[str, ...]

    @property
    def key(self) -> tuple[str, str]:
        """The same for this failure in any plan."""
        return self.kind, self.id

    @property
    def hubs(self) -> tuple[str, ...]:
        return (self.id,) * (self.kind == "hub")

    @property
    def title(self) -> str:
        return f"{self.kind} {self.name}"


class Affected(NamedTuple):
    """The terminals to which a failure does the same thing."""

    terminals: Ints
    """Positions in the project's table, in order."""
    weight: float
    mbps: float
    """The summed rate of their main links."""
    backup_mbps: float
    """The summed rate of their backups."""


@dataclass(frozen=True, eq=False)
class Impact:
    project: Project
    failure: Failure
    cut_off: Affected
    on_backup: Affected
    backup_lost: Affected
    """They keep their main link."""
    lost_mbps: float
    """All that is cut off, and what each backup in use falls short of its main link."""

    def ids(self, affected: Affected) -> list[str]:
        return [self.project.terminals[at].id for at in affected.terminals.tolist()]

    def unprotected(self) -> list[str]:
        """The ids of those cut off that have no backup. Only a hub can cut off any others."""
        terminals = (self.project.terminals[at] for at in self.cut_off.terminals.tolist())
        return [terminal.id for terminal in terminals if not terminal.backup_link]

    def backup_rates(self) -> dict[float, int]:
        """How many terminals fall back to each rate, the slowest first."""
        project, circuits = self.project, self.project.circuits
        backups = circuits.sibling[np.searchsorted(circuits.terminal, self.on_backup.terminals)]
        rates, counts = np.unique(_rates(project)[circuits.link[backups]], return_counts=True)
        return dict(zip(rates.tolist(), counts.tolist(), strict=True))

    def to_json(self) -> dict[str, Any]:
        def record(affected: Affected, **more: object) -> dict[str, Any]:
            ids = self.ids(affected)
            sums = {"count": len(ids), "mbps": affected.mbps, "weight": affected.weight}
            return sums | more | {"terminals": ids}

        rates = [{"mbps": mbps, "count": count} for mbps, count in self.backup_rates().items()]
        return self.failure._asdict() | {
            "lost_mbps": self.lost_mbps,
            "cut_off": record(self.cut_off),
            "on_backup": record(
                self.on_backup, backup_mbps=self.on_backup.backup_mbps, rates=rates
            ),
            "backup_lost": record(self.backup_lost),
        }


def plans_for_failure(project: Project) -> bool:
    """Whether a project has backups, zones or hubs, and so gets the analysis without asking."""
    return bool(project.hubs) or any(s.zone for s in project.sites) or BACKUPS.is_used(project)


def single_failures(plan: Plan) -> Iterator[Failure]:
    """Each open site, and then each named zone and each hub, even one that takes no site down."""
    zones: dict[str, list[str]] = {site.zone: [] for site in plan.project.sites if site.zone}
    for site in plan.project.sites:
        if site.id in plan.equipment:
            yield Failure("site", site.id, site.label, (site.id,))
            if site.zone:
                zones[site.zone].append(site.id)
    for zone, sites in zones.items():
        yield Failure("zone", zone, zone, tuple(sites))
    dependants = _dependants(plan)
    for hub in plan.project.hubs:
        yield Failure("hub", hub.id, hub.label, tuple(dependants[hub.id]))


def _dependants(plan: Plan) -> dict[str, list[str]]:
    """By hub, the sites whose other backhaul, their own included, cannot carry their traffic."""
    project = plan.project
    dependants: dict[str, list[str]] = {hub.id: [] for hub in project.hubs}
    for site_id, uplinks in plan.uplinks.items():
        site = project.site_index[site_id]
        lacking = plan.traffic[site] - (project.sites[site].uplink_mbps or 0.0) - TRAFFIC_TOLERANCE
        for hub in {leased.hub for leased in uplinks}:
            left = sum(n * project.uplink_by_id[k].mbps for to, k, n in uplinks if to != hub)
            if left < lacking:
                dependants[hub].append(site_id)
    return dependants


def analyse_failures(plan: Plan, failures: Sequence[Failure] | None = None) -> list[Impact]:
    """The impact of each failure on its own, the worst first; by default of every single one."""
    failures = list(single_failures(plan)) if failures is None else failures
    project, links = plan.project, plan.links
    failure, row = _links_down(plan, failures)
    terminal, circuit = links.terminal[row], links.circuit[row]
    sibling = project.circuits.sibling[circuit]
    is_main = links.role[row] == MAIN

    # A terminal that loses both links has them side by side, and is counted at the first.
    is_second = np.zeros(len(row), dtype=bool)
    is_second[1:] = (failure[1:] == failure[:-1]) & (terminal[1:] == terminal[:-1])
    is_cut_off = (sibling < 0) | np.roll(is_second, -1)
    fate = np.where(is_cut_off, _CUT_OFF, np.where(is_main, _ON_BACKUP, _BACKUP_LOST))

    # The 0 at the end is the rate of a sibling that there is not.
    asked = np.append(_rates(project)[project.circuits.link], 0)
    main = asked[np.where(is_main, circuit, sibling)]
    backup = asked[np.where(is_main, sibling, circuit)]
    lost = np.where(is_cut_off, main, is_main * np.maximum(main - backup, 0))

    counted = np.flatnonzero(~is_second)
    group = (failure * len(_FATES) + fate)[counted]
    groups = len(failures) * len(_FATES)

    def sums(amounts: Floats) -> Floats:
        # Rounded, so that the order of adding never decides a rank.
        return np.bincount(group, amounts[counted], groups).astype(float).round(6)

    members = terminal[counted][np.argsort(group, kind="stable")]
    edges = np.append(0, np.bincount(group, minlength=groups).cumsum()).tolist()
    totals = (sums(each).tolist() for each in (project.terminal_weight[terminal], main, backup))
    affected = list(map(Affected, (members[a:b] for a, b in pairwise(edges)), *totals))
    by_fate = (affected[each :: len(_FATES)] for each in _FATES)
    lost_mbps = sums(lost).reshape(-1, len(_FATES)).sum(axis=1).round(6).tolist()
    impacts = map(Impact, [project] * len(failures), failures, *by_fate, lost_mbps)
    return sorted(impacts, key=_severity, reverse=True)


def without_repeats(impacts: Sequence[Impact]) -> list[Impact]:
    """A ranking to read, with no zone that only repeats its one open site, or that has none."""
    distinct: dict[str | tuple[str, ...], Impact] = {}
    for impact in impacts:
        if impact.failure.kind == "hub":
            distinct[impact.failure.id] = impact
        elif impact.failure.sites:
            distinct.setdefault(impact.failure.sites, impact)
    return list(distinct.values())


def _severity(impact: Impact) -> tuple[float, ...]:
    cut_off = impact.cut_off
    counts = (len(each.terminals) for each in (cut_off, impact.on_backup, impact.backup_lost))
    return cut_off.weight, cut_off.mbps, impact.lost_mbps, *counts


def _rates(project: Project) -> Floats:
    return np.array([link.mbps for link in project.links], dtype=float)


def _links_down(plan: Plan, failures: Sequence[Failure]) -> tuple[Ints, Ints]:
    """Each pair of a failure and a row of the plan's links that it takes down, in order."""
    index, links = plan.project.site_index, plan.links
    sites = np.array([index[site] for each in failures for site in each.sites], dtype=np.int64)
    sizes = np.array([len(each.sites) for each in failures], dtype=np.int64)
    by_site = np.argsort(links.site, kind="stable")
    first, end = np.searchsorted(links.site[by_site], (sites, sites + 1))
    counts = end - first
    rows = by_site[np.repeat(end - counts.cumsum(), counts) + np.arange(counts.sum())]
    failure = np.arange(len(failures)).repeat(sizes).repeat(counts)
    order = np.lexsort((rows, failure))
    return failure[order], rows[order]
