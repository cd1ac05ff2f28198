"""The links that `transport` keeps up as ports change, against a linear program solved afresh."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import linprog

from accessnet_gui.core.solvers.auto.search import transport
from accessnet_gui.core.solvers.auto.search.region import NONE
from tests.uncompiled import uncompiled

resize, set_capacity, rebalance, keep, undo = (
    uncompiled(getattr(transport, name))
    for name in ("resize", "set_capacity", "rebalance", "keep", "undo")
)
CIRCUITS, OUTLETS, CHANGES = 18, 5, 25
SIBLINGS_ON_ONE_PATH = (100, 148)
ZONE, NEXT_IN_ZONE = np.array([0, 0, 1, 2, 2, 3]), np.array([1, 0, 2, 4, 3, 5])


def random_transport(draw, pairs=0):
    """Two families. Some links are barred, many tie, and having no site is sometimes cheap."""
    cost = draw.integers(1, draw.choice([6, 100]), (CIRCUITS, OUTLETS + 1)).astype(float)
    cost[draw.random(cost.shape) < 0.2] = np.inf
    cost[:, NONE] = draw.choice([4, 60, 1e4], CIRCUITS)
    sibling, (mains, backups) = np.full(CIRCUITS, NONE), draw.permutation(CIRCUITS).reshape(2, -1)
    sibling[mains[:pairs]], sibling[backups[:pairs]] = backups[:pairs], mains[:pairs]
    region = SimpleNamespace(
        first_circuit=np.array([0, 6, CIRCUITS]),
        cost=cost,
        sibling=sibling,
        protected=mains[:pairs],
        next_in_zone=NEXT_IN_ZONE,
    )
    return transport.unserved_transport(region)


def change_ports(work, family, draw):
    for outlet in draw.choice(OUTLETS, draw.integers(1, 4), replace=False):
        resize(work, family, outlet, draw.choice([0, 1, 2, 3, 6]))


def go_back(work, family, capacity):
    for outlet in range(OUTLETS):
        set_capacity(work, family, outlet, capacity[outlet])
    undo(work, family)


def least_cost(work, family):
    cost = work.full_cost[work.family == family]
    circuit, outlet = np.nonzero(cost < np.inf)
    within = outlet == np.arange(OUTLETS + 1)[:, None], work.capacity[family]
    served = circuit == np.arange(len(cost))[:, None], np.ones(len(cost))
    return linprog(cost[circuit, outlet], *within, *served).fun


def checked_cost(work, family):
    """Of the links as they stand, which must fit the ports."""
    own = np.flatnonzero(work.family == family)
    load = np.bincount(work.home[own] % (OUTLETS + 1), minlength=OUTLETS + 1)
    assert (load == work.load[family]).all()
    assert (load <= work.capacity[family]).all()
    cost = work.full_cost[own, work.home[own]].sum()
    assert work.total[family] == cost < np.inf
    return cost


@pytest.mark.parametrize("seed", range(12))
def test_links_stay_the_cheapest_through_changes_that_are_kept_cut_off_or_undone(seed):
    draw = np.random.default_rng(seed)
    work = random_transport(draw)
    for family in draw.integers(2, size=CHANGES):
        capacity, homes = work.capacity[family].copy(), work.home.copy()
        change_ports(work, family, draw)
        least = least_cost(work, family)
        cutoff = draw.choice([np.inf, least + 0.5, least - draw.integers(30) - 0.5])
        found = rebalance(work, family, cutoff)
        if cutoff < least:
            assert cutoff <= found <= least + 1e-6
        else:
            assert found == checked_cost(work, family) == pytest.approx(least)
        if cutoff < least or draw.random() < 0.3:
            go_back(work, family, capacity)
            assert (work.home == homes).all()
        else:
            keep(work, family)


@pytest.mark.parametrize("seed", [*range(10), *SIBLINGS_ON_ONE_PATH])
def test_siblings_never_share_a_zone(seed):
    draw = np.random.default_rng(seed)
    work = random_transport(draw, pairs=7)
    paired = np.flatnonzero(work.sibling != NONE)
    for family in draw.integers(2, size=CHANGES):
        capacity, homes, cost = work.capacity[family].copy(), work.home.copy(), work.cost.copy()
        total = work.total[family]
        change_ports(work, family, draw)
        assert rebalance(work, family, np.inf) == checked_cost(work, family)
        own, other = work.home[paired], work.home[work.sibling[paired]]
        assert not ((ZONE[own] == ZONE[other]) & (own != NONE)).any()
        if draw.random() < 0.4:
            with np.errstate(invalid="ignore"):  # Siblings may cross, so the caller sets the total.
                go_back(work, family, capacity)
            work.total[family] = total
            assert (work.home == homes).all()
            assert (work.cost == cost).all()
        else:
            keep(work, family)
