"""The tree search behind BC and LDS (the paper's Algorithms 2 and 5).

It is a loop over an explicit stack, so that it can pause to report, or to have a large site
dimensioned, and then go on.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats, Ints
from accessnet_gui.core.compiled import entry_point, kernel
from accessnet_gui.core.costing.dimensioning.oracle import Oracle, cost_range, fork, settle
from accessnet_gui.core.costing.link_costs import LinkCosts, cost_matrix, link_cost
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.shortlists import Shortlists, shortlists
from accessnet_gui.core.solvers.run import Outcome, Run

_MOST_LINKS = 4_000_000
_NODES_PER_PAUSE = 500_000
_CHEAPER = 1 - 1e-12
_PAUSED, _FINISHED = -1, -2


class _Tree(NamedTuple):
    """Arrays about terminals are by depth: fastest links first."""

    terminal: Ints
    port: Ints
    choices: Shortlists
    matrix: Floats
    """Link costs by depth and site; empty if there are too many to keep."""
    cheapest_rest: Floats
    """The summed cheapest links from this depth on."""
    opening: Floats
    rule_set: Ints
    guide: Ints
    most_discrepancies: int


class _Path(NamedTuple):
    depth: Ints
    next_choice: Ints
    site: Ints
    link: Floats
    cost: Floats
    """Γ of the partial plan above each depth."""
    discrepancies: Ints
    site_cost_before: Floats
    ports: Ints
    levels: Ints
    site_cost: Floats
    cards_to_buy: Ints
    """By type: those of the centralised plan, less those already in use."""
    best_cost: Floats
    best_site: Ints


def search_tree(
    problem: Problem, run: Run, first: Ints | None, most_discrepancies: int
) -> tuple[Ints | None, bool]:
    """The best assignment found, starting from `first`, and whether the search was complete."""
    if run.halt:
        return first, False
    tree = _tree(problem, first, most_discrepancies)
    path = _root(problem, tree, np.inf if first is None else problem.cost(first))
    oracle = fork(problem.dimensioner.oracle)
    best, best_cost, answer = first, path.best_cost[0], _PAUSED
    while answer != _FINISHED and not run.halt:
        run.report("Searching the tree of assignments", Outcome(best))
        answer = _advance(tree, path, problem.links, oracle, run.halt.flag)
        if answer >= 0:
            levels = path.levels[answer].copy()
            levels[tree.port[path.depth[0]]] += 1
            rule_set = problem.rule_set[answer]
            settle(oracle, rule_set, levels, problem.dimensioner.cost(rule_set, levels))
        if path.best_cost[0] < best_cost:
            best, best_cost = path.best_site[np.argsort(tree.terminal)], path.best_cost[0]
    saw_everything = np.isinf(tree.choices.cheapest_omitted).all()
    return best, answer == _FINISHED and bool(saw_everything) and problem.dimensioner.all_proven


def _tree(problem: Problem, guide: Ints | None, most_discrepancies: int) -> _Tree:
    project = problem.project
    mbps = np.array([link.mbps for link in project.links])[project.terminal_link]
    order = np.argsort(-mbps, kind="stable")
    choices = shortlists(problem.links, max(2, _MOST_LINKS // len(order)), order)
    fits_in_memory = len(order) * len(problem.sites) <= _MOST_LINKS
    cheapest = choices.cost[choices.start[:-1]]
    return _Tree(
        terminal=order,
        port=problem.port[order],
        choices=choices,
        matrix=cost_matrix(problem.links, order if fits_in_memory else order[:0], problem.sites),
        cheapest_rest=np.append(np.cumsum(cheapest[::-1])[::-1], 0),
        opening=problem.opening,
        rule_set=problem.rule_set,
        guide=np.full(len(order), -1) if guide is None else guide[order],
        most_discrepancies=most_discrepancies,
    )


def _root(problem: Problem, tree: _Tree, best_cost: float) -> _Path:
    depths, by_site = len(tree.port) + 1, (len(problem.sites), problem.port_count)
    return _Path(
        depth=np.zeros(1, dtype=np.int64),
        next_choice=tree.choices.start.copy(),
        site=np.zeros(depths, dtype=np.int64),
        link=np.zeros(depths),
        cost=np.full(depths, problem.fixed_cost),
        discrepancies=np.zeros(depths, dtype=np.int64),
        site_cost_before=np.zeros(depths),
        ports=np.zeros(by_site, dtype=np.int64),
        levels=np.zeros(by_site, dtype=np.int64),
        site_cost=np.zeros(len(problem.sites)),
        cards_to_buy=problem.dimensioner.oracle.hardware.top_level.copy(),
        best_cost=np.array([best_cost]),
        best_site=np.zeros(depths - 1, dtype=np.int64),
    )


@entry_point
def _advance(tree: _Tree, path: _Path, links: LinkCosts, oracle: Oracle, halt: Flags) -> int:
    """Search on. Returns `_FINISHED`, `_PAUSED`, or a site whose next level needs dimensioning."""
    for _ in range(_NODES_PER_PAUSE):
        answer = _visit(tree, path, links, oracle)
        if answer != _PAUSED or halt[0]:
            return answer
    return _PAUSED


@kernel
def _visit(tree: _Tree, path: _Path, links: LinkCosts, oracle: Oracle) -> int:
    """Go down to the next child that is worth it, or else back up."""
    depth, step = path.depth[0], oracle.hardware.step
    if depth == len(tree.port):
        path.best_cost[0] = path.cost[depth]
        for above in range(depth):
            path.best_site[above] = path.site[above]
        return _back_up(tree, path, step)

    port = tree.port[depth]
    rest = tree.cheapest_rest[depth + 1]
    for kind in range(len(step)):
        rest += max(0, path.cards_to_buy[kind]) * oracle.floors.sure_card[kind]
    allowance = path.best_cost[0] * _CHEAPER - path.cost[depth] - rest
    for choice in range(path.next_choice[depth], tree.choices.start[depth + 1]):
        site, link = tree.choices.site[choice], tree.choices.cost[choice]
        if link >= allowance:
            break
        if path.discrepancies[depth] + (site != tree.guide[depth]) > tree.most_discrepancies:
            continue
        site_cost, counted = path.site_cost[site], 0.0
        if path.ports[site, port] == path.levels[site, port] * step[port]:
            path.levels[site, port] += 1
            lower, upper = cost_range(oracle, tree.rule_set[site], path.levels[site])
            path.levels[site, port] -= 1
            if lower < upper:
                path.next_choice[depth] = choice
                return site
            site_cost = tree.opening[site] + upper
            counted = oracle.floors.sure_card[port] if path.cards_to_buy[port] > 0 else 0.0
        added = link + site_cost - path.site_cost[site]
        if added - counted < allowance and not _is_cut(tree, path, links, site, link):
            path.next_choice[depth] = choice + 1
            path.cost[depth + 1] = path.cost[depth] + added
            _go_down(tree, path, step, site, link, site_cost)
            return _PAUSED
    return _back_up(tree, path, step)


@kernel
def _is_cut(tree: _Tree, path: _Path, links: LinkCosts, site: int, link: float) -> bool:
    """Proposition 1: swapping sites with an earlier terminal of the type would cost less.

    A barred link makes the swap infinitely dear, so it never cuts.
    """
    depth = path.depth[0]
    for earlier in range(depth - 1, -1, -1):
        other = path.site[earlier]
        if other != site and tree.port[earlier] == tree.port[depth]:
            if len(tree.matrix):
                swapped = tree.matrix[depth, other] + tree.matrix[earlier, site]
            else:
                swapped = link_cost(links, tree.terminal[depth], other)
                swapped += link_cost(links, tree.terminal[earlier], site)
            if swapped < (link + path.link[earlier]) * _CHEAPER:
                return True
    return False


@kernel
def _go_down(
    tree: _Tree, path: _Path, step: Ints, site: int, link: float, site_cost: float
) -> None:
    depth = path.depth[0]
    port = tree.port[depth]
    path.site[depth], path.link[depth] = site, link
    path.site_cost_before[depth], path.site_cost[site] = path.site_cost[site], site_cost
    if path.ports[site, port] == path.levels[site, port] * step[port]:
        path.levels[site, port] += 1
        path.cards_to_buy[port] -= 1
    path.ports[site, port] += 1
    path.discrepancies[depth + 1] = path.discrepancies[depth] + (site != tree.guide[depth])
    path.next_choice[depth + 1] = tree.choices.start[depth + 1]
    path.depth[0] += 1


@kernel
def _back_up(tree: _Tree, path: _Path, step: Ints) -> int:
    if path.depth[0] == 0:
        return _FINISHED
    path.depth[0] -= 1
    site, port = path.site[path.depth[0]], tree.port[path.depth[0]]
    path.site_cost[site] = path.site_cost_before[path.depth[0]]
    path.ports[site, port] -= 1
    if path.ports[site, port] == (path.levels[site, port] - 1) * step[port]:
        path.levels[site, port] -= 1
        path.cards_to_buy[port] += 1
    return _PAUSED
