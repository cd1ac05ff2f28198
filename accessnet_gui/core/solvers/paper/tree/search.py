"""Searching the tree of a whole project, for BC and for LDS at the paper's sizes."""

import time
from functools import partial
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import fork, settle
from accessnet_gui.core.costing.link_costs import cost_matrix
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.solvers.candidate_lists import candidate_lists
from accessnet_gui.core.solvers.paper.tree.size import describe_share, estimated_nodes
from accessnet_gui.core.solvers.paper.tree.walk import (
    FINISHED,
    PAUSED,
    Path,
    Tree,
    advance,
    cheapest_rest,
    next_levels,
    root,
)
from accessnet_gui.core.solvers.run import Outcome, Run

_MOST_LINKS = 4_000_000
_NODES_PER_PAUSE = 20_000
_ESTIMATING_SHARE = 0.05
_LEAST_SECONDS = 1.0
"""No search is given up sooner, as its first better plans shrink the tree the most."""
_HOPELESS = 100
"""A search is given up if it would take this many times its limit."""


class Searched(NamedTuple):
    outcome: Outcome
    is_exhaustive: bool = False
    """Whether every plan within the discrepancies was seen or ruled out, at its exact cost."""


def search_tree(
    problem: Problem, run: Run, first: Ints | None, most_discrepancies: int
) -> Searched:
    """The best assignment found, starting from `first`."""
    if run.halt:
        return Searched(Outcome(first, cut_short=True))
    tree = _tree(problem, first, most_discrepancies)
    best, best_cost = first, np.inf if first is None else problem.cost(first)
    new_root, cache = partial(_root, problem, tree), fork(problem.dimensioner.cache)
    path, started, answer = new_root(best_cost), time.perf_counter(), PAUSED
    whole, next_estimate = 0.0, 0.0
    while answer != FINISHED:
        seen, seconds = int(path.nodes[0]), time.perf_counter() - started
        if run.halt:
            return Searched(Outcome(best, note=describe_share(seen, whole), cut_short=True))
        if seconds >= next_estimate:
            fresh, effort = partial(new_root, best_cost), _ESTIMATING_SHARE * seconds
            whole = estimated_nodes(tree, fresh, problem.links, cache, run, effort)
            if _is_hopeless(run, seen, whole, seconds):
                return Searched(_given_up(best, describe_share(seen, whole)))
            next_estimate = max(_LEAST_SECONDS, 2 * seconds)
        run.report("Searching the tree of assignments", Outcome(best))
        answer = advance(tree, path, problem.links, cache, seen + _NODES_PER_PAUSE, run.halt.flag)
        if answer >= 0:
            rule_set, levels = problem.terms.rule_set[answer], next_levels(tree, path, answer)
            settle(cache, rule_set, levels, problem.dimensioner.cost(rule_set, levels))
        if path.best_cost[0] < best_cost:
            best, best_cost = path.best_site[np.argsort(tree.circuit)], path.best_cost[0]
    has_every_link = bool(np.isinf(tree.choices.cheapest_omitted).all())
    return Searched(Outcome(best), has_every_link and problem.dimensioner.all_proven)


def _is_hopeless(run: Run, seen: int, whole: float, seconds: float) -> bool:
    if run.settings.is_time_limit_set or seconds < _LEAST_SECONDS:
        return False
    return whole * seconds > _HOPELESS * run.settings.time_limit * seen > 0


def _given_up(best: Ints | None, seen: str) -> Outcome:
    why = f"Ended early, as it could not finish. {seen} Set a time limit to make it go on."
    return Outcome(reason=f"No plan was found. {why}") if best is None else Outcome(best, note=why)


def _tree(problem: Problem, guide: Ints | None, most_discrepancies: int) -> Tree:
    project = problem.project
    mbps = np.array([link.mbps for link in project.links])[project.circuits.link]
    order = np.argsort(-mbps, kind="stable")
    choices = candidate_lists(problem, max(2, _MOST_LINKS // len(order)), order)
    fits_in_memory = len(order) * len(problem.sites) <= _MOST_LINKS
    return Tree(
        circuit=order,
        port=problem.port[order],
        choices=choices,
        matrix=cost_matrix(problem.links, order if fits_in_memory else order[:0], problem.sites),
        cheapest_rest=cheapest_rest(choices),
        terms=problem.terms,
        guide=np.full(len(order), -1) if guide is None else guide[order],
        most_discrepancies=most_discrepancies,
    )


def _root(problem: Problem, tree: Tree, best_cost: float) -> Path:
    ports = np.zeros((len(problem.sites), problem.port_count), dtype=np.int64)
    step = problem.dimensioner.cache.hardware.step
    path = root(tree, step, ports, np.zeros(len(ports)), best_cost)
    path.cost[0] = problem.fixed_cost
    return path
