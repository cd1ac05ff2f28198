import threading

import pytest

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.exporting.export_data import NoPlanError, prepare_export
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.solvers import solve as solvers
from tests.export_samples import result_of, valley


@pytest.fixture
def solved(monkeypatch):
    """The methods that were asked to solve."""
    methods = []

    def solve(project, method, *_, **__):
        methods.append(method)
        return result_of(project, [0, 1, 2], method)

    monkeypatch.setattr(solvers, "solve", solve)
    return methods


def test_first_current_plan_is_used_without_solving(solved):
    stale = result_of(valley(horizon_years=9), [1, 1, 1])
    failed = Result(valley(), "bc", "no_plan", 1)
    current = result_of(valley(), [2, 2, 2], "ch")
    export_data = prepare_export(valley(), [stale, failed, current])
    assert (export_data.result, export_data.others, solved) == (current, (failed,), [])


def test_named_method_is_solved_unless_its_plan_is_saved(solved):
    saved = [result_of(valley(), [1, 1, 1]), result_of(valley(), [2, 2, 2], "ch")]
    assert prepare_export(valley(), saved, "ch").result is saved[1]
    assert prepare_export(valley(), saved, "nsa").result.method == "nsa"
    assert solved == ["nsa"]


def test_standard_practice_is_solved_only_if_wanted_and_missing(solved):
    first = prepare_export(valley(), compare=True)
    assert prepare_export(valley(), first.results, compare=True).results == first.results
    prepare_export(valley(), method="sp", compare=True)
    assert solved == ["auto", "sp", "sp"]


def test_stopped_standard_practice_claims_no_saving(monkeypatch):
    def stopped(project, method, _, *, stop, **__):
        stop.set()
        return result_of(project, [0, 1, 2], method)

    monkeypatch.setattr(solvers, "solve", stopped)
    saved = [result_of(valley(), [1, 1, 1])]
    export_data = prepare_export(valley(), saved, compare=True, stop=threading.Event())
    assert export_data.standing.saving is None


def test_no_plan_is_refused_with_its_reason(monkeypatch):
    answer = Result(valley(), "auto", "infeasible", 0, reason="Gaillac is out of reach.")
    monkeypatch.setattr(solvers, "solve", lambda *_, **__: answer)
    with pytest.raises(NoPlanError, match=r"no plan exists\. Gaillac is out of reach"):
        prepare_export(valley())


def test_manual_plan_cannot_be_solved_for():
    with pytest.raises(InputError, match="no manual plan"):
        prepare_export(valley(), method="manual")
