"""What a site costs for what it serves: the one sum of opening and equipment for every solver."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.compiling.decorators import entry_point, kernel, small_kernel
from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache, cost_range
from accessnet_gui.core.numerics.arrays import Floats, Ints


class SiteTerms(NamedTuple):
    """All that sets one site's cost apart from another's."""

    opening: Floats
    """What its first circuit adds, beside equipment."""
    rule_set: Ints

    def only(self, sites: Ints) -> "SiteTerms":
        return SiteTerms._make(column[sites] for column in self)


@small_kernel
def site_cost(cache: CostCache, terms: SiteTerms, site: int, levels: Ints) -> tuple[float, float]:
    """Bounds on the paper's E_j, which differ only for a large and awkward site.

    The upper is the cost of real equipment. Both are infinite over the site's limits.
    """
    if is_empty(levels):
        return 0.0, 0.0
    lower, upper = cost_range(cache, terms.rule_set[site], levels)
    return terms.opening[site] + lower, terms.opening[site] + upper


@entry_point
def site_cost_bounds(cache: CostCache, terms: SiteTerms, sites: Ints, levels: Ints) -> Floats:
    """`site_cost` for each site with its row of levels: the lower bounds, then the upper."""
    bounds = np.empty((2, len(sites)))
    for row, site in enumerate(sites):
        bounds[0, row], bounds[1, row] = site_cost(cache, terms, site, levels[row])
    return bounds


@kernel
def is_empty(levels: Ints) -> bool:
    total = 0
    for level in levels:
        total += level
    return total == 0
