"""Terminals that no plan could serve even if they were the only one."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.costing.link_costs import UNUSABLE, LinkCosts
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.phrases import counted, length, length_at_least, listed, rate
from accessnet_gui.core.solvers.reach import nearest_options, servable

_MOST_EXPLAINED = 200


def unreachable_terminals(problem: Problem) -> list[Finding]:
    """Only those that must be served count."""
    project, links = problem.project, problem.links
    if problem.most_opened < 0:
        return [_too_many_required(project)]
    stranded = np.flatnonzero(~servable(links) & (problem.weight == np.inf))
    lacks_hardware = (links.services == UNUSABLE).all(axis=1)[links.asked[stranded]]
    findings = list(_missing_hardware(project, stranded[lacks_hardware]))
    if len(stranded) and links.excluded.all():
        cause = "Every site is excluded" if project.sites else "The project has no sites"
        return [*findings, Finding("error", f"{cause}. Add a site for the terminals to use.")]
    apart = links._replace(sibling=np.full_like(links.sibling, -1))
    is_alone = nearest_options(apart, stranded, True) == UNSERVED
    in_one_zone = np.setdiff1d(links.terminal[stranded], links.terminal[stranded[is_alone]])
    stranded = stranded[is_alone & ~lacks_hardware]
    is_pinned = links.pin[stranded] != NO_SITE
    pinned = links.terminal[stranded[is_pinned][:_MOST_EXPLAINED]]
    findings += [_broken_pin(project, terminal) for terminal in pinned]
    findings += _without_a_site(project, apart, stranded[~is_pinned])
    return findings + [_in_one_zone(project, t) for t in in_one_zone[:_MOST_EXPLAINED]]


def _too_many_required(project: Project) -> Finding:
    required = tuple(site.id for site in project.sites if site.status == "required")
    message = (
        f"At most {counted(project.max_open_sites or 0, 'site')} may open, but {len(required):,} "
        f"are required. Raise the cap to {len(required):,} or more, or require fewer."
    )
    return Finding("error", message, sites=required)


def _in_one_zone(project: Project, position: int) -> Finding:
    terminal = project.terminals[position]
    return Finding("error", f"{terminal.label} can reach only one zone.", (terminal.id,))


def _missing_hardware(project: Project, circuits: Ints) -> Iterator[Finding]:
    for position in np.unique(project.circuits.link[circuits]):
        link = project.links[position]
        cards = [card for card in project.cards if card.port == link.port_type]
        users = np.unique(
            project.circuits.terminal[circuits[project.circuits.link[circuits] == position]]
        )
        if not cards:
            cause = f"no card has {link.port_type} ports. Add such a card to the catalogue."
        else:
            card = min(cards, key=lambda card: card.mbps)
            cause = (
                f"no router takes the card {card.id}. Add or change a router so that it accepts "
                f"this card and carries at least {rate(card.mbps)}."
            )
        message = f"{link.id} links are used by {counted(len(users), 'terminal')}, but {cause}"
        yield _finding(project, message, users, link)


def _broken_pin(project: Project, position: int) -> Finding:
    terminal, pin = project.terminals[position], project.terminal_pin[position]
    site, link = project.sites[pin], project.link_by_id[terminal.link]
    km = float(project.lengths.km(position, pin))
    if site.status == "excluded":
        cause = ", which is excluded. Unpin it, or make the site a candidate."
    elif any(q.terminal == terminal.id and q.site == site.id for q in project.quotes):
        cause = ", but that pair is barred. Unpin it, or allow the pair."
    elif link.tariff and link.max_km is not None and km > link.max_km:
        cause = (
            f", {length(km)} away, but {link.id} links reach {length(link.max_km)}. "
            f"Unpin it, or raise the reach to {length_at_least(km)}."
        )
    else:
        cause = (
            f", but {link.id} links have no price for {length(km)}. "
            "Unpin it, or add a quote for the pair."
        )
    message = f"{terminal.label} is pinned to {site.label}{cause}"
    return Finding("error", message, (terminal.id,), (site.id,), (link.id,))


def _without_a_site(project: Project, links: LinkCosts, circuits: Ints) -> Iterator[Finding]:
    """One finding for each link type and cause."""
    if not len(circuits):
        return
    types = len(project.links)
    anywhere = links._replace(
        services=np.arange(types).reshape(-1, 1),
        max_km=np.full(types, np.inf),
        first_band=np.arange(types + 1),
        bands=np.zeros((types, 3)),
    )
    nearest, stranded = nearest_options(anywhere, circuits, False), links.terminal[circuits]
    km = project.lengths.km(stranded, nearest)
    groups: defaultdict[tuple[int, bool], list[int]] = defaultdict(list)
    for row, circuit in enumerate(circuits):
        groups[links.asked[circuit], nearest[row] < 0].append(row)
    for (position, all_barred), rows in groups.items():
        link, worst = project.links[position], max(rows, key=km.__getitem__)
        if all_barred:
            cause = f"every site is excluded or barred. Allow a site for the {link.id} link."
        elif link.tariff and link.max_km is not None and km[worst] > link.max_km:
            cause = (
                f"{link.id} links reach {length(link.max_km)}, and "
                f"{project.terminals[stranded[worst]].label} is {length(km[worst])} from "
                f"{project.sites[nearest[worst]].label}, its nearest allowed site. "
                f"Raise the reach to {length_at_least(km[worst])}, or add a nearer site."
            )
        else:
            cause = f"{link.id} links have no price for any site. Add a tariff band or a quote."
        names = listed([project.terminals[terminal].label for terminal in stranded[rows]])
        yield _finding(project, f"{names} cannot reach any site: {cause}", stranded[rows], link)


def _finding(project: Project, message: str, terminals: Ints, link: Link) -> Finding:
    ids = tuple(project.terminals[terminal].id for terminal in terminals)
    return Finding("error", message, ids, links=(link.id,))
