"""Why limits at one or several sites, or on their number, leave terminals unserved."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import compress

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
from accessnet_gui.core.solvers.infeasibility.longer_reach import circuits_of, limited_types
from accessnet_gui.core.solvers.infeasibility.short_of_backhaul import BackhaulShortage, LeastChange
from accessnet_gui.core.solvers.infeasibility.too_few_sites import cap_too_low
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
    if (cap := problem.project.max_open_sites) is not None:
        # The limits are to blame only if they would leave no plan without the cap.
        problem = Problem(problem.project.replace(max_open_sites=None), halt)
        with halt.within(_PROOF_SECONDS) as patience:
            served = serve_most(problem, patience)
    with halt.within(_REMEDY_SECONDS) as patience:
        if cap is not None and not served.is_impossible:
            return [cap_too_low(cap, problem, served, patience)]
        return [
            _explain(problem, served, terminals, sites, patience)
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
    problem: Problem, served: MostServed, terminals: Ints, sites: Ints, halt: Halt
) -> Finding:
    project, circuits = problem.project, circuits_of(problem.links, problem.firsts[terminals])
    crowd, full = [project.terminals[t] for t in terminals], [project.sites[j] for j in sites]
    unserved = [project.terminals[t] for t in terminals[~_is_served(project, served)[terminals]]]
    missing = Counter(terminal.link for terminal in unserved)
    is_least = served.unserved == served.least_unserved
    asked = list(dict.fromkeys(problem.links.asked[circuits].tolist()))
    pinned = [terminal.label for terminal in crowd if terminal.pinned_site]

    verb = "is" if len(unserved) == 1 else "are"
    ports = listed([f"{counted(n, 'port')} for {link} links" for link, n in missing.items()])
    need, lack = "can use no other site", f"{ports} {verb} missing"
    # Which port is missing is known only where a terminal has one link, of one type.
    if len(circuits) > len(crowd) or any(len(project.services[link]) > 1 for link in asked):
        need = f"cannot do without {'it' if len(full) == 1 else 'them'}"
        lack = f"{counted(len(unserved), 'terminal')} {verb} short of a link"
    sentences = [
        f"{listed([_with_limits(site) for site in full])} cannot serve "
        f"{'the terminal' if len(crowd) == 1 else f'all {len(crowd):,} terminals'} that {need}: "
        f"{listed([terminal.label for terminal in crowd])}.",
    ]
    remedies, least = [], partial(_least_change, _with_crowd(project, served, terminals), halt)
    if problem.has_equipment_limits[sites].any():
        sentences.append(f"{'At best' if is_least else 'In the best attempt'}, {lack}.")
        remedies.append("raise a limit there")
    shortage = BackhaulShortage(problem, sites, terminals)
    if len(shortage.sites):
        sentences += shortage.causes()
        remedies += shortage.remedies(least)
    remedies.append("add a site" + " that has backhaul" * bool(len(shortage.sites)))
    if pinned:
        sentences.append(f"{listed(pinned)} {'is' if len(pinned) == 1 else 'are'} pinned.")
        remedies.append("unpin terminals")
    if len(circuits) > len(crowd):
        remedies.append("drop backups")
    limited = [project.links[link] for link in limited_types(problem.links, circuits)]
    for link in sorted(limited, key=lambda link: -missing[link.id]):
        if km := _reach_needed(project, terminals, link, least):
            change = f"from {length(link.max_km or 0)} to {length_at_least(km)}"
            remedies.append(f"raise the reach of {link.id} links {change}")
            break
    advice = f"{', '.join(remedies[:-1])}, or {remedies[-1]}."
    sentences.append(advice[0].upper() + advice[1:])
    types = [] if shortage.uplinks else [project.links[link] for link in asked]
    whom, where, what = (tuple(row.id for row in rows) for rows in (crowd, full, types))
    return Finding("error", " ".join(sentences), whom, where, what, uplinks=shortage.uplinks)


def _is_served(project: Project, served: MostServed) -> Flags:
    return served.assignment[project.circuits.role == MAIN] != UNSERVED


def _with_limits(site: Site) -> str:
    limits = [] if site.max_routers is None else [counted(site.max_routers, "router")]
    limits += [] if site.max_mbps is None else [rate(site.max_mbps)]
    return f"{site.label} (at most {listed(limits)})" if limits else site.label


def _reach_needed(project: Project, crowd: Ints, link: Link, least: LeastChange) -> float | None:
    """The least reach for one link type that serves the whole crowd."""
    circuits, position = project.circuits, project.link_index[link.id]
    may_have = np.array([position in given for given in project.services])
    users = np.intersect1d(crowd, circuits.terminal[may_have[circuits.link]])
    users = users[: max(1, _MOST_PAIRS // len(project.sites))]
    lengths = np.unique(project.lengths.km(users[:, None], np.arange(len(project.sites)), position))
    lengths = lengths[(lengths > (link.max_km or 0)) & (lengths < np.inf)]

    def reaching(trial: Project, km: float) -> Project:
        longer = replace(link, max_km=min(1e7, km * (1 + 1e-12)))
        return trial.replace(links=[longer if other is link else other for other in trial.links])

    return least(lengths.tolist(), reaching)


def _with_crowd(project: Project, served: MostServed, crowd: Ints) -> Callable[[], Project]:
    """Terminals that are unserved in other crowds are another finding's business."""

    @cache
    def rest() -> Project:
        kept = _is_served(project, served)
        kept[crowd] = True
        terminals = list(compress(project.terminals, kept))
        ids = {terminal.id for terminal in terminals}
        quotes = [quote for quote in project.quotes if quote.terminal in ids]
        return project.replace(terminals=terminals, quotes=quotes)

    return rest


def _least_change(
    project: Callable[[], Project],
    halt: Halt,
    values: Sequence[float],
    change: Callable[[Project, float], Project],
) -> float | None:
    """A `LeastChange`, by bisection."""

    def suffices(value: float) -> bool:
        return serve_most(Problem(change(project(), value), halt), halt).is_complete

    if halt or not values or not suffices(values[-1]):
        return None
    low, high = 0, len(values) - 1
    while low < high and not halt:
        middle = (low + high) // 2
        low, high = (low, middle) if suffices(values[middle]) else (middle + 1, high)
    return values[high]
