"""What compiled solvers ask: the cost of a configuration at a site, from the table or a memo."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import (
    address_of,
    call_at,
    entry_point,
    kernel,
    plain,
    small_kernel,
)
from accessnet_gui.core.costing.dimensioning.cost_table import CostTable
from accessnet_gui.core.costing.dimensioning.hardware import Fit, Hardware, SiteRules, empty_fit
from accessnet_gui.core.costing.dimensioning.lower_bounds import LowerBounds
from accessnet_gui.core.costing.dimensioning.router_sets import LARGEST_SET, search_router_sets
from accessnet_gui.core.numerics.arrays import Floats, Ints

QUICK_STEPS = 4_000


class CostCache(NamedTuple):
    """The memo is written to, so each thread needs a cache of its own: see `fork`."""

    hardware: Hardware
    lower_bounds: LowerBounds
    rules: SiteRules
    table: CostTable
    memo_key: Ints
    """Rows of the levels and then the rule set plus one, so that a zeroed row is free."""
    memo_cost: Floats
    """Rows of the lower and the upper bound."""
    memo_size: Ints
    scratch: Fit
    learn_address: int


def new_cache(
    hardware: Hardware, lower_bounds: LowerBounds, rules: SiteRules, table: CostTable
) -> CostCache:
    rows = 16 if _is_all_in_table(hardware, rules, table) else 2**19
    key = np.zeros((rows, len(hardware.step) + 1), dtype=np.int64)
    size, scratch = np.zeros(1, dtype=np.int64), empty_fit(hardware, LARGEST_SET)
    return CostCache(
        hardware, lower_bounds, rules, table, key, np.zeros((rows, 2)), size, scratch, 0
    )


def fork(cache: CostCache) -> CostCache:
    """A cache with a memo of its own, that can answer `cost_range`."""
    fresh = new_cache(cache.hardware, cache.lower_bounds, cache.rules, cache.table)
    if _is_all_in_table(cache.hardware, cache.rules, cache.table):
        return fresh
    return fresh._replace(learn_address=address_of(_learn, cache, 0, cache.hardware.step))


def _is_all_in_table(hardware: Hardware, rules: SiteRules, table: CostTable) -> bool:
    return len(rules.max_mbps) == 1 and bool((table.extent == hardware.top_level).all())


@small_kernel
def cost_range(cache: CostCache, rule_set: int, levels: Ints) -> tuple[float, float]:
    """Bounds on the equipment's cost, which differ only for a large and awkward site.

    The upper is the cost of real equipment. Both are infinite over the site's limits.
    """
    index, in_table = 0, rule_set == 0
    for port in range(len(levels)):
        in_table &= levels[port] <= cache.table.extent[port]
        index += levels[port] * cache.table.stride[port]
    if in_table:
        return cache.table.cost[index], cache.table.cost[index]
    row = _memo_row(cache.memo_key, rule_set, levels)
    if not cache.memo_key[row, -1]:
        row = call_at(cache.learn_address, (cache, plain(rule_set), levels))
    return cache.memo_cost[row, 0], cache.memo_cost[row, 1]


def _learn(cache: CostCache, rule_set: int, levels: Ints) -> int:
    lower, upper = dimension(cache, rule_set, levels, plain(QUICK_STEPS), cache.scratch)
    return _remember(cache, rule_set, levels, lower, upper)


@entry_point
def dimension(
    cache: CostCache, rule_set: int, levels: Ints, steps: int, fit: Fit
) -> tuple[float, float]:
    return search_router_sets(
        cache.hardware, cache.lower_bounds, cache.rules, rule_set, levels, steps, fit
    )


@entry_point
def settle(cache: CostCache, rule_set: int, levels: Ints, cost: float) -> None:
    """Record a configuration's exact cost, found by other means."""
    _remember(cache, rule_set, levels, cost, cost)


@kernel
def _memo_row(keys: Ints, rule_set: int, levels: Ints) -> int:
    """The row that holds this configuration, or else the free row where it belongs."""
    mixed = rule_set
    for level in levels:
        mixed = (mixed ^ level) * 0x2545F4914F6CDD1D + 1
    row = (mixed >> 32) & (len(keys) - 1)
    while keys[row, -1]:
        same = keys[row, -1] == rule_set + 1
        for port in range(len(levels)):
            same &= keys[row, port] == levels[port]
        if same:
            break
        row = (row + 1) & (len(keys) - 1)
    return row


@kernel
def _remember(cache: CostCache, rule_set: int, levels: Ints, lower: float, upper: float) -> int:
    keys = cache.memo_key
    if 3 * cache.memo_size[0] > 2 * len(keys):
        cache.memo_size[0] = 0
        for row in range(len(keys)):
            keys[row, -1] = 0
    row = _memo_row(keys, rule_set, levels)
    for port in range(len(levels)):
        keys[row, port] = levels[port]
    keys[row, -1] = rule_set + 1
    cache.memo_cost[row, 0], cache.memo_cost[row, 1] = lower, upper
    cache.memo_size[0] += 1
    return row
