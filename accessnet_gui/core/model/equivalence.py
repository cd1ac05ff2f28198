"""Whether two states of a project have the same plans, at the same costs."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from msgspec.structs import asdict, replace

from accessnet_gui.core.model.catalogue_edits import usable_models
from accessnet_gui.core.model.circuits import ROLES
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link, Site
from accessnet_gui.core.model.rules import BACKHAUL, BACKUPS, ROUTES
from accessnet_gui.core.numerics.arrays import Ints

_JUDGED_APART = (
    *("name", "currency", "links", "cards", "routers", "sites", "terminals"),
    *("roads", "roads_credit", "road_ranks"),
    *("hubs", "uplinks", "contention", "hubs_per_site"),
)


def same_problem(one: Project, other: Project) -> bool:
    """They may differ in labels, and in rows and fields that no plan can use.

    Any field that is not named here counts, so a new rule can never keep a proof by oversight.
    """
    if one is other:
        return True
    ours, theirs = asdict(one), asdict(other)
    unweighted = {"weight": 1.0, "essential": False} if one.budget is None else {}
    bare_terminal = partial(replace, name="", extra=None, **unweighted)
    return (
        all(ours[field] == theirs[field] for field in ours if field not in _JUDGED_APART)
        and (one.roads == other.roads or not ROUTES.is_used(one))
        and _same_rows(one.sites, other.sites, _bare_site)
        and _same_rows(one.terminals, other.terminals, bare_terminal)
        and (not BACKUPS.is_used(one) or _zones(one) == _zones(other))
        and _backhaul(one) == _backhaul(other)
        and _usable_catalogue(one) == _usable_catalogue(other)
    )


def matching_circuits(before: Project, after: Project) -> Ints:
    """For each circuit of `after`, that of the same terminal and role in `before`, or -1."""
    old, new = before.circuits, after.circuits
    if before.terminals is after.terminals:
        return np.arange(len(new.terminal))
    index = before.terminal_index
    terminals = np.array([index.get(t.id, -1) for t in after.terminals], dtype=np.int64)
    numbers = np.full((len(before.terminals) + 1, len(ROLES)), -1)
    numbers[old.terminal, old.role] = np.arange(len(old.terminal))
    return numbers[terminals[new.terminal], new.role]


def _same_rows(ours: Sequence[Any], theirs: Sequence[Any], bare: Callable[[Any], object]) -> bool:
    return ours is theirs or (
        len(ours) == len(theirs)
        and all(a is b or a == b or bare(a) == bare(b) for a, b in zip(ours, theirs, strict=True))
    )


def _bare_site(site: Site) -> object:
    return site.id if site.status == "excluded" else replace(site, name="", extra=None, zone=None)


def _zones(project: Project) -> list[int]:
    """Which of the usable sites share a zone, whatever it is called."""
    numbers: dict[int, int] = {}
    pairs = zip(project.sites, project.site_zone.tolist(), strict=True)
    return [numbers.setdefault(zone, len(numbers)) for s, zone in pairs if s.status != "excluded"]


def _backhaul(project: Project) -> object:
    """With no hubs, contention still bears on the sites' own backhaul."""
    if not project.hubs:
        return project.contention if BACKHAUL.is_used(project) else None
    hubs = {(hub.id, hub.x, hub.y) for hub in project.hubs}
    return project.contention, project.hubs_per_site, hubs, {*project.uplinks}


def _bare_link(link: Link, *, is_asked: bool, counts_traffic: bool) -> Link:
    """The alternatives of an alternative do not count."""
    alternatives = tuple(sorted({*link.alternatives} - {link.id})) if is_asked else ()
    port = None if link.siteless else link.port_type
    return replace(
        link, mbps=link.mbps * (is_asked and counts_traffic), port=port, alternatives=alternatives
    )


def _usable_catalogue(project: Project) -> object:
    usable = usable_models(project)
    asked = {project.links[at].id for at in np.unique(project.circuits.link)}
    traffic = BACKHAUL.is_used(project)
    links = {
        _bare_link(link, is_asked=link.id in asked, counts_traffic=traffic)
        for link in usable["links"]
    }
    cards = {card.id for card in usable["cards"]}
    routers = {
        replace(router, cards=tuple(sorted(filter(router.takes, cards))))
        for router in usable["routers"]
    }
    return links, {*usable["cards"]}, routers
