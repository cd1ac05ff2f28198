"""Terminals that no plan could serve even if they were the only one."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.costing.link_costs import UNUSABLE
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Flags, Ints
from accessnet_gui.core.presentation.phrases import counted, listed, rate
from accessnet_gui.core.solvers.infeasibility.longer_reach import (
    ExplainingHaltedError,
    are_served,
    circuits_of,
    is_long_work,
)
from accessnet_gui.core.solvers.infeasibility.stranded import Stranded
from accessnet_gui.core.system.halt import Halt


def unreachable_terminals(problem: Problem, halt: Halt | None = None) -> list[Finding]:
    """Only those that must be served count."""
    if problem.most_opened < 0:
        return [_too_many_required(problem.project)]
    return list(_findings(problem, ~problem.project.terminal_is_optional, halt))


def never_served(problem: Problem, halt: Halt | None = None) -> list[Finding]:
    """Warnings of those that may go unserved, and will, however large the budget."""
    return [
        replace(finding, severity="warning", message=f"Unserved at any budget. {finding.message}")
        for finding in _findings(problem, problem.project.terminal_is_optional, halt)
    ]


def _findings(problem: Problem, terminals: Flags, halt: Halt | None) -> Iterator[Finding]:
    project, links, firsts = problem.project, problem.links, problem.firsts[terminals]
    if not len(firsts := firsts[~are_served(links, firsts)]):
        return
    circuits = circuits_of(links, firsts)
    unequipped = circuits[(links.services == UNUSABLE).all(axis=1)[links.asked[circuits]]]
    yield from _missing_hardware(project, unequipped)
    if links.excluded.all():
        cause = "Every site is excluded" if project.sites else "The project has no sites"
        yield Finding("error", f"{cause}. Add a site for the terminals to use.")
        return
    alike = defaultdict(list)
    for first in firsts[~np.isin(links.terminal[firsts], links.terminal[unequipped])].tolist():
        terminal = project.terminals[links.terminal[first]]
        alike[terminal.link, terminal.backup_link].append(first)
    # A quick explanation is worth finishing, however short the time limit.
    stranded = Stranded(project, links, halt if is_long_work(links, firsts) else None)
    for group in map(np.array, alike.values()):
        try:
            findings = list(stranded.explain(group))
        except ExplainingHaltedError:
            findings = [_unexplained(project, links.terminal[group])]
        yield from findings


def _unexplained(project: Project, positions: Ints) -> Finding:
    terminals = [project.terminals[at] for at in positions]
    message = (
        f"{listed([terminal.label for terminal in terminals])} cannot have every link asked for. "
        "The search for the cause was cut short: solve again with more time to see it."
    )
    return Finding("error", message, tuple(terminal.id for terminal in terminals))


def _too_many_required(project: Project) -> Finding:
    required = tuple(site.id for site in project.sites if site.status == "required")
    message = (
        f"At most {counted(project.max_open_sites or 0, 'site')} may open, but {len(required):,} "
        f"{'is' if len(required) == 1 else 'are'} required. Raise the cap to {len(required):,} or "
        "more, or require fewer."
    )
    return Finding("error", message, sites=required)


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
        if others := [project.links[other].id for other in project.services[position][1:]]:
            message += f" Nothing carries {listed(others)} either, which may be given instead."
        ids = tuple(project.terminals[terminal].id for terminal in users)
        yield Finding("error", message, ids, links=(link.id,))
