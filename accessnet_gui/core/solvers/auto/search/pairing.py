"""Placing a terminal's two circuits together, which moves of one at a time cannot do."""

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, plain
from accessnet_gui.core.numerics.arrays import Flags
from accessnet_gui.core.solvers.auto.search.region import NONE, Region
from accessnet_gui.core.solvers.auto.search.transport import Transport, keep, move, rebalance, undo

_NO_ZONE = -2


@kernel
def improve_pairs(region: Region, links: Transport, least_saving: float, outdated: Flags) -> None:
    """Prices say which pairs might gain. Each is tried, and kept if the links then cost less."""
    for main in region.protected:
        backup = links.sibling[main]
        least = _paid(links, main, links.home[main]) + _paid(links, backup, links.home[backup])
        least, moves = least - least_saving, (NONE, NONE, NONE, NONE)
        for lead, other in ((main, backup), (backup, main)):
            first = _best_outside(region, links, lead, plain(_NO_ZONE))
            second = _best_outside(region, links, other, region.zone[first])
            paid = _paid(links, lead, first) + _paid(links, other, second)
            if paid < least:
                least, moves = paid, (lead, first, other, second)
        if moves[0] != NONE and _saves(links, moves, least_saving):
            outdated[links.family[main]] = outdated[links.family[backup]] = True


@kernel
def _paid(links: Transport, circuit: int, outlet: int) -> float:
    return links.full_cost[circuit, outlet] + links.price[links.family[circuit], outlet]


@kernel
def _best_outside(region: Region, links: Transport, circuit: int, zone: int) -> int:
    family, best = links.family[circuit], NONE
    for outlet in links.hosts[family, : links.host_count[family]]:
        if region.zone[outlet] != zone and _paid(links, circuit, outlet) < _paid(
            links, circuit, best
        ):
            best = outlet
    return best


@kernel
def _saves(links: Transport, moves: tuple[int, int, int, int], least_saving: float) -> bool:
    lead, first, other, second = moves
    families = links.family[lead], links.family[other]
    before = links.total[families[0]], links.total[families[1]]
    for circuit, outlet in ((other, plain(NONE)), (lead, first), (other, second)):
        move(links, links.family[circuit], circuit, outlet)
    change = 0.0
    for turn in range(1 + (families[0] != families[1])):
        change += rebalance(links, families[turn], np.inf) - before[turn]
    for turn in range(2):
        if change < -least_saving:
            keep(links, families[turn])
        else:
            undo(links, families[turn])
    for turn in range(2 if change >= -least_saving else 0):
        links.total[families[turn]] = before[turn]
    return change < -least_saving
