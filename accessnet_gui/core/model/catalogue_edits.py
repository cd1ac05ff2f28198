"""Edits to link types, cards, routers and uplink types, which carry along what refers to them."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import zip_longest
from typing import Any, Literal

import msgspec
import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.model.link_references import (
    Successors,
    check_quotes_fit,
    references,
    with_links,
)
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Card, Link, Router, Site, Uplink
from accessnet_gui.core.model.rule_edits import EquipmentTable, installed_at, with_installed
from accessnet_gui.core.presentation.phrases import counted, listed

CatalogueTable = Literal["links", "cards", "routers", "uplinks"]
CatalogueRow = Link | Card | Router | Uplink
NOUNS: dict[CatalogueTable, str] = {
    "links": "link type",
    "cards": "card",
    "routers": "router",
    "uplinks": "uplink type",
}
_LINK_USES = {
    "terminal": ("is used by", "terminal"),
    "backup link": ("is the backup of", "terminal"),
    "alternative": ("is an alternative to", "link type"),
    "quote": ("has", "quote"),
}


class Catalogue(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """What can be bought, apart from any network. A senseless one raises `InputError`."""

    name: str = ""
    description: str = ""
    currency: str = ""
    links: tuple[Link, ...]
    cards: tuple[Card, ...]
    routers: tuple[Router, ...]
    uplinks: tuple[Uplink, ...] = ()

    def __post_init__(self) -> None:
        Project(coordinates="planar_km", sites=(), terminals=(), **_tables(self))


def catalogue_of(project: Project) -> Catalogue:
    return Catalogue(currency=project.currency, **_tables(project))


def usable_models(project: Project) -> dict[CatalogueTable, list[Any]]:
    """The link types that circuits may be given, the cards for those, and the routers for these.

    Uplink types count once there are hubs.
    """
    given = {link for asked in np.unique(project.circuits.link) for link in project.services[asked]}
    links = [project.links[link] for link in sorted(given)]
    ports = {link.port_type for link in links if not link.siteless}
    cards = [card for card in project.cards if card.port in ports]
    routers = [router for router in project.routers if any(router.takes(c.id) for c in cards)]
    uplinks = list(project.uplinks if project.hubs else ())
    return {"links": links, "cards": cards, "routers": routers, "uplinks": uplinks}


def change_models(project: Project, table: CatalogueTable, rows: Sequence[Any]) -> Project:
    """Give a table these rows: the present ones in order, changed or not, and then new ones."""
    pairs = zip(getattr(project, table), rows, strict=False)
    names = {old.id: new.id for old, new in pairs if old.id != new.id}
    if table == "links":
        check_quotes_fit(project, zip(project.links, rows, strict=False))
        return _with_renamed_links(project, rows, names)
    if table == "uplinks" or not names:
        return project.replace(**{table: rows})
    return _with_equipment(project, table, rows, lambda model: names.get(model, model))


def remove_models(
    project: Project, table: CatalogueTable, ids: Collection[str], successors: Successors
) -> Project:
    kept = [row for row in getattr(project, table) if row.id not in ids]
    if table == "links":
        return with_links(project, kept, successors)
    if table == "uplinks":
        return project.replace(uplinks=kept)
    return _with_equipment(project, table, kept, lambda model: None if model in ids else model)


def replace_catalogue(project: Project, catalogue: Catalogue, successors: Successors) -> Project:
    """Installed equipment of a model that the catalogue lacks is forgotten.

    A catalogue with no uplink types leaves the project its own.
    """
    for table in ("routers", "cards"):
        project = remove_models(project, table, lacking(project, catalogue, table), {})
    tables = _tables(catalogue)
    tables["uplinks"] = catalogue.uplinks or project.uplinks
    return with_links(project, successors=successors, **tables)


def merge_catalogue(project: Project, catalogue: Catalogue) -> Project:
    """Add a catalogue's rows, each in place of any row with its name.

    A link type keeps those of its alternatives that the catalogue knows nothing of.
    """
    unknown, links = lacking(project, catalogue, "links"), []
    for link in catalogue.links:
        own = [
            name for name in project.link_by_id.get(link.id, link).alternatives if name in unknown
        ]
        links.append(replace(link, alternatives=(*link.alternatives, *own)))
    merged = {
        table: {row.id: row for row in (*getattr(project, table), *rows)}.values()
        for table, rows in (_tables(catalogue) | {"links": links}).items()
    }
    return with_links(project, successors={}, **merged)


def lacking(project: Project, catalogue: Catalogue, table: CatalogueTable) -> list[str]:
    """The project's models that a catalogue does not have."""
    offered = {row.id for row in getattr(catalogue, table)}
    return [row.id for row in getattr(project, table) if row.id not in offered]


def nearest_link(link: Link, candidates: Sequence[Link]) -> Link | None:
    """The slowest candidate that is fast enough, or else the fastest; siteless if `link` is."""
    candidates = [other for other in candidates if other.siteless == link.siteless] or candidates
    fast_enough = [other for other in candidates if other.mbps >= link.mbps]
    if fast_enough:
        return min(fast_enough, key=lambda other: other.mbps)
    return max(candidates, key=lambda other: other.mbps, default=None)


def with_fit(project: Project, pairs: Iterable[tuple[str, str]], *, fits: bool) -> Project:
    """Say whether each (router, card) fits. A router that takes all will take new cards too."""
    changed, routers = set(pairs), []
    for router in project.routers:
        before = tuple(filter(router.takes, project.card_by_id))
        after = tuple(
            card
            for card in project.card_by_id
            if (fits if (router.id, card) in changed else router.takes(card))
        )
        cards = None if len(after) == len(project.cards) else after
        routers.append(router if after == before else replace(router, cards=cards))
    return project.replace(routers=routers)


def uses(project: Project, table: CatalogueTable, ids: Collection[str]) -> list[str]:
    """A sentence for each thing that would be lost or stranded without these models."""
    if table == "links":
        staying = [link for link in project.links if link.id not in ids]
        return [
            f"{link} {_link_use(noun, names)}: {listed(names, 3)}."
            for link in ids
            for noun, names in references(project, link, staying).items()
        ]
    if table == "uplinks":
        is_last = project.hubs and project.uplink_by_id.keys() <= set(ids)
        return ["No uplink type will be left to take a site's traffic to a hub."] * bool(is_last)
    return installations(project, table, ids) + _dependants(project, table, ids)


def installations(project: Project, table: EquipmentTable, ids: Collection[str]) -> list[str]:
    """A sentence for each of these models that some site owns."""
    owners = {i: [s.label for s in project.sites if installed_at(s, table).get(i)] for i in ids}
    return [
        f"{model} is installed at {counted(len(names), 'site')}: {listed(names, 3)}."
        for model, names in owners.items()
        if names
    ]


def _link_use(noun: str, names: list[str]) -> str:
    verb, users = _LINK_USES[noun]
    return f"{verb} {counted(len(names), users)}"


def _dependants(project: Project, table: EquipmentTable, ids: Collection[str]) -> list[str]:
    sentences = []
    for card in ids if table == "cards" else ():
        if routers := [router.id for router in project.routers if card in (router.cards or ())]:
            sentences.append(f"{card} is listed as fitting {listed(routers)}.")
    before, after = _served_ports(project), _served_ports(remove_models(project, table, ids, {}))
    circuits = project.circuits
    for asked in dict.fromkeys(circuits.link.tolist()):
        services = [project.links[at] for at in project.services[asked]]
        ports = {link.port_type for link in services}
        if ports & before and not ports & after and not any(link.siteless for link in services):
            users = counted(len(np.unique(circuits.terminal[circuits.link == asked])), "terminal")
            sentences.append(f"Nothing else serves {users} on {project.links[asked].id} links.")
    return sentences


def _served_ports(project: Project) -> set[str]:
    return {card.port for card in project.cards if carriers(project, card)}


def carriers(project: Project, card: Card) -> list[str]:
    """The routers that take a card and have the throughput for it."""
    return [r.id for r in project.routers if r.takes(card.id) and r.mbps >= card.mbps]


def links_served(project: Project, card: Card) -> list[Link]:
    return [link for link in project.links if link.port_type == card.port and not link.siteless]


def full_load(project: Project, card: Card) -> float | None:
    """Its ports × the fastest rate that plugs into them; None if no link type does."""
    rates = [link.mbps for link in links_served(project, card)]
    return card.ports * max(rates) if rates else None


def with_loads_following(before: Project, after: Project, typed: Collection[int] = ()) -> Project:
    """Keep each load that was ports × rate so, but for the cards at the `typed` positions."""

    def followed(old: Card | None, card: Card) -> Card:
        load = full_load(after, card)
        if load is None or (old and not _follows(before, old)):
            return card
        return replace(card, mbps=load)

    pairs = enumerate(zip_longest(before.cards, after.cards))
    return after.replace(
        cards=[new if n in typed else followed(old, new) for n, (old, new) in pairs]
    )


def _follows(project: Project, card: Card) -> bool:
    """A card whose port type is still unknown keeps the load that it had for another."""
    load = full_load(project, card)
    loads = [card.ports * link.mbps for link in project.links] if load is None else [load]
    return any(math.isclose(card.mbps, each) for each in loads)


def _tables(holder: Project | Catalogue) -> dict[str, Any]:
    return {table: getattr(holder, table) for table in NOUNS}


def _with_renamed_links(project: Project, rows: Sequence[Link], names: dict[str, str]) -> Project:
    """A link type with no port type of its own lends its name to one, which must follow too."""
    offered = {card.port for card in project.cards}
    lenders = {
        old.id
        for old, new in zip(project.links, rows, strict=False)
        if old.id in names and old.id in offered and not old.port and not new.port
    }
    taken = offered | {link.port_type for link in project.links if link.id not in names}
    ports = {old: names[old] for old in lenders if names[old] not in taken}
    # Two port types must not merge by accident, so where the name is taken the old one stays.
    staying = {names[old]: old for old in lenders - ports.keys()}
    links = [
        replace(link, port=staying.get(link.id) or ports.get(link.port or "", link.port))
        for link in rows
    ]
    cards = [replace(card, port=ports.get(card.port, card.port)) for card in project.cards]
    return with_links(project, links, names, cards=cards)


def _with_equipment(
    project: Project,
    table: EquipmentTable,
    rows: Sequence[Any],
    new_name: Callable[[str], str | None],
) -> Project:
    def follow(site: Site) -> Site:
        owned = installed_at(site, table)
        counts = {name: count for model, count in owned.items() if (name := new_name(model))}
        return site if counts == owned else with_installed(site, table, counts)

    changes: dict[str, Any] = {table: rows, "sites": map(follow, project.sites)}
    if table == "cards":
        changes["routers"] = [
            replace(r, cards=tuple(filter(None, map(new_name, r.cards)))) if r.cards else r
            for r in project.routers
        ]
    return project.replace(**changes)
