"""LDS beyond the paper's sizes: the same search, in one group of neighbouring sites at a time."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import QUICK_STEPS, dimension, fork, settle
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.solvers.candidate_lists import CandidateLists
from accessnet_gui.core.solvers.paper.tree.groups import (
    Group,
    Reach,
    group_around,
    guides,
    moved_off_centre,
)
from accessnet_gui.core.solvers.paper.tree.walk import (
    Tree,
    advance,
    cheapest_rest,
    next_levels,
    root,
)
from accessnet_gui.core.solvers.run import Outcome, Run


class _Stage(NamedTuple):
    reach: Reach
    guides_of_a_kind: int


_STAGES = (
    _Stage(Reach(open_sites=4, closed_sites=8, movers=0.5), guides_of_a_kind=1),
    _Stage(Reach(open_sites=3, closed_sites=4, movers=0.1), guides_of_a_kind=1),
    _Stage(Reach(open_sites=7, closed_sites=14, movers=0.3), guides_of_a_kind=3),
    _Stage(Reach(open_sites=12, closed_sites=8, movers=0.1), guides_of_a_kind=1),
)
"""Small groups take the large savings quickly; others then see what those could not."""
_FINALISTS = 3
_MOST_CIRCUITS = 24
_MOST_NODES = 3_000
"""Both of one tree."""
_NODES_PER_TREE = 600
"""Setting a tree up takes about as long as visiting this many nodes."""
_NODES_PER_CIRCUIT, _LEAST_NODES = 25_000, 5_000_000
"""The work allowed in all, unless a time limit is set."""
_CHEAPER = 1 - 1e-9


def search_groups(problem: Problem, run: Run, first: Ints) -> Outcome:
    site_of = _GroupSearch(problem, run, first).improved()
    # The search takes good equipment for the best where a site is hard to dimension.
    best = min(first, site_of, key=problem.cost)
    return Outcome(best, cut_short=bool(run.halt))


class _GroupSearch:
    def __init__(self, problem: Problem, run: Run, first: Ints) -> None:
        self._problem, self._run, self._site_of = problem, run, first.copy()
        self._cache = fork(problem.dimensioner.cache)
        self._step = self._cache.hardware.step
        self._answers: dict[tuple[bytes, ...], Ints] = {}
        allowed = max(_LEAST_NODES, _NODES_PER_CIRCUIT * len(first))
        self._work_left = np.inf if run.settings.is_time_limit_set else allowed

    def improved(self) -> Ints:
        for stage in _STAGES:
            searched: set[int] = set()
            while self._go_round(stage, searched):
                pass
        return self._site_of

    def _go_round(self, stage: _Stage, searched: set[int]) -> bool:
        """Search the group of each open site, unless it is as it was. True if any improved."""
        site_of, has_improved = self._site_of, False
        self._answers.clear()
        for centre in np.unique(site_of).tolist():
            if self._run.halt or self._work_left <= 0:
                return False
            if centre not in site_of:
                continue
            self._run.report("Searching groups of neighbouring sites", Outcome(site_of.copy()))
            group = group_around(self._problem, site_of, centre, stage.reach)
            state = hash((centre, group.circuits.tobytes(), site_of[group.circuits].tobytes()))
            if state not in searched:
                searched.add(state)
                plan = self._best_plan(group, stage)
                if self._cost(group, plan) < self._cost(group, group.plan) * _CHEAPER:
                    site_of[group.circuits], has_improved = group.sites[plan], True
        return has_improved

    def _best_plan(self, group: Group, stage: _Stage) -> Ints:
        """Port types meet only in the routers, and their trees are far smaller apart than as one.
        So each has its own search, and only the best few plans get a search of all together."""
        by_type = [np.flatnonzero(group.port == port) for port in np.unique(group.port)]
        everyone = np.arange(len(group.port))
        plans = [
            self._searched(group, guide, by_type)
            for guide in guides(self._problem, group, stage.guides_of_a_kind)
        ]
        for turn, circuits in enumerate(by_type):
            if (guide := moved_off_centre(group, circuits)) is not None:
                # Its own type comes last, or the search would only move it back.
                turns = [*by_type[:turn], *by_type[turn + 1 :], circuits]
                plans.append(self._searched(group, guide, turns))
        plans.sort(key=lambda plan: self._cost(group, plan))
        finals = [self._searched(group, plan, [everyone, *by_type]) for plan in plans[:_FINALISTS]]
        return min(finals, key=lambda plan: self._cost(group, plan))

    def _searched(self, group: Group, plan: Ints, turns: list[Ints]) -> Ints:
        """Guides and groups overlap, so over a third of the searches have been done before."""
        plan, by_number = plan.copy(), group.sites.argsort()
        numbers = group.sites[by_number]
        for circuits in turns:
            if self._run.halt:
                break
            ports = self._ports(group, group.port, plan)
            levels = self._problem.dimensioner.levels(ports)[by_number]
            in_use = levels.any(axis=1)
            question = (group.circuits[circuits], group.sites[plan[circuits]])
            key = tuple(part.tobytes() for part in (*question, numbers[in_use], levels[in_use]))
            if key not in self._answers:
                self._answers[key] = group.sites[self._search(group, plan, ports, circuits)]
            plan[circuits] = by_number[numbers.searchsorted(self._answers[key])]
        return plan

    def _search(self, group: Group, plan: Ints, ports: Ints, circuits: Ints) -> Ints:
        """Algorithm 5: better places for some circuits among the sites in use, near to `plan`."""
        link, places = np.where(ports.any(axis=1), group.link[circuits], np.inf), plan[circuits]
        rows = _most_movable(link, places, group.port[circuits])
        tree = self._tree(group, circuits[rows], link[rows], places[rows])
        held = ports - self._ports(group, tree.port, tree.guide)
        to_beat = link[rows, tree.guide].sum() + self._site_costs(group, ports).sum()
        path = root(tree, self._step, held, self._site_costs(group, held), to_beat)
        if path.cost[0] == np.inf:  # The circuits that stay already overload a site.
            return places
        cache, links, halt = self._cache, self._problem.links, self._run.halt.flag
        while (site := advance(tree, path, links, cache, _MOST_NODES, halt)) >= 0:
            rule_set, levels = int(tree.terms.rule_set[site]), next_levels(tree, path, site)
            good_enough = dimension(cache, rule_set, levels, QUICK_STEPS, cache.scratch)[1]
            settle(cache, rule_set, levels, good_enough)
        self._work_left -= _NODES_PER_TREE + path.nodes[0]
        places[rows] = path.best_site
        return places

    def _tree(self, group: Group, circuits: Ints, link: Floats, guide: Ints) -> Tree:
        start = np.arange(len(circuits) + 1) * len(group.sites)
        order, costs = link.argsort(axis=1, kind="stable"), np.sort(link, axis=1)
        choices = CandidateLists(
            start, order.ravel(), costs.ravel(), np.full(len(circuits), np.inf)
        )
        return Tree(
            circuit=group.circuits[circuits],
            port=group.port[circuits],
            choices=choices,
            matrix=link,
            cheapest_rest=cheapest_rest(choices),
            terms=self._problem.terms.only(group.sites),
            guide=guide,
            most_discrepancies=self._run.settings.beta,
        )

    def _cost(self, group: Group, plan: Ints) -> float:
        sites = self._site_costs(group, self._ports(group, group.port, plan))
        return float(group.link[np.arange(len(plan)), plan].sum() + sites.sum())

    def _ports(self, group: Group, port: Ints, plan: Ints) -> Ints:
        sites, types = len(group.sites), len(self._step)
        return np.bincount(plan * types + port, minlength=sites * types).reshape(sites, types)

    def _site_costs(self, group: Group, ports: Ints) -> Floats:
        """Those of real equipment. Proofs for every site that is tried would take minutes."""
        return self._problem.quick_site_costs(group.sites, ports)[1]


def _most_movable(link: Floats, home: Ints, port: Ints) -> Ints:
    """The rows whose links would cost least more at another site, the heaviest type first."""
    rows, elsewhere = np.arange(len(link)), link.copy()
    elsewhere[rows, home] = np.inf
    regret = elsewhere.min(axis=1) - link[rows, home]
    rows = regret.argsort(kind="stable")[: min(_MOST_CIRCUITS, np.isfinite(regret).sum())][::-1]
    return rows[port[rows].argsort(kind="stable")]
