"""Ending early, and going on. A scripted search stands in for Auto's where time would decide."""

import json
import math
import threading
from dataclasses import replace

import numpy as np
import pytest

from accessnet_gui.core import Settings, solve
from accessnet_gui.core.files.project_file import (
    ProjectFile,
    decode_project_file,
    encode_project_file,
)
from accessnet_gui.core.files.saved_multipliers import pack_multipliers
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.solvers import solve as solve_module
from accessnet_gui.core.solvers.loading import load_solvers
from accessnet_gui.core.solvers.methods import METHODS
from accessnet_gui.core.solvers.resuming import can_resume, resuming_settings
from accessnet_gui.core.solvers.run import Outcome
from tests.levelling_off import ENDED_EARLY, hard_project, levelling_off_at_once  # noqa: F401
from tests.two_towns import BOTH_ENDS, WEST_ONLY, result_of, two_towns

AT_BOTH_ENDS, IN_THE_MIDDLE = np.array([0, 0, 1]), np.array([2, 2, 2])


@pytest.fixture
def auto_finds(monkeypatch):
    from accessnet_gui.core.solvers.auto import planning

    load_solvers()

    def script(outcome):
        def search(_problem, run):
            run.report("Pricing the links", Outcome())
            return outcome

        monkeypatch.setattr(planning, "search", search)

    return script


def earlier(**fields):
    """It costs 51,050."""
    return result_of(two_towns(), "auto", WEST_ONLY, **{"lower_bound": 45_000, **fields})


@pytest.mark.parametrize(
    ("given", "may"), [({"seed": 3}, True), ({"gap": 0.0001}, False), ({"time_limit": 60}, False)]
)
def test_a_run_may_end_early_only_if_neither_limit_nor_gap_was_set(given, may):
    assert replace(Settings(**given), beta=2).may_end_early == may


@pytest.mark.usefixtures("levelling_off_at_once")
@pytest.mark.parametrize("budget", [None, 1e9])
def test_a_run_that_ends_early_says_so_and_blames_no_limit(budget):
    result = solve(hard_project().replace(budget=budget))
    assert result.note.startswith(ENDED_EARLY)
    assert result.to_json()["ended_early"] is True
    assert can_resume(result, Settings())


@pytest.mark.parametrize("budget", [None, 60_000])
def test_standard_practice_passes_on_that_its_first_step_ended_early(monkeypatch, budget):
    from accessnet_gui.core.solvers.paper import standard_practice

    def search(_problem, run):
        return Outcome(AT_BOTH_ENDS, 1, cut_short=True, levelled_off=run.settings.may_end_early)

    load_solvers(method=METHODS["sp"])
    monkeypatch.setattr(standard_practice, "search_cheapest", search)
    result = solve(two_towns(budget=budget), "sp")
    assert (result.note.startswith(ENDED_EARLY), result.lower_bound) == (True, None)
    assert not solve(two_towns(budget=budget), "sp", Settings(gap=0.0001)).ended_early


@pytest.mark.parametrize(
    ("found", "cost", "bound"),
    [
        (Outcome(IN_THE_MIDDLE, 46_000), 51_050, 46_000),
        (Outcome(AT_BOTH_ENDS, 20_000), 47_100, 45_000),
        (Outcome(cut_short=True), 51_050, 45_000),
    ],
)
def test_the_better_plan_and_the_better_bound_are_kept_from_the_first_word_on(
    auto_finds, found, cost, bound
):
    auto_finds(found)
    seen = []
    relabelled = change_nodes(two_towns(name="Other"), sites={"S1": {"name": "Port"}})
    result = solve(relabelled, start=earlier(), on_progress=seen.append)
    assert (seen[0].best.plan.cost.total, seen[0].lower_bound) == (51_050, 45_000)
    assert (result.plan.cost.total, result.lower_bound, result.reason) == (cost, bound, "")
    assert result.plan.project == relabelled


def test_an_earlier_bound_that_proves_the_new_plan_leaves_nothing_to_do(auto_finds):
    auto_finds(Outcome(AT_BOTH_ENDS, 20_000, cut_short=True))
    result = solve(two_towns(), start=earlier(lower_bound=47_100))
    assert (result.status, result.note, can_resume(result, Settings())) == ("optimal", "", False)


@pytest.mark.parametrize(
    "start",
    [
        result_of(two_towns(horizon_years=1.1), "auto", WEST_ONLY, lower_bound=45_000),
        result_of(two_towns(max_open_sites=1), "auto", WEST_ONLY, lower_bound=45_000),
        replace(
            result_of(two_towns(max_open_sites=1), "auto", WEST_ONLY, lower_bound=45_000),
            project=two_towns(),
        ),
        earlier(repriced=True),
        earlier(lower_bound=50_000),
        earlier(lower_bound=math.nan),
    ],
    ids=["other prices", "tighter rule", "other's plan", "re-priced", "refuted", "no number"],
)
def test_a_bound_that_may_not_hold_is_not_taken_over(auto_finds, start):
    auto_finds(Outcome(AT_BOTH_ENDS, 20_000))
    assert solve(two_towns(), start=start).lower_bound == 20_000


@pytest.mark.parametrize(
    ("budget", "known", "bound"), [(30_000, 2.5, 2.5), (29_000, 2.5, 3), (30_000, 1.5, 3)]
)
def test_a_weight_bound_is_kept_under_the_same_budget_unless_refuted(
    auto_finds, budget, known, bound
):
    auto_finds(Outcome(np.array([0, -1, -1]), weight_bound=3))
    start = replace(solve(two_towns(budget=budget)), weight_bound=known)
    auto_finds(Outcome(np.array([0, 0, -1]), weight_bound=3))
    result = solve(two_towns(budget=30_000), start=start)
    assert (result.plan.weight, result.weight_bound, result.lower_bound) == (2, bound, None)


def test_under_a_budget_more_weight_beats_less_cost(auto_finds):
    auto_finds(Outcome(np.array([0, -1, -1]), weight_bound=3))
    project = two_towns(budget=60_000)
    assert solve(project, start=result_of(project, "auto", WEST_ONLY)).plan.weight == 3


def test_another_method_does_not_pass_off_the_start_as_its_own():
    result = solve(
        two_towns(), "sp", start=result_of(two_towns(), "auto", BOTH_ENDS, lower_bound=47_000)
    )
    assert result.lower_bound is None


def test_a_stop_while_the_solvers_load_keeps_the_earlier_plan(monkeypatch):
    monkeypatch.setattr(solve_module, "load_solvers", lambda *_: False)
    result = solve(two_towns(), start=earlier())
    assert (result.plan.cost.total, result.lower_bound) == (51_050, 45_000)


def test_auto_stopped_at_once_is_still_as_good_as_its_start(occitanie):
    start, stop = solve(occitanie, settings=Settings(gap=0.002)), threading.Event()
    stop.set()
    result = solve(occitanie, stop=stop, start=replace(start, _multipliers=None))
    assert result.plan.cost.total <= start.plan.cost.total
    assert result.lower_bound >= start.lower_bound


def test_going_on_keeps_the_users_limits_and_tries_other_moves():
    settings = resuming_settings(earlier(), Settings(seed=2**31 - 1))
    assert (settings.may_end_early, settings.is_time_limit_set, settings.seed) == (False, False, 0)
    assert resuming_settings(earlier(), Settings(time_limit=5, gap=0.1)).gap == 0.1


def saved_and_opened(**damage):
    result = earlier(cut_short=True, ended_early=True, _multipliers=np.array([1.5, 2, 3]))
    fields = json.loads(encode_project_file(ProjectFile(two_towns(), (result,))))
    fields["plans"][0] |= damage
    return decode_project_file(json.dumps(fields).encode()).results[0]


def test_a_saved_result_keeps_what_going_on_needs():
    result = saved_and_opened()
    assert (result.cut_short, result.ended_early) == (True, True)
    assert result._multipliers.tolist() == [1.5, 2, 3]


@pytest.mark.parametrize(
    "text",
    [7, "é", "AAAA", *(pack_multipliers(np.array(m)) for m in ([1], [1] * 9, [1, 2, np.inf]))],
)
def test_damaged_multipliers_are_dropped_and_the_plan_is_not(text):
    result = saved_and_opened(multipliers=text)
    assert (result._multipliers, result.lower_bound) == (None, 45_000)
