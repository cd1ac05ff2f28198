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
    gain = loss = gain_at_price = loss_at_price = 0.0
    if rising != NONE:
        level = layout.levels[rising, port]
        room = (region.ladder[UP, port, level] - level) * step
        if np.isnan(margins[rising, 2 * port + UP]):
            margins[rising, 2 * port + UP] = _most_gain(links, port, rising, room)
        gain = margins[rising, 2 * port + UP]
        gain_at_price = room * links.price[port, rising] if level else np.inf
    if falling != NONE:
        kept = region.ladder[DOWN, port, layout.levels[falling, port]] * step
        turned_away = max(0, links.load[port, falling] - kept)
        if np.isnan(margins[falling, 2 * port + DOWN]):
            margins[falling, 2 * port + DOWN] = _least_loss(links, port, falling, turned_away)
        loss = margins[falling, 2 * port + DOWN]
        loss_at_price = turned_away * links.price[port, falling]
    return max(loss_at_price - gain, loss - gain_at_price)


@kernel
def _most_gain(links: Transport, port: int, site: int, room: int) -> float:
    """New ports go at best to the circuits from elsewhere who would pay the most for them."""
    total = 0.0
    if links.price[port, site] > 0 or not links.capacity[port, site]:
        for gain in links.amounts[: min(room, list_offers(links, port, site, room))]:
            total += gain
    return total


@kernel
def _least_loss(links: Transport, port: int, site: int, turned_away: int) -> float:
    """Those who must leave pay at least their next best link and its port's price."""
    circuit, count = links.first_member[port, site], 0
    while circuit != NONE and turned_away:
        other = next_best(links, port, circuit)
        elsewhere = links.cost[circuit, other] + links.price[port, other]
        links.amounts[count] = links.cost[circuit, site] - elsewhere
        circuit, count = links.neighbours[circuit, 1], count + 1
    if turned_away < count:
        sort_falling(links.amounts, links.picked, plain(0), count)
    total = 0.0
    for gain in links.amounts[:turned_away]:
        total -= gain
    return total
