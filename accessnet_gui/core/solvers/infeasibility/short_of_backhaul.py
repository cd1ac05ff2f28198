"""Why some sites can carry only so much traffic, and what would let them carry more."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.hub_reach import hub_km, hubs_in_reach, is_offered, least_hub_km
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Uplink
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.phrases import exact, length, length_at_least, listed, rate
from accessnet_gui.core.solvers.infeasibility.longer_reach import are_served, circuits_of
from accessnet_gui.core.solvers.reach import only_sites

LeastChange = Callable[[Sequence[float], Callable[[Project, float], Project]], float | None]
"""Given rising values and the change that each makes, the first that serves the terminals."""
_MOST_EXPLAINED = 3


class BackhaulShortage:
    """At those of some full `sites` that cannot carry all the traffic of these terminals."""

    def __init__(self, problem: Problem, sites: Ints, terminals: Ints) -> None:
        self._problem, self._project = problem, problem.project
        self._firsts = problem.firsts[terminals]
        most = problem.mbps[circuits_of(problem.links, self._firsts)].sum()
        self.sites = sites[problem.most_traffic[sites] < most]
        self._is_whole = len(self.sites) == len(sites)
        self._reached, self._km = hubs_in_reach(self._project), least_hub_km(self._project)
        self._km_by_type = hub_km(self._project)
        self.uplinks: tuple[str, ...] = ()
        """The one whose reach the remedies raise."""

    def causes(self) -> list[str]:
        project, is_one = self._project, len(self.sites) == 1
        owned = sum(project.sites[site].uplink_mbps or 0 for site in self.sites)
        names = listed([project.sites[site].label for site in self.sites], _MOST_EXPLAINED)
        has = f"{'has' if is_one else 'have'} {rate(owned) if owned else 'no'}"
        has += f"{' of' * bool(owned)} existing backhaul{' in all' * (bool(owned) and not is_one)}"
        whose = "" if self._is_whole else " among all these sites"
        contention = f" at a contention of {exact(project.contention)}" * (project.contention != 1)
        traffic = f"Their traffic{whose} is {rate(self._traffic())}{contention}; {names} {has}."
        if len(self._firsts) == 1:
            traffic = traffic.replace("Their", "Its", 1)
        if not project.hubs:
            return [traffic, "With no hubs, a site can lease no more."]
        if not self._has_uplinks():
            return [traffic, "The catalogue has no uplink type with a rate and a tariff."]
        if len(project.hubs) < project.hubs_per_site:
            return [traffic, "Each site must reach two hubs, but the project has only one."]
        gaps = self._km[self.sites].min(axis=1)
        return [traffic, *map(self._out_of_reach, self.sites[np.argsort(gaps)][:_MOST_EXPLAINED])]

    def remedies(self, least: LeastChange) -> list[str]:
        project = self._project
        if not project.hubs:
            return [self._more_of_its_own(least), "add a hub"]
        if not self._has_uplinks():
            return ["add an uplink type"]
        is_one_enough = project.hubs_per_site > 1 and self._reached[self.sites].any()
        one_hub = ["set hubs per site to 1"] * bool(is_one_enough)
        if len(project.hubs) < project.hubs_per_site:
            return ["add a second hub", *one_hub]
        if (np.isfinite(self._km[self.sites]).sum(axis=1) < project.hubs_per_site).all():
            return ["add a hub on the same roads", "measure an uplink type directly", *one_hub]
        is_priced = any(
            is_offered(
                replace(u, max_km=None), self._km_by_type[u.id][self.sites].min(axis=1)
            ).any()
            for u in project.uplinks
        )
        nearer = "add a nearer hub" if is_priced else "add a band from 0 km to an uplink's tariff"
        return [*self._longer_reach(least), nearer, *one_hub]

    def _has_uplinks(self) -> bool:
        return any(uplink.mbps and uplink.tariff for uplink in self._project.uplinks)

    def _traffic(self) -> float:
        """The least: a terminal with two links may need a full site for just one."""
        problem, mains = self._problem, self._firsts
        others = only_sites(problem.links, ~problem.limited)
        apart = others._replace(sibling=np.full_like(others.sibling, -1))
        pairs = mains, np.maximum(mains, problem.links.sibling[mains])
        main, backup = (problem.mbps[own] * ~are_served(apart, own) for own in pairs)
        bound = main + backup * (pairs[1] > mains)
        either = np.minimum(*(problem.mbps[own] for own in pairs))
        return float(np.where(bound > 0, bound, either).sum()) / self._project.contention

    def _out_of_reach(self, site: int) -> str:
        project, reached = self._project, self._reached[site]
        gaps, label = np.where(reached, np.inf, self._km[site]), project.sites[site].label
        hub = int(gaps.argmin())
        lack, which = "reaches no hub", "nearest"
        if reached.any():
            first = project.hubs[int(reached.argmax())].label
            lack, which = f"reaches {first} but no second hub", "next"
        if gaps[hub] == np.inf:
            return f"{label} {lack}: uplinks follow the roads, and there is no way across to one."
        km = {uplink: lengths[site, hub] for uplink, lengths in self._km_by_type.items()}
        short = [
            u
            for u in project.uplinks
            if is_offered(replace(u, max_km=None), np.array([km[u.id]]))[0]
        ]
        away, fault = f"{length(gaps[hub])} away", "no uplink's tariff has a band for that length"
        if short:
            # A length and a reach compare only if they are measured alike.
            best = min(short, key=lambda uplink: km[uplink.id] - (uplink.max_km or 0))
            away = f"{length(km[best.id])} away{' by road' * best.is_routed}"
            fault = f"uplinks reach {length(best.max_km or 0)}"
        return f"{label} {lack}: the {which}, {project.hubs[hub].label}, is {away}, and {fault}."

    def _more_of_its_own(self, least: LeastChange) -> str:
        if len(self.sites) > 1:
            return "raise their existing backhaul"
        site = self._project.sites[self.sites[0]]

        def owning(project: Project, mbps: float) -> Project:
            more = replace(site, uplink_mbps=mbps)
            return project.replace(sites=[more if s is site else s for s in project.sites])

        mbps = least([math.ceil(self._traffic() - 1e-9)], owning)
        amount = f" to {mbps:,.0f} Mbps" if mbps else ""
        return f"raise the existing backhaul of {site.label}{amount}"

    def _longer_reach(self, least: LeastChange) -> list[str]:
        """Of the type that needs the least rise."""
        rises = []
        for uplink in self._project.uplinks:
            if uplink.max_km is not None:
                lengths = np.unique(self._km_by_type[uplink.id][self.sites])
                longer = lengths[(lengths > uplink.max_km) & (lengths < np.inf)].tolist()
                if km := least(longer, partial(_with_reach, uplink)):
                    rises.append((km - uplink.max_km, uplink.id, uplink.max_km, km))
        if not rises:
            return []
        _, name, reach, km = min(rises)
        self.uplinks = (name,)
        return [f"raise the reach of {name} uplinks from {length(reach)} to {length_at_least(km)}"]


def _with_reach(uplink: Uplink, project: Project, km: float) -> Project:
    longer = replace(uplink, max_km=min(1e7, km * (1 + 1e-12)))
    return project.replace(uplinks=[longer if u is uplink else u for u in project.uplinks])
