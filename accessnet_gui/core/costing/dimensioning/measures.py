"""Quick tests that cards cannot fit in routers.

A *measure* gives each card a weight, and each router a capacity that no load of its own exceeds.
Cards fit a set of routers only if, in every measure, they weigh no more than the summed capacity.
Slots and Mbps are measures; the others catch what those two miss, such as that a 10 Gbps router
takes two 4 Gbps cards and not two and a half.
"""

import numpy as np

from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

MBPS_MEASURE = 0


def measures(
    card_mbps: Floats, slots: Ints, router_mbps: Floats, fits: Flags
) -> tuple[Floats, Floats]:
    """Weights by card and measure, and capacities by router and measure."""
    sizes = np.unique(card_mbps[card_mbps > 0])[:, None]
    # Sets of cards that compete for the same few routers.
    confined = np.vstack((~fits, ~(fits.T[None, :, :] & ~fits.T[:, None, :]).any(axis=2)))
    candidates = np.vstack(
        (
            np.ones_like(card_mbps),
            np.minimum(card_mbps, sizes),
            np.floor(card_mbps / np.maximum(sizes, card_mbps.max(initial=0) * 1e-6)),
            card_mbps >= sizes,
            confined,
            confined * card_mbps,
        )
    )
    distinct = {row.tobytes(): row for row in (card_mbps, *candidates[candidates.any(axis=1)])}
    weight = np.column_stack(list(distinct.values()))

    # A load is limited by its slots, each with the heaviest card, and by its throughput, all
    # spent on the card with the most weight for each Mbps.
    fitting = weight * fits[:, :, None]
    by_slots = slots[:, None] * fitting.max(axis=1, initial=0)
    density = (fitting / np.maximum(card_mbps, 1e-100)[:, None]).max(axis=1, initial=0)
    by_mbps = (router_mbps[:, None] + 1e-9) * density
    capacity = np.minimum(by_slots, by_mbps) * (1 + 1e-12)
    is_whole = (weight == np.floor(weight)).all(axis=0)
    return weight, np.where(is_whole, np.floor(capacity), capacity)
