"""Integer programs, built from arrays and solved by HiGHS."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

_Status = highspy.HighsModelStatus


class Solution(NamedTuple):
    values: Floats | None
    """Of the columns, in the best solution found."""
    bound: float
    """Nothing costs less; infinite if there is no solution."""
    finished: bool
    row_prices: Floats

    def counts(self, columns: Ints) -> Ints:
        assert self.values is not None
        return np.rint(self.values[columns]).astype(np.int64)


class Matrix(NamedTuple):
    """A program's numbers. Column j has the entries from `starts[j]` up to `starts[j + 1]`."""

    cost: Floats
    upper: Floats
    whole: Flags
    low: Floats
    high: Floats
    starts: Ints
    rows: Ints
    values: Floats


class Program:
    """A minimisation over non-negative columns."""

    def __init__(self) -> None:
        self.constant = 0.0
        self.column_count = 0
        self.row_count = 0
        self._columns: list[Floats] = [np.empty((3, 0))]
        self._rows: list[Floats] = [np.empty((2, 0))]
        self._entries: list[Floats] = [np.empty((3, 0))]

    def add_columns(self, cost: ArrayLike, upper: ArrayLike = np.inf, *, whole: ArrayLike) -> Ints:
        """A column for each cost; the result holds their numbers, in the same shape."""
        self._columns.append(_side_by_side(cost, upper, whole))
        numbers = self.column_count + np.arange(np.size(cost))
        self.column_count += len(numbers)
        return numbers.reshape(np.shape(cost))

    def add_rows(self, count: int, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> Ints:
        numbers = self.row_count + np.arange(count)
        self._rows.append(_side_by_side(numbers, low, high)[1:])
        self.row_count += count
        return numbers

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        """Set coefficients; the arguments broadcast. Each cell may be set only once."""
        self._entries.append(_side_by_side(rows, columns, values))

    def cap_cost(self, most: float) -> None:
        """Make a row of the cost so far, and begin the objective afresh."""
        columns = np.hstack(self._columns)
        # Scaled so that HiGHS's tolerance is a small share of it, in any currency.
        unit = most / 1e4 or 1.0
        row = self.add_rows(1, high=(most - self.constant) / unit)
        self.put(row, np.arange(self.column_count), columns[0] / unit)
        columns[0], self._columns, self.constant = 0.0, [columns], 0.0

    def matrix(self) -> Matrix:
        cost, upper, whole = np.hstack(self._columns)
        low, high = np.hstack(self._rows)
        entries = np.hstack(self._entries)
        entries = entries[:, entries[2] != 0]
        rows, columns, values = entries[:, np.argsort(entries[1], kind="stable")]
        starts = np.searchsorted(columns, np.arange(self.column_count + 1))
        return Matrix(cost, upper, whole != 0, low, high, starts, rows.astype(np.int64), values)

    def highs(self, scale: float = 1.0) -> highspy.Highs:
        """The program loaded into a quiet solver, with its costs multiplied by `scale`."""
        cost, upper, whole, low, high, starts, rows, values = self.matrix()
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = self.column_count, self.row_count
        model.col_cost_, model.offset_ = cost * scale, self.constant * scale
        model.col_lower_, model.col_upper_ = np.zeros(self.column_count), upper
        model.row_lower_, model.row_upper_ = low, high
        model.a_matrix_.start_ = starts.tolist()
        model.a_matrix_.index_ = rows.tolist()
        model.a_matrix_.value_ = values.tolist()
        if whole.any():
            kinds = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)
            model.integrality_ = [kinds[flag] for flag in whole.tolist()]
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.passModel(model)
        return highs

    def solve(
        self,
        should_end: Callable[[], bool] = bool,
        *,
        gap: float = 0.0,
        cutoff: float = np.inf,
        seconds: float = np.inf,
        **options: Any,
    ) -> Solution:
        """Solve on this thread alone. Solutions dearer than `cutoff` are of no interest.

        HiGHS does not ask `should_end` within a linear program, but it does count `seconds` there.
        """
        if not self.column_count:
            low, high = np.hstack(self._rows)
            if (low > 0).any() or (high < 0).any():
                return Solution(None, cutoff, True, np.zeros(self.row_count))
            return Solution(np.empty(0), self.constant, True, np.zeros(self.row_count))
        scale = self._cost_scale(cutoff)
        highs = self.highs(scale)
        # Feasibility jump takes longer than the whole of a small solve.
        usual = {"threads": 1, "mip_abs_gap": 0.0, "mip_heuristic_run_feasibility_jump": False}
        wanted = {"mip_rel_gap": gap, "objective_bound": cutoff * scale, "time_limit": seconds}
        for name, value in (usual | wanted | options).items():
            highs.setOptionValue(name, value)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(should_end()))
        # HiGHS keeps a scheduler on each thread, and refuses to run if it has another size.
        highspy.Highs.resetGlobalScheduler(False)
        highs.run()
        highspy.Highs.resetGlobalScheduler(False)
        return _solution(highs, scale, cutoff)

    def _cost_scale(self, cutoff: float) -> float:
        """A power of two that brings any currency's prices to where HiGHS's tolerances suit.

        A prohibitive price must not set it, or the real ones would vanish below those tolerances.
        """
        dearest = max(float(np.abs(block[0]).max(initial=0)) for block in self._columns)
        usual = min(dearest, max(cutoff, dearest * 1e-12))
        return 2.0 ** min(500, 14 - math.frexp(usual)[1])


def _side_by_side(*arrays: ArrayLike) -> Floats:
    block = np.empty((len(arrays), *np.broadcast(*arrays).shape))
    for line, values in enumerate(arrays):
        block[line] = values
    return block.reshape(len(arrays), -1)


def _solution(highs: highspy.Highs, scale: float, cutoff: float) -> Solution:
    status, info, found = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
    prices = np.array(found.row_dual) / scale
    if status in (_Status.kInfeasible, _Status.kObjectiveBound):
        return Solution(None, cutoff, True, prices)
    has_values = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    values = np.array(found.col_value) if has_values else None
    is_linear = info.mip_node_count < 0
    if status == _Status.kOptimal and is_linear:
        bound = info.objective_function_value / scale
    elif not is_linear and status in (
        _Status.kOptimal,
        _Status.kInterrupt,
        _Status.kSolutionLimit,
        _Status.kTimeLimit,
    ):
        bound = info.mip_dual_bound / scale
    else:
        bound = -np.inf
    return Solution(values, min(bound, cutoff), status == _Status.kOptimal, prices)
