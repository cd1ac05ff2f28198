"""Algorithm 1: the cost of every configuration up to some size, by dynamic programming."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point
from accessnet_gui.core.costing.dimensioning.hardware import Fit, Hardware
from accessnet_gui.core.costing.dimensioning.loads import maximal_loads
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

_MOST_LOADS = 1_000
_MOST_STEPS = 150_000_000


class CostTable(NamedTuple):
    """A configuration's index is `levels @ stride`, as in the paper's Table 1."""

    extent: Ints
    """The highest level of each type that is held; -1 if the catalogue allows no table."""
    stride: Ints
    cost: Floats
    last_load: Ints
    """For each configuration, one load of its cheapest routers."""
    loads: Ints
    load_router: Ints


def strides(extent: Ints) -> Ints:
    return np.cumprod(np.append(extent + 1, 1)[::-1])[::-1][1:].copy()


def build_table(hardware: Hardware, most_cells: int) -> CostTable:
    """Cover every configuration if `most_cells` allows, or else the small ones."""
    types = len(hardware.step)
    listing = _undominated_loads(hardware)
    if listing is None:
        nothing = np.zeros(0, dtype=np.int64)
        unheld, loads = np.full(types, -1), np.zeros((0, types), dtype=np.int64)
        return CostTable(unheld, np.zeros_like(unheld), np.zeros(0), nothing, loads, nothing)
    loads, load_router = listing
    most_cells = min(most_cells, _MOST_STEPS // len(loads))
    extent = hardware.top_level.copy()
    while np.prod(extent + 1.0) > most_cells:
        widest = np.argmax(extent)
        extent[widest] = extent[widest] * 0.9
    cells = int(np.prod(extent + 1))
    last_load = np.zeros(cells, dtype=np.int64)
    table = CostTable(extent, strides(extent), np.zeros(cells), last_load, loads, load_router)
    _fill(table, hardware.router_price[load_router], hardware.card_price)
    return table


def table_fit(table: CostTable, levels: Ints) -> Fit:
    """The routers and cards behind a configuration's cost."""
    routers, cards = [], []
    while levels.any():
        load = table.last_load[levels @ table.stride]
        routers.append(table.load_router[load])
        cards.append(np.minimum(levels, table.loads[load]))
        levels = levels - cards[-1]
    return Fit(np.array([len(routers)]), np.array(routers), np.array(cards))


def _undominated_loads(hardware: Hardware) -> tuple[Ints, Ints] | None:
    """Loads and their routers, without any that a router no dearer can also hold."""
    if not len(hardware.step) or (np.diff(hardware.first_card) != 1).any():
        return None
    loads, routers = np.zeros((0, len(hardware.step)), dtype=np.int64), np.zeros(0, dtype=np.int64)
    for router in reversed(range(len(hardware.router_price))):
        own = maximal_loads(hardware, router, _MOST_LOADS - len(loads))
        if own is None:
            return None
        is_within: Flags = np.all(own[:, None, :] <= loads[None, :, :], axis=2)
        own = own[~is_within.any(axis=1)]
        loads, routers = np.vstack((loads, own)), np.append(routers, np.full(len(own), router))
    return loads, routers


@entry_point
def _fill(table: CostTable, load_price: Floats, card_price: Floats) -> None:
    levels, last = np.zeros(len(table.extent), dtype=np.int64), len(table.extent) - 1
    router_cost = np.zeros(len(table.cost))
    # By load: where the table holds what it leaves of all types but the last, which changes most.
    leading = np.zeros(len(load_price), dtype=np.int64)
    for index in range(1, len(table.cost)):
        port = last
        while levels[port] == table.extent[port]:
            levels[port] = 0
            port -= 1
        levels[port] += 1
        for load in range(len(load_price) if port < last else 0):
            leading[load] = 0
            for kind in range(last):
                leading[load] += max(0, levels[kind] - table.loads[load, kind]) * table.stride[kind]
        least, best, level = np.inf, 0, levels[last]
        for load in range(len(load_price)):
            # Some router holds a card of this type, so only those need be tried last.
            if table.loads[load, port]:
                rest = leading[load] + max(0, level - table.loads[load, last])
                if load_price[load] + router_cost[rest] < least:
                    least, best = load_price[load] + router_cost[rest], load
        router_cost[index] = table.cost[index] = least
        table.last_load[index] = best
        for kind in range(len(levels)):
            table.cost[index] += levels[kind] * card_price[kind]
