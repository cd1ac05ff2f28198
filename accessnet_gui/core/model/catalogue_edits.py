"""Edits to link types, cards and routers, which carry along whatever refers to them."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any, Literal

import msgspec
import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.model.attributes import redirected
from accessnet_gui.core.model.edits import remove_nodes
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Card, Link, Router, Site
from accessnet_gui.core.model.rule_edits import EquipmentTable, installed_at, with_installed
from accessnet_gui.core.presentation.phrases import counted, listed

CatalogueTable = Literal["links", "cards", "routers"]
CatalogueRow = Link | Card | Router
NOUNS: dict[CatalogueTable, str] = {"links": "link type", "cards": "card", "routers": "router"}
Successors = Mapping[str, str | None]
"""For each link type that goes, the one that its terminals change to; None deletes them."""


class Catalogue(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """What can be bought, apart from any network. A senseless one raises `InputError`."""

    name: str = ""
    description: str = ""
    currency: str = ""
    links: tuple[Link, ...]
    cards: tuple[Card, ...]
    routers: tuple[Router, ...]

    def __post_init__(self) -> None:
        Project(coordinates="planar_km", sites=(), terminals=(), **_tables(self))


def catalogue_of(project: Project) -> Catalogue:
    return Catalogue(currency=project.currency, **_tables(project))


def usable_models(project: Project) -> dict[CatalogueTable, list[Any]]:
    """The link types that circuits may be given, the cards for those, and the routers for these."""
    given = {link for asked in np.unique(project.circuits.link) for link in project.services[asked]}
    links = [project.links[link] for link in sorted(given)]
    ports = {link.port_type for link in links if not link.siteless}
    cards = [card for card in project.cards if card.port in ports]
    routers = [router for router in project.routers if any(router.takes(c.id) for c in cards)]
    return {"links": links, "cards": cards, "routers": routers}


def change_models(project: Project, table: CatalogueTable, rows: Sequence[Any]) -> Project:
    """Give a table these rows: the present ones in order, changed or not, and then new ones."""
    pairs = zip(getattr(project, table), rows, strict=False)
    names = {old.id: new.id for old, new in pairs if old.id != new.id}
    if not names:
        return project.replace(**{table: rows})
    if table == "links":
        return _with_renamed_links(project, rows, names)
    return _with_equipment(project, table, rows, lambda model: names.get(model, model))


def remove_models(
    project: Project, table: CatalogueTable, ids: Collection[str], successors: Successors
) -> Project:
    kept = [row for row in getattr(project, table) if row.id not in ids]
    if table == "links":
        return _with_successors(project, successors, links=kept)
    return _with_equipment(project, table, kept, lambda model: None if model in ids else model)


def replace_catalogue(project: Project, catalogue: Catalogue, successors: Successors) -> Project:
    """Installed equipment of a model that the catalogue lacks is forgotten."""
    for table in ("routers", "cards"):
        project = remove_models(project, table, lacking(project, catalogue, table), {})
    return _with_successors(project, successors, **_tables(catalogue))


def merge_catalogue(project: Project, catalogue: Catalogue) -> Project:
    """Add a catalogue's rows, each in place of any row with its name."""
    merged = {
        table: {row.id: row for row in (*getattr(project, table), *rows)}.values()
        for table, rows in _tables(catalogue).items()
    }
    return project.replace(**merged)


def lacking(project: Project, catalogue: Catalogue, table: CatalogueTable) -> list[str]:
    """The project's models that a catalogue does not have."""
    offered = {row.id for row in getattr(catalogue, table)}
    return [row.id for row in getattr(project, table) if row.id not in offered]


def nearest_link(link: Link, candidates: Sequence[Link]) -> Link | None:
    """The slowest candidate that is fast enough, or else the fastest."""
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
        users = {link: _users(project, link) for link in ids}
        return [
            f"{link} is used by {counted(len(names), 'terminal')}: {listed(names, 3)}."
            for link, names in users.items()
            if names
        ]
    return installations(project, table, ids) + _dependants(project, table, ids)


def installations(project: Project, table: EquipmentTable, ids: Collection[str]) -> list[str]:
    """A sentence for each of these models that some site owns."""
    owners = {i: [s.label for s in project.sites if installed_at(s, table).get(i)] for i in ids}
    return [
        f"{model} is installed at {counted(len(names), 'site')}: {listed(names, 3)}."
        for model, names in owners.items()
        if names
    ]


def _users(project: Project, link_id: str) -> list[str]:
    """The names of the terminals that ask for a link type, in any role."""
    circuits, link = project.circuits, list(project.link_by_id).index(link_id)
    users = np.unique(circuits.terminal[circuits.link == link])
    return [project.terminals[at].label for at in users.tolist()]


def _dependants(project: Project, table: EquipmentTable, ids: Collection[str]) -> list[str]:
    sentences = []
    for card in ids if table == "cards" else ():
        if routers := [router.id for router in project.routers if card in (router.cards or ())]:
            sentences.append(f"{card} is listed as fitting {listed(routers)}.")
    lost = _served_ports(project) - _served_ports(remove_models(project, table, ids, {}))
    for link in (project.links[at] for at in dict.fromkeys(project.circuits.link.tolist())):
        if link.port_type in lost:
            users = counted(len(_users(project, link.id)), "terminal")
            sentences.append(f"Nothing else serves {users} on {link.id} links.")
    return sentences


def _served_ports(project: Project) -> set[str]:
    return {card.port for card in project.cards if carriers(project, card)}


def carriers(project: Project, card: Card) -> list[str]:
    """The routers that take a card and have the throughput for it."""
    return [r.id for r in project.routers if r.takes(card.id) and r.mbps >= card.mbps]


def full_load(project: Project, card: Card) -> float | None:
    """Its ports × the fastest rate that plugs into them; None if no link type does."""
    rates = [link.mbps for link in project.links if link.port_type == card.port]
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
    return {"links": holder.links, "cards": holder.cards, "routers": holder.routers}


def _with_successors(project: Project, successors: Successors, **tables: Any) -> Project:
    doomed = [t.id for t in project.terminals if successors.get(t.link, t.link) is None]
    if doomed:
        project = remove_nodes(project, terminals=doomed)
    gone = dict.fromkeys(project.link_by_id.keys() - {link.id for link in tables["links"]})
    terminals = redirected("terminals", project.terminals, "links", {**gone, **successors})
    return project.replace(terminals=terminals, **tables)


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
    return _with_successors(project, names, links=links, cards=cards)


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
