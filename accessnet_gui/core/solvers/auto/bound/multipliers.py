"""The relaxation's multipliers, one for each rule that spans sites."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.numerics.arrays import Floats


class Multipliers(NamedTuple):
    """The other fields are parts of the first."""

    vector: Floats
    circuit: Floats
    """u_i, for the rule that each circuit has one option."""
    rebate: Floats
    """By port type, paid to a site for each level: the project needs a whole number of them."""
    weight_price: Floats
    """What a unit of unserved weight counts as in money. It is 1 where there is no budget."""
    toll: Floats
    """By conflict, charged on each of its options."""

    def copy(self) -> "Multipliers":
        return multipliers(self.circuit, self.rebate, self.weight_price[0], self.toll)


def multipliers(circuit: Floats, rebate: Floats, weight_price: float, toll: Floats) -> Multipliers:
    vector = np.concatenate((circuit, rebate, [weight_price], toll))
    bids, price = len(circuit), len(circuit) + len(rebate)
    parts = vector[:bids], vector[bids:price], vector[price : price + 1], vector[price + 1 :]
    return Multipliers(vector, *parts)
