import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest

from accessnet_gui.core import Progress, Result, Settings, compare
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.solvers import side_by_side
from accessnet_gui.core.solvers import solve as solve_module
from tests.samples import example

PATIENCE = 30


@pytest.fixture
def methods_do(monkeypatch):
    """On two cores, has each method call the given function in place of its search."""
    monkeypatch.setattr(side_by_side, "core_count", lambda: 2)
    monkeypatch.setattr(solve_module, "load_solvers", lambda *_: True)

    def use(work):
        def solve(project, method, settings, *, stop, on_progress):
            if on_progress:
                on_progress(Progress(method, 0.1, "Searching"))
            return Result(project, method, "no_plan", work(method, settings, stop) or 0)

        monkeypatch.setattr(solve_module, "solve", solve)

    return use


def names(results):
    return [result.method for result in results]


@pytest.mark.parametrize(
    ("in_order", "expected"), [(True, ["bc", "nsa", "mcca"]), (False, ["nsa", "mcca", "bc"])]
)
def test_methods_run_beside_a_slow_one(occitanie, methods_do, in_order, expected):
    last_began, over = threading.Event(), threading.Event()

    def work(method, *_):
        if method == "mcca":
            last_began.set()
        assert method != "bc" or (last_began if in_order else over).wait(PATIENCE)

    methods_do(work)
    seen = []
    for result in compare(occitanie, ["bc", "nsa", "mcca"], in_order=in_order):
        seen.append(result.method)
        if result.method == "mcca":
            over.set()
    assert seen == expected


def test_no_method_shares_a_core(occitanie, methods_do):
    running, together = set(), []

    def work(method, _settings, stop):
        running.add(method)
        stop.wait(0.02)
        together.append(set(running))
        running.remove(method)

    methods_do(work)
    assert len(list(compare(occitanie))) == 7
    assert all(len(seen) <= (1 if seen & {"auto", "sp", "ch"} else 2) for seen in together)


def test_stop_ends_those_running_skips_the_rest_and_progress_stays_on_this_thread(
    occitanie, methods_do
):
    stop, heard = threading.Event(), {}

    def stop_once_two_run(news):
        heard[news.method] = threading.current_thread()
        if len(heard) == 2:
            stop.set()

    methods_do(lambda _method, _settings, ending: ending.wait(PATIENCE))
    results = compare(occitanie, ["lds", "bc", "mcca"], stop=stop, on_progress=stop_once_two_run)
    assert names(results) == ["lds", "bc"]
    assert set(heard.values()) == {threading.current_thread()}


def test_a_stop_after_a_result_makes_it_the_last(occitanie, methods_do):
    methods_do(lambda *_: None)
    stop = threading.Event()
    results = compare(occitanie, ["nsa", "mcca", "bc"], stop=stop)
    next(results)
    stop.set()
    assert not list(results)


def test_a_methods_fault_reaches_the_caller_and_ends_the_others(occitanie, methods_do):
    ended = []
    methods_do(
        lambda method, _, stop: ended.append(stop.wait(PATIENCE) if method == "bc" else 1 / 0)
    )
    with pytest.raises(ZeroDivisionError):
        list(compare(occitanie, ["nsa", "bc"]))
    assert ended == [True]


def limits(project, settings, methods_do):
    given = {}
    methods_do(lambda method, own, _: given.update({method: own}))
    list(compare(project, settings=settings))
    return given


def test_by_default_a_regions_methods_share_five_seconds(occitanie, methods_do):
    given = limits(occitanie, replace(Settings(), seed=4), methods_do)
    assert given["auto"].time_limit < 2 < given["lds"].time_limit <= 5
    assert all(own.seed == 4 and not own.is_time_limit_set for own in given.values())


def test_a_limit_that_was_set_is_each_methods_in_full(occitanie, methods_do):
    given = limits(occitanie, Settings(time_limit=60), methods_do).values()
    assert {(own.time_limit, own.is_time_limit_set) for own in given} == {(60, True)}


def test_at_the_papers_sizes_each_method_has_the_whole_default_limit(methods_do):
    given = limits(example("scenario-10"), None, methods_do).values()
    assert {own.time_limit for own in given} == {Settings().time_limit} == {60}


@pytest.mark.parametrize("in_order", [True, False])
def test_a_method_that_declines_has_no_share_of_the_time(
    occitanie, methods_do, declining, in_order
):
    pin = {occitanie.terminals[0].id: {"pinned_site": occitanie.sites[0].id}}
    limits = {}
    declining("sp", "ch")
    methods_do(lambda method, settings, _: limits.update({method: settings.time_limit}))
    results = compare(
        change_nodes(occitanie, terminals=pin), ["auto", "sp", "ch"], in_order=in_order
    )
    assert sorted(names(results)) == ["auto", "ch", "sp"]
    assert limits["auto"] > 5 / 2  # Of the 5 seconds, it would otherwise have a third.


def test_a_comparisons_own_limits_let_auto_end_early(occitanie, methods_do):
    assert limits(occitanie, None, methods_do)["auto"].may_end_early


def test_auto_has_its_whole_limit_for_a_gap_that_was_set(occitanie, methods_do, monkeypatch):
    given = {}
    clock = SimpleNamespace(perf_counter=lambda: 50 * ("auto" in given))
    monkeypatch.setattr(side_by_side, "time", clock)

    def work(method, own, _stop):
        given[method] = own
        return 50 * (method == "auto")

    methods_do(work)
    list(compare(occitanie, ["auto", "lds"], Settings(gap=0.0001)))
    assert (given["auto"].time_limit, given["auto"].may_end_early) == (60, False)
    assert 3 <= given["lds"].time_limit <= 5
