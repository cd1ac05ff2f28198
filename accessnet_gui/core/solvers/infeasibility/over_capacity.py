"""Why limits at one or several sites leave terminals unserved, and what would help."""

from collections import Counter

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.circuits import MAIN, UNSERVED
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link, Site
from accessnet_gui.core.numerics.arrays import Flags, Ints
from accessnet_gui.core.presentation.phrases import counted, length, length_at_least, listed, rate
from accessnet_gui.core.solvers.infeasibility.feasibility import (
    AlikeTerminals,
    MostServed,
    limits_can_bind,
    serve_most,
)
from accessnet_gui.core.system.halt import Halt

_PROOF_SECONDS = 10.0
_REMEDY_SECONDS = 5.0
_MOST_PAIRS = 2_000_000


def overloaded_sites(problem: Problem, halt: Halt) -> list[Finding]:
    """Assumes that every terminal can reach some site. Finds nothing unless it is proven."""
    if not limits_can_bind(problem):
        return []
    with halt.within(_PROOF_SECONDS) as patience:
        served = serve_most(problem, patience)
    if not served.is_impossible:
        return []
    with halt.within(_REMEDY_SECONDS) as patience:
        return [
            _explain(problem.project, served, terminals, sites, patience)
            for terminals, sites in _crowds(problem, served)
        ]


def _crowds(problem: Problem, served: MostServed) -> list[tuple[Ints, Ints]]:
    """Sets of sites, each with the terminals that can go nowhere else and do not all fit.

    A crowd grows from the unserved: by the sites that they may use, and the terminals there.
    """
    crowds, waiting = [], dict(enumerate(served.groups))
    site_of = problem.connections(served.assignment).site
    for first, seed in enumerate(served.groups):
        if first not in waiting or (served.assignment[seed.firsts] != UNSERVED).all():
            continue
        members, inside = [], np.zeros(len(problem.sites) + 1, dtype=bool)
        joining = [first]
        while joining:
            for number in joining:
                members.append(waiting.pop(number))
                inside[members[-1].sites] = True
            joining = [n for n, g in waiting.items() if inside[_used(served, site_of, g)].any()]
        firsts = np.sort(np.concatenate([group.firsts for group in members]))
        crowds.append((problem.links.terminal[firsts], np.flatnonzero(inside)))
    return crowds


def _used(served: MostServed, site_of: Ints, group: AlikeTerminals) -> Ints:
    """The sites that a group has; or all that it could have, if some of it is unserved."""
    if (served.assignment[group.firsts] == UNSERVED).any():
        return group.sites
    return site_of[group.firsts[:, None] + np.arange(len(group.options))]


def _explain(
    project: Project, served: MostServed, terminals: Ints, sites: Ints, halt: Halt
) -> Finding:
    crowd, full = [project.terminals[t] for t in terminals], [project.sites[j] for j in sites]
    unserved = [project.terminals[t] for t in terminals[~_is_served(project, served)[terminals]]]
    missing = Counter(terminal.link for terminal in unserved)
    is_least = served.unserved == served.least_unserved
    links = [project.link_by_id[link] for link in dict.fromkeys(t.link for t in crowd)]
    pinned = [terminal.label for terminal in crowd if terminal.pinned_site]

    ports = listed([f"{counted(n, 'port')} for {link} links" for link, n in missing.items()])
    sentences = [
        f"{listed([_with_limits(site) for site in full])} cannot serve "
        f"{'the terminal' if len(crowd) == 1 else f'all {len(crowd):,} terminals'} that can use "
        f"no other site: {listed([terminal.label for terminal in crowd])}.",
        f"{'At best' if is_least else 'In the best attempt'}, {ports} "
        f"{'is' if len(unserved) == 1 else 'are'} missing.",
    ]
    remedies = ["Raise a limit there", "add a site"]
    if pinned:
        sentences.append(f"{listed(pinned)} {'is' if len(pinned) == 1 else 'are'} pinned.")
        remedies.append("unpin terminals")
    for link in sorted(links, key=lambda link: -missing[link.id]):
        if link.max_km is not None and (
            km := _reach_needed(project, served, terminals, link, halt)
        ):
            change = f"from {length(link.max_km)} to {length_at_least(km)}"
            remedies.append(f"raise the reach of {link.id} links {change}")
            break
    sentences.append(f"{', '.join(remedies[:-1])}, or {remedies[-1]}.")
    ids = (tuple(row.id for row in rows) for rows in (crowd, full, links))
    return Finding("error", " ".join(sentences), *ids)


def _is_served(project: Project, served: MostServed) -> Flags:
    return served.assignment[project.circuits.role == MAIN] != UNSERVED


def _with_limits(site: Site) -> str:
    limits = [] if site.max_routers is None else [counted(site.max_routers, "router")]
    limits += [] if site.max_mbps is None else [rate(site.max_mbps)]
    return f"{site.label} (at most {listed(limits)})"


def _reach_needed(
    project: Project, served: MostServed, crowd: Ints, link: Link, halt: Halt
) -> float | None:
    """The least reach for one link type that serves the whole crowd, found by bisection."""
    users = crowd[project.terminal_link[crowd] == project.links.index(link)]
    users = users[: max(1, _MOST_PAIRS // len(project.sites))]
    lengths = np.unique(project.lengths.km(users[:, None], np.arange(len(project.sites))))
    lengths = lengths[lengths > (link.max_km or 0)]
    # Terminals that are unserved in other crowds are another finding's business.
    kept = _is_served(project, served)
    kept[crowd] = True
    terminals = [terminal for terminal, keep in zip(project.terminals, kept, strict=True) if keep]
    ids = {terminal.id for terminal in terminals}
    rest = project.replace(
        terminals=terminals, quotes=[q for q in project.quotes if q.terminal in ids]
    )

    def suffices(km: float) -> bool:
        longer = replace(link, max_km=min(1e7, km * (1 + 1e-12)))
        trial = rest.replace(links=[longer if other is link else other for other in project.links])
        return serve_most(Problem(trial, halt), halt).is_complete

    if halt or not len(lengths) or not suffices(float(lengths[-1])):
        return None
    low, high = 0, len(lengths) - 1
    while low < high and not halt:
        middle = (low + high) // 2
        low, high = (low, middle) if suffices(float(lengths[middle])) else (middle + 1, high)
    return float(lengths[high])
