"""Alternatives, quotes and zones that do not do what they seem to."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.parsing.name_search import folded
from accessnet_gui.core.presentation.phrases import counted, listed, rate

_MOST_EXPLAINED = 10


def slow_alternatives(project: Project) -> Iterator[Finding]:
    for position in np.unique(project.circuits.link):
        asked, *others = (project.links[link] for link in project.services[position])
        if slower := [other for other in others if other.mbps < asked.mbps]:
            names = listed([f"{other.id} ({rate(other.mbps)})" for other in slower])
            yield Finding(
                "warning",
                f"Terminals that ask for {asked.id} ({rate(asked.mbps)}) may be given the slower "
                f"{names} to save money. Change its alternatives, unless that is enough for them.",
                links=(asked.id,),
            )


def idle_quotes(project: Project) -> Iterator[Finding]:
    """Quotes for a link type none of whose terminals may be given it."""
    quoted = defaultdict(set)
    for quote in project.quotes:
        if quote.link and quote.available:
            quoted[quote.link].add(project.terminal_index[quote.terminal])
    circuits = project.circuits
    for link, terminals in quoted.items():
        may_have = np.array([project.link_index[link] in given for given in project.services])
        if terminals.isdisjoint(circuits.terminal[may_have[circuits.link]].tolist()):
            asked = listed(sorted({project.terminals[at].link for at in terminals}))
            yield Finding(
                "warning",
                f"No plan can use the quotes for {link} links to "
                f"{counted(len(terminals), 'terminal')}. In the catalogue, make {link} an "
                f"alternative to {asked}.",
                links=(link,),
            )


def idle_zones(project: Project) -> Iterator[Finding]:
    zoned = [site for site in project.sites if site.zone]
    spellings = defaultdict(list)
    for site in zoned:
        spellings[" ".join(folded(site.zone or "").replace("-", " ").split())].append(site)
    misspelt = [sites for sites in spellings.values() if len({site.zone for site in sites}) > 1]
    for sites in misspelt[:_MOST_EXPLAINED]:
        names = listed([f'"{zone}"' for zone in dict.fromkeys(site.zone for site in sites)])
        yield Finding(
            "warning",
            f"The zones {names} count as different, so a link and its backup may end in both. "
            "Spell them alike if they are one.",
            sites=tuple(site.id for site in sites),
        )
    # Where every site has its own, the planner has said that all fail apart, and missed none.
    if len(spellings) == len(zoned) and 0 < len(zoned) < len(project.sites):
        yield Finding(
            "warning",
            "No two sites share a zone, so the zones change nothing. Give one name to the sites "
            "that can fail together.",
            sites=tuple(site.id for site in zoned),
        )
