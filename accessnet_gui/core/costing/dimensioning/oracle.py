"""What compiled solvers ask: the cost of a configuration at a site, from the table or a memo."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Floats, Ints
from accessnet_gui.core.compiled import (
    address_of,
    call_at,
    entry_point,
    kernel,
    plain,
    small_kernel,
)
from accessnet_gui.core.costing.dimensioning.floors import Floors
from accessnet_gui.core.costing.dimensioning.hardware import Fit, Hardware, SiteRules, empty_fit
from accessnet_gui.core.costing.dimensioning.racks import LARGEST_RACK, search_racks
from accessnet_gui.core.costing.dimensioning.table import Table

_QUICK_STEPS = 4_000


class Oracle(NamedTuple):
    """The memo is written to, so each thread needs an oracle of its own: see `fork`."""

    hardware: Hardware
    floors: Floors
    rules: SiteRules
    table: Table
    memo_key: Ints
    """Rows of the levels and then the rule set plus one, so that a zeroed row is free."""
    memo_cost: Floats
    """Rows of the lower and the upper bound."""
    memo_size: Ints
    scratch: Fit
    learn_address: int


def new_oracle(hardware: Hardware, floors: Floors, rules: SiteRules, table: Table) -> Oracle:
    rows = 16 if _is_all_in_table(hardware, rules, table) else 2**19
    key = np.zeros((rows, len(hardware.step) + 1), dtype=np.int64)
    size, scratch = np.zeros(1, dtype=np.int64), empty_fit(hardware, LARGEST_RACK)
    return Oracle(hardware, floors, rules, table, key, np.zeros((rows, 2)), size, scratch, 0)


def fork(oracle: Oracle) -> Oracle:
    """An oracle with a memo of its own, that can answer `cost_range`."""
    fresh = new_oracle(oracle.hardware, oracle.floors, oracle.rules, oracle.table)
    if _is_all_in_table(oracle.hardware, oracle.rules, oracle.table):
        return fresh
    return fresh._replace(learn_address=address_of(_learn, oracle, 0, oracle.hardware.step))


def _is_all_in_table(hardware: Hardware, rules: SiteRules, table: Table) -> bool:
    return len(rules.max_mbps) == 1 and bool((table.extent == hardware.top_level).all())


@small_kernel
def cost_range(oracle: Oracle, rule_set: int, levels: Ints) -> tuple[float, float]:
    """Bounds on the equipment's cost, which differ only for a large and awkward site.

    The upper is the cost of real equipment. Both are infinite over the site's limits.
    """
    index, in_table = 0, rule_set == 0
    for port in range(len(levels)):
        in_table &= levels[port] <= oracle.table.extent[port]
        index += levels[port] * oracle.table.stride[port]
    if in_table:
        return oracle.table.cost[index], oracle.table.cost[index]
    row = _memo_row(oracle.memo_key, rule_set, levels)
    if not oracle.memo_key[row, -1]:
        row = call_at(oracle.learn_address, (oracle, plain(rule_set), levels))
    return oracle.memo_cost[row, 0], oracle.memo_cost[row, 1]


def _learn(oracle: Oracle, rule_set: int, levels: Ints) -> int:
    lower, upper = dimension(oracle, rule_set, levels, plain(_QUICK_STEPS), oracle.scratch)
    return _remember(oracle, rule_set, levels, lower, upper)


@entry_point
def dimension(
    oracle: Oracle, rule_set: int, levels: Ints, steps: int, fit: Fit
) -> tuple[float, float]:
    return search_racks(oracle.hardware, oracle.floors, oracle.rules, rule_set, levels, steps, fit)


@entry_point
def settle(oracle: Oracle, rule_set: int, levels: Ints, cost: float) -> None:
    """Record a configuration's exact cost, found by other means."""
    _remember(oracle, rule_set, levels, cost, cost)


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
def _remember(oracle: Oracle, rule_set: int, levels: Ints, lower: float, upper: float) -> int:
    keys = oracle.memo_key
    if 3 * oracle.memo_size[0] > 2 * len(keys):
        oracle.memo_size[0] = 0
        for row in range(len(keys)):
            keys[row, -1] = 0
    row = _memo_row(keys, rule_set, levels)
    for port in range(len(levels)):
        keys[row, port] = levels[port]
    keys[row, -1] = rule_set + 1
    oracle.memo_cost[row, 0], oracle.memo_cost[row, 1] = lower, upper
    oracle.memo_size[0] += 1
    return row
