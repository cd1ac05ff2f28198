"""Quick lower bounds on what a step on the ladder does to a region's links."""

import numpy as np

from accessnet_gui.core.compiling.decorators import kernel, plain, small_kernel
from accessnet_gui.core.solvers.auto.bound.offers import sort_falling
from accessnet_gui.core.solvers.auto.search.layout import Layout
from accessnet_gui.core.solvers.auto.search.region import DOWN, NONE, UP, Region
from accessnet_gui.core.solvers.auto.search.transport import Transport, list_offers, next_best


@small_kernel
def least_link_change(
    region: Region, layout: Layout, port: int, rising: int, falling: int
) -> float:
    """For a step up at one site and down at another. Either may be `NONE`."""
    links, margins, step = layout.links, layout.margins, region.step[port]
    family, first = region.family[port], region.first_outlet[port]
    gain = loss = gain_at_price = loss_at_price = 0.0
    if rising != NONE:
        level = layout.levels[rising, port]
        room = (region.ladder[UP, port, level] - level) * step
        if np.isnan(margins[rising, 2 * port + UP]):
            margins[rising, 2 * port + UP] = _most_gain(links, family, first + rising, room)
        gain = margins[rising, 2 * port + UP]
        gain_at_price = room * links.price[family, first + rising] if level else np.inf
    if falling != NONE:
        kept = region.ladder[DOWN, port, layout.levels[falling, port]] * step
        turned_away = max(0, links.load[family, first + falling] - kept)
        if np.isnan(margins[falling, 2 * port + DOWN]):
            margins[falling, 2 * port + DOWN] = _least_loss(
                links, family, first + falling, turned_away
            )
        loss = margins[falling, 2 * port + DOWN]
        loss_at_price = turned_away * links.price[family, first + falling]
    return max(loss_at_price - gain, loss - gain_at_price)


@kernel
def _most_gain(links: Transport, family: int, outlet: int, room: int) -> float:
    """New ports go at best to the circuits from elsewhere who would pay the most for them."""
    total = 0.0
    if links.price[family, outlet] > 0 or not links.capacity[family, outlet]:
        for gain in links.amounts[: min(room, list_offers(links, family, outlet, room))]:
            total += gain
    return total


@kernel
def _least_loss(links: Transport, family: int, outlet: int, turned_away: int) -> float:
    """Those who must leave pay at least their next best link and its port's price."""
    circuit, count = links.first_member[family, outlet], 0
    while circuit != NONE and turned_away:
        other = next_best(links, family, circuit)
        elsewhere = links.cost[circuit, other] + links.price[family, other]
        links.amounts[count] = links.cost[circuit, outlet] - elsewhere
        circuit, count = links.neighbours[circuit, 1], count + 1
    if turned_away < count:
        sort_falling(links.amounts, links.picked, plain(0), count)
    total = 0.0
    for gain in links.amounts[:turned_away]:
        total -= gain
    return total
