"""How much of its tree a search has seen, by Knuth's estimate of the whole."""

import math
import time
from collections.abc import Callable

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import CostCache
from accessnet_gui.core.costing.link_costs import LinkCosts
from accessnet_gui.core.presentation.phrases import percent_at_most
from accessnet_gui.core.solvers.paper.tree.walk import Path, Tree, dive
from accessnet_gui.core.solvers.run import Run

_LEAST_DIVES = 10
_MOST_FOCUS = 16.0


def estimated_nodes(
    tree: Tree,
    root: Callable[[], Path],
    links: LinkCosts,
    cache: CostCache,
    run: Run,
    seconds: float,
) -> float:
    """The nodes that the bound and the cuts leave, as the mean of random dives for some seconds.

    It is unbiased, so it is k times too high once in k at most. Usually it is too low.
    """
    random, end = np.random.default_rng(run.settings.seed), time.perf_counter() + seconds
    estimates: list[float] = []
    while len(estimates) < _LEAST_DIVES or (time.perf_counter() < end and not run.halt):
        focus, draws = _MOST_FOCUS * random.random() ** 2, random.random(len(tree.port))
        estimates.append(dive(tree, root(), links, cache, focus, draws))
    return float(np.mean(estimates))


def describe_share(seen: int, whole: float) -> str:
    """Nothing where the estimate is too rough to tell the search from a finished one."""
    if not 0 < 10 * seen < whole:
        return ""
    if (share := seen / whole) >= 1e-4:
        return f"By estimate, it saw at most {percent_at_most(share)} of its tree."
    return f"By estimate, it saw less than 1 part in 10^{int(-math.log10(share))} of its tree."
