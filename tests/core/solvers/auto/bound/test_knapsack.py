import itertools

import numpy as np
import pytest

from accessnet_gui.core.solvers.auto.bound import knapsack
from accessnet_gui.core.solvers.auto.bound.offers import empty_offers
from tests.uncompiled import uncompiled

SETS = np.array(list(itertools.product((0, 1), repeat=11)))


@pytest.mark.parametrize("seed", range(60))
def test_the_offers_packed_are_the_best_that_fit_whatever_the_prices(seed):
    draw = np.random.default_rng(seed)
    split, room = draw.integers(12), float(draw.integers(25))
    port, mbps = np.arange(11) >= split, draw.choice([0.0, 2.0, 3.0, 5.0, 7.0], 11)
    gain, free = draw.uniform(1, 4, 11) + mbps, draw.integers(7, size=2)
    fits = (SETS @ mbps <= room) & (SETS @ ~port <= free[0]) & (SETS @ port <= free[1])

    offers = empty_offers(np.array([split, 11 - split]))
    offers.end[:], offers.gain[:], offers.option[:] = (split, 11), gain, np.arange(11)
    sack, price, counts = knapsack.empty_knapsack(11, 2), draw.uniform(0, 2), np.zeros(2, int)
    uncompiled(knapsack.load_runs)(sack, offers, mbps, 0)
    sack.free[:], sack.port_price[:] = free, draw.uniform(0, 3, 2) * (seed % 2)
    sack.counters[knapsack.WORK] = 10**6
    uncompiled(knapsack.find_ideal)(sack, price)
    found = uncompiled(knapsack.pack)(sack, price, room, 0.0)
    assert found == pytest.approx((SETS[fits] @ gain).max())

    uncompiled(knapsack.put_first)(sack, offers, 0, counts)
    taken = np.append(offers.option[: counts[0]], offers.option[split : split + counts[1]])
    assert gain[taken].sum() == pytest.approx(found)
    assert mbps[taken].sum() <= room
    assert (counts <= free).all()
