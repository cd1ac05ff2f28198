import queue
import threading
from dataclasses import replace

import pytest

from accessnet_gui.core import solve
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.core.solvers import solve as solve_module
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.document.solving import Solving
from tests.rival_services import schools, with_rivals
from tests.samples import example


@pytest.fixture
def solving(document):
    return Solving(document)


@pytest.fixture
def slow_solver(document, monkeypatch):
    """Reports a first plan, then ignores Stop until the test puts its last word in the queue."""
    first = solve_module.solve(document.project, "nsa")
    last_word = queue.Queue()

    def solve(project, method, settings, *, stop, on_progress, start):
        on_progress(Progress(method, 0, "searching", replace(first, method=method)))
        return replace(first, method=method, note=last_word.get(timeout=60))

    monkeypatch.setattr(solve_module, "solve", solve)
    return last_word


def test_stop_keeps_the_best_plan_without_waiting_for_the_method(
    qtbot, document, solving, slow_solver
):
    solving.solve()
    qtbot.waitUntil(lambda: document.shown is not None)
    solving.stop()
    assert not solving.running
    assert document.results["auto"].note.startswith("Stopped")
    slow_solver.put("the last word")
    qtbot.waitUntil(lambda: document.shown.note == "the last word")


def test_a_late_result_never_lands_on_another_project(qtbot, document, solving, slow_solver):
    solving.solve()
    document.open(ProjectFile(example("scenario-01")))
    assert not solving.running
    slow_solver.put("late")
    qtbot.waitUntil(lambda: document.tasks.idle)
    assert (document.results, document.shown) == ({}, None)


def test_an_edit_during_a_solve_leaves_its_plan_out_of_date_until_undone(
    qtbot, document, solving, slow_solver
):
    solving.solve()
    document.edit("Lengthen the horizon", document.project.replace(horizon_years=5))
    slow_solver.put("done")
    qtbot.waitUntil(lambda: not solving.running)
    assert not document.is_current(document.results["auto"])
    assert document.shown.repriced
    document.undo_stack.undo()
    assert document.current_plan is document.results["auto"].plan


def test_a_new_name_during_a_solve_leaves_its_plan_current(qtbot, document, solving, slow_solver):
    solving.solve()
    document.edit("Rename", document.project.replace(name="Other"))
    slow_solver.put("done")
    qtbot.waitUntil(lambda: not solving.running)
    assert document.current_plan is document.results["auto"].plan


def test_a_comparison_leaves_its_cheapest_plan_on_the_map(qtbot, document, solving):
    solving.compare(["nsa", "bc", "mcca"])
    qtbot.waitUntil(lambda: not solving.running, timeout=120_000)
    assert list(document.results) == ["nsa", "mcca", "bc"]
    assert document.shown.plan.cost.total == pytest.approx(document.results["bc"].plan.cost.total)


def test_a_new_name_during_a_comparison_still_leaves_the_cheapest_plan_on_the_map(
    qtbot, document, solving, monkeypatch
):
    dear, cheap = (solve(document.project, method) for method in ("nsa", "bc"))
    renamed = threading.Event()

    def compare(*_, **__):
        yield dear
        renamed.wait(60)
        yield cheap

    monkeypatch.setattr("accessnet_gui.core.solvers.solve.compare", compare)
    solving.compare(["nsa", "bc"])
    qtbot.waitUntil(lambda: document.shown is not None)
    document.edit("Rename", document.project.replace(name="Other"))
    renamed.set()
    qtbot.waitUntil(lambda: not solving.running)
    assert document.current_plan.cost == cheap.plan.cost


def test_live_mode_makes_one_solve_of_a_burst_of_edits_from_the_last_plan(
    qtbot, document, solving, monkeypatch
):
    starts = []

    def solve(project, method, settings, *, start, **_):
        starts.append(start)
        return Result(project, method, "no_plan", 0)

    monkeypatch.setattr(solve_module, "solve", solve)
    solving.live = True
    qtbot.waitUntil(lambda: bool(document.results))
    first = document.results["auto"]
    for years in (2, 3, 4):
        document.edit("Lengthen the horizon", document.project.replace(horizon_years=years))
    qtbot.waitUntil(lambda: document.is_current(document.shown))
    assert starts == [None, first]


def test_live_mode_follows_each_new_rule_to_the_answer_of_a_fresh_solve(qtbot, document, solving):
    cheap_sky = [Quote(terminal="T3", link="Sky", install=900)]
    edits = [
        lambda project: project.replace(budget=30_000),
        lambda project: change_nodes(project, terminals={"T1": {"weight": 90}}),
        lambda project: with_rivals(project).replace(budget=None),
        lambda project: change_nodes(project, terminals={"T2": {"backup_link": "2M"}}),
        lambda project: change_nodes(project, sites={s: {"zone": "All"} for s in ("S1", "S2")}),
        lambda project: project.replace(max_open_sites=1),
        lambda project: project.replace(quotes=cheap_sky),
        lambda project: project.replace(budget=40_000),
    ]
    document.open(ProjectFile(schools(None), (), ()))
    solving.live = True
    for edit in edits:
        document.edit("Edit", edit(document.project))
        qtbot.waitUntil(
            lambda: document.current_plan is not None and document.shown.status == "optimal",
            timeout=60_000,
        )
        live, fresh = document.current_plan, solve(document.project).plan
        assert (live.weight, live.cost.total) == pytest.approx((fresh.weight, fresh.cost.total))
