"""What refers to a link type: terminals, backups, alternatives and quotes."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.model.attributes import redirected
from accessnet_gui.core.model.edits import remove_nodes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link, Quote
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.phrases import counted, listed

Successors = Mapping[str, str | None]
"""For each link type that goes, the one that takes its place. None deletes what refers to it."""


def possible_users(project: Project, link_id: str) -> Ints:
    """The terminals that ask for a link type in any role, or may be given it as an alternative."""
    link, circuits = project.link_index[link_id], project.circuits
    may_get = np.array([link in services for services in project.services])
    return np.flatnonzero(np.bincount(circuits.terminal[may_get[circuits.link]]))


def references(project: Project, link_id: str, staying: Sequence[Link]) -> dict[str, list[str]]:
    """The names of all that would be stranded without a link type, under a noun for each kind."""
    terminals, index = project.terminals, project.terminal_index
    found = {
        "terminal": [t.label for t in terminals if t.link == link_id],
        "backup link": [t.label for t in terminals if t.backup_link == link_id],
        "alternative": [link.id for link in staying if link_id in link.alternatives],
        "quote": [terminals[index[q.terminal]].label for q in project.quotes if q.link == link_id],
    }
    return {noun: names for noun, names in found.items() if names}


def with_links(
    project: Project, links: Iterable[Link], successors: Successors, **tables: Any
) -> Project:
    """The project with these link types, and with all that referred to others following."""
    links = list(links)
    new_ids = {**dict.fromkeys(project.link_by_id.keys() - {k.id for k in links}), **successors}
    known = project.link_by_id
    check_quotes_fit(project, [(known.get(k.id, k), k) for k in links if k.id not in new_ids])
    if not new_ids:
        return project.replace(links=links, **tables)
    if doomed := [t.id for t in project.terminals if successors.get(t.link, t.link) is None]:
        project = remove_nodes(project, terminals=doomed)
    return project.replace(
        links=[_with_new_alternatives(link, new_ids) for link in links],
        terminals=redirected("terminals", project.terminals, "links", new_ids),
        quotes=_carried_quotes(project, new_ids, {link.id for link in links if link.siteless}),
        **tables,
    )


def quoted_link(project: Project, quote: Quote) -> str:
    """The link type that a quote prices, if it is no ban."""
    return quote.link or project.terminals[project.terminal_index[quote.terminal]].link


def _bars_a_site(quote: Quote) -> bool:
    """For every link type, so that it depends on none."""
    return not (quote.available or quote.link or quote.site is None)


def check_quotes_fit(project: Project, changes: Iterable[tuple[Link, Link]]) -> None:
    """Refuse a change of `siteless`, from an old link type to a new one, that strands a quote."""
    for old, link in changes:
        if old.siteless == link.siteless:
            continue
        misfits = Counter(
            project.terminals[project.terminal_index[quote.terminal]].label
            for quote in project.quotes
            if quoted_link(project, quote) == old.id
            and (quote.site is None) != link.siteless
            and not _bars_a_site(quote)
        )
        if misfits:
            change, kind = ("do without", "a") if link.siteless else ("need", "no")
            quotes = counted(misfits.total(), "quote")
            raise InputError(
                f"{old.id} cannot {change} a site while it has {quotes} with {kind} site, for "
                f"{listed(list(misfits), 3)}. Delete those in the Quotes table first, or add "
                "another link type."
            )


def _with_new_alternatives(link: Link, new_ids: Successors) -> Link:
    if new_ids.keys().isdisjoint(link.alternatives):
        return link
    names = dict.fromkeys(new_ids.get(name, name) for name in link.alternatives)
    return replace(link, alternatives=tuple(name for name in names if name and name != link.id))


def _carried_quotes(project: Project, new_ids: Successors, siteless: set[str]) -> list[Quote]:
    """One is dropped if the successor has its own, or differs in whether it needs a site."""
    quoted = [(quote, quoted_link(project, quote)) for quote in project.quotes]
    taken = {
        (quote.terminal, quote.site, link)
        for quote, link in quoted
        if link not in new_ids and not _bars_a_site(quote)
    }
    kept = []
    for quote, link in quoted:
        if link not in new_ids or (quote.site and not quote.link):
            kept.append(quote)
        elif (new := new_ids[link]) and (quote.site is None) == (new in siteless):
            if not quote.link:
                kept.append(quote)
            elif (key := (quote.terminal, quote.site, new)) not in taken:
                taken.add(key)
                kept.append(replace(quote, link=new))
    return kept
