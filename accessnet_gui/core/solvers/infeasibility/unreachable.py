"""Terminals that no plan could serve even if they were the only one."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.costing.dimensioning.hardware import fits
from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.costing.link_costs import can_reach, link_costs
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Band, Link
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.phrases import counted, length, length_at_least, listed, rate
from accessnet_gui.core.solvers.paper.nearest import nearest_sites

_MOST_PINS_EXPLAINED = 200


def unreachable_terminals(problem: Problem) -> list[Finding]:
    project = problem.project
    findings = list(_missing_hardware(project))
    usable = problem.sites[~problem.links.excluded]
    stranded = np.flatnonzero(~can_reach(problem.links, usable))
    if len(stranded) and not len(usable):
        cause = "Every site is excluded" if project.sites else "The project has no sites"
        return [*findings, Finding("error", f"{cause}. Add a site for the terminals to use.")]
    is_pinned = project.terminal_pin[stranded] >= 0
    findings += [_broken_pin(project, t) for t in stranded[is_pinned][:_MOST_PINS_EXPLAINED]]
    return findings + list(_without_a_site(project, stranded[~is_pinned]))


def _missing_hardware(project: Project) -> Iterator[Finding]:
    for position in np.unique(project.terminal_link):
        link = project.links[position]
        cards = [card for card in project.cards if card.port == link.port_type]
        if any(fits(router, card) for card in cards for router in project.routers):
            continue
        users = np.flatnonzero(project.terminal_link == position)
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


def _without_a_site(project: Project, stranded: Ints) -> Iterator[Finding]:
    """One finding for each link type and cause."""
    if not len(stranded):
        return
    anywhere = [replace(link, max_km=None, tariff=(Band(from_km=0),)) for link in project.links]
    nearest = nearest_sites(link_costs(project.replace(links=anywhere)), stranded)
    km = project.lengths.km(stranded, nearest)
    groups: defaultdict[tuple[int, bool], list[int]] = defaultdict(list)
    for row, terminal in enumerate(stranded):
        groups[project.terminal_link[terminal], nearest[row] < 0].append(row)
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
