"""The compiled walk of a tree of assignments (the paper's Algorithms 2 and 5).

It is a loop over an explicit stack, so that it can pause to report, or to have a large site
dimensioned, and then go on.
"""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.link_costs import LinkCosts, link_cost
from accessnet_gui.core.costing.site_costs import SiteTerms, site_cost
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.solvers.candidate_lists import CandidateLists

PAUSED, FINISHED = -1, -2
_WENT_DOWN, _NO_CHILD = -3, -4
_CHEAPER = 1 - 1e-12
_COUNTLESS = 1e30


class Tree(NamedTuple):
    """Arrays about circuits are by depth: fastest links first."""

    circuit: Ints
    port: Ints
    choices: CandidateLists
    matrix: Floats
    """Link costs by depth and site; empty if there are too many to keep."""
    cheapest_rest: Floats
    """The summed cheapest links from this depth on."""
    terms: SiteTerms
    guide: Ints
    most_discrepancies: int


class Path(NamedTuple):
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
    nodes: Ints
    """How many have been visited."""


def cheapest_rest(choices: CandidateLists) -> Floats:
    return np.append(np.cumsum(choices.cost[choices.start[:-1]][::-1])[::-1], 0.0)


def root(tree: Tree, step: Ints, ports: Ints, site_costs: Floats, best_cost: float) -> Path:
    """The path before any choice. `ports` and `site_costs` are for circuits outside it."""
    depths, levels = len(tree.port) + 1, -(-ports // step)
    demand = ports.sum(axis=0) + np.bincount(tree.port, minlength=len(step))
    return Path(
        depth=np.zeros(1, dtype=np.int64),
        next_choice=tree.choices.start.copy(),
        site=np.zeros(depths, dtype=np.int64),
        link=np.zeros(depths),
        cost=np.full(depths, site_costs.sum()),
        discrepancies=np.zeros(depths, dtype=np.int64),
        site_cost_before=np.zeros(depths),
        ports=ports,
        levels=levels,
        site_cost=site_costs,
        cards_to_buy=-(-demand // step) - levels.sum(axis=0),
        best_cost=np.array([best_cost]),
        best_site=tree.guide.copy(),
        nodes=np.zeros(1, dtype=np.int64),
    )


def next_levels(tree: Tree, path: Path, site: int) -> Ints:
    """The configuration that `advance` has asked to have dimensioned."""
    levels: Ints = path.levels[site].copy()
    levels[tree.port[path.depth[0]]] += 1
    return levels


@entry_point
def advance(
    tree: Tree, path: Path, links: LinkCosts, cache: CostCache, until_nodes: int, halt: Flags
) -> int:
    """Search on. Returns `FINISHED`, `PAUSED`, or a site whose next level needs dimensioning."""
    while path.nodes[0] < until_nodes and not halt[0]:
        answer = _next_child(tree, path, links, cache)
        if answer >= 0:
            return answer
        if answer == _NO_CHILD:
            if path.depth[0] == len(tree.port):
                path.best_cost[0] = path.cost[-1]
                for depth in range(len(tree.port)):
                    path.best_site[depth] = path.site[depth]
            if path.depth[0] == 0:
                return FINISHED
            _back_up(tree, path, cache.hardware.step)
    return PAUSED


@entry_point
def dive(
    tree: Tree, path: Path, links: LinkCosts, cache: CostCache, focus: float, draws: Floats
) -> float:
    """Knuth's unbiased estimate of the tree's nodes, from one random way down from the root.

    Each node met stands for one over the chance of meeting it. A child's chance goes with its
    slack to the power of `focus`, as slack makes for a large subtree. `draws` has a number from 0
    to 1 for each depth. A child that needs dimensioning is left out with those after it, which can
    only lower the estimate.
    """
    nodes, stands_for = 0.0, 1.0
    for depth in range(len(draws)):
        total, chosen, chosen_weight, draw = 0.0, -1, 0.0, draws[depth]
        while _next_child(tree, path, links, cache) == _WENT_DOWN:
            weight = min(1.0 + _slack(tree, path, cache), 1e15) ** focus
            _back_up(tree, path, cache.hardware.step)
            nodes, total = nodes + stands_for, total + weight
            # Either outcome leaves the draw uniform again, once it is stretched back.
            if draw * total < weight:
                chosen, chosen_weight = path.next_choice[depth] - 1, weight
                draw *= total / weight
            else:
                draw = (draw * total - weight) / (total - weight)
        if chosen < 0 or nodes > _COUNTLESS:
            break
        stands_for *= total / chosen_weight
        path.next_choice[depth] = chosen
        _next_child(tree, path, links, cache)
    return nodes


@kernel
def _slack(tree: Tree, path: Path, cache: CostCache) -> float:
    """How far the path's lower bound (section 4.2) is below the best cost."""
    depth = path.depth[0]
    rest = tree.cheapest_rest[depth]
    for port in range(len(path.cards_to_buy)):
        rest += max(0, path.cards_to_buy[port]) * cache.lower_bounds.sure_card[port]
    return path.best_cost[0] * _CHEAPER - path.cost[depth] - rest


@kernel
def _next_child(tree: Tree, path: Path, links: LinkCosts, cache: CostCache) -> int:
    """Go down to the next child that is worth it, unless a site needs dimensioning first."""
    depth, step = path.depth[0], cache.hardware.step
    if depth == len(tree.port):
        return _NO_CHILD
    port = tree.port[depth]
    allowance = _slack(tree, path, cache) + tree.choices.cost[tree.choices.start[depth]]
    for choice in range(path.next_choice[depth], tree.choices.start[depth + 1]):
        site, link = tree.choices.option[choice], tree.choices.cost[choice]
        if link >= allowance:
            break
        if path.discrepancies[depth] + (site != tree.guide[depth]) > tree.most_discrepancies:
            continue
        new_cost, counted = path.site_cost[site], 0.0
        if path.ports[site, port] == path.levels[site, port] * step[port]:
            path.levels[site, port] += 1
            lower, new_cost = site_cost(cache, tree.terms, site, path.levels[site])
            path.levels[site, port] -= 1
            if lower < new_cost:
                path.next_choice[depth] = choice
                return site
            counted = cache.lower_bounds.sure_card[port] if path.cards_to_buy[port] > 0 else 0.0
        added = link + new_cost - path.site_cost[site]
        if added - counted < allowance and not _is_cut(tree, path, links, site, link):
            path.next_choice[depth] = choice + 1
            path.cost[depth + 1] = path.cost[depth] + added
            _go_down(tree, path, step, site, link, new_cost)
            return _WENT_DOWN
    return _NO_CHILD


@kernel
def _is_cut(tree: Tree, path: Path, links: LinkCosts, site: int, link: float) -> bool:
    """Proposition 1: swapping sites with an earlier circuit of the type would cost less.

    A barred link makes the swap infinitely dear, so it never cuts.
    """
    depth = path.depth[0]
    for earlier in range(depth - 1, -1, -1):
        other = path.site[earlier]
        if other != site and tree.port[earlier] == tree.port[depth]:
            if len(tree.matrix):
                swapped = tree.matrix[depth, other] + tree.matrix[earlier, site]
            else:
                swapped = link_cost(links, tree.circuit[depth], other)
                swapped += link_cost(links, tree.circuit[earlier], site)
            if swapped < (link + path.link[earlier]) * _CHEAPER:
                return True
    return False


@kernel
def _go_down(tree: Tree, path: Path, step: Ints, site: int, link: float, new_cost: float) -> None:
    depth = path.depth[0]
    port = tree.port[depth]
    path.site[depth], path.link[depth] = site, link
    path.site_cost_before[depth], path.site_cost[site] = path.site_cost[site], new_cost
    if path.ports[site, port] == path.levels[site, port] * step[port]:
        path.levels[site, port] += 1
        path.cards_to_buy[port] -= 1
    path.ports[site, port] += 1
    path.discrepancies[depth + 1] = path.discrepancies[depth] + (site != tree.guide[depth])
    path.next_choice[depth + 1] = tree.choices.start[depth + 1]
    path.depth[0] += 1
    path.nodes[0] += 1


@kernel
def _back_up(tree: Tree, path: Path, step: Ints) -> None:
    path.depth[0] -= 1
    site, port = path.site[path.depth[0]], tree.port[path.depth[0]]
    path.site_cost[site] = path.site_cost_before[path.depth[0]]
    path.ports[site, port] -= 1
    if path.ports[site, port] == (path.levels[site, port] - 1) * step[port]:
        path.levels[site, port] -= 1
        path.cards_to_buy[port] += 1
