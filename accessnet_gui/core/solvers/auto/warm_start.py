"""What an earlier result, perhaps of a slightly different project, gives a new search."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.costing.carry_over import connections_in
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.equivalence import matching_circuits
from accessnet_gui.core.numerics.arrays import Floats, Ints


class WarmStart(NamedTuple):
    bids: Floats | None = None
    """NaN for a circuit that is new."""
    assignments: tuple[Ints, ...] = ()
    """They may break rules, or leave circuits unserved."""


def warm_start(problem: Problem, start: Result | None) -> WarmStart:
    if start is None:
        return WarmStart()
    bids, project = start._multipliers, problem.project
    if bids is not None:
        bids = np.append(bids, np.nan)[matching_circuits(start.project, project)]
    plans = [start.plan] if start.plan else []
    return WarmStart(bids, tuple(problem.options(connections_in(project, p)) for p in plans))
