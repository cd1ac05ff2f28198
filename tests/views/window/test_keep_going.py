import threading
from dataclasses import replace

import pytest

from accessnet_gui.core import Settings
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.solvers import solve as solve_module
from accessnet_gui.core.solvers.run import Outcome
from tests.levelling_off import ENDED_EARLY, hard_project, levelling_off_at_once  # noqa: F401
from tests.two_towns import BOTH_ENDS, WEST_ONLY, result_of, two_towns


def is_offered(user):
    button, action = user.window.panels.plan.keep_going, user.window.menus.solves.keep_going
    assert button.isVisible() == action.isEnabled()
    return button.isVisible()


def show(user, method="auto", **fields):
    """A plan of 51,050, which took half a second."""
    result = result_of(two_towns(), method, WEST_ONLY, **{"lower_bound": 45_000, **fields})
    user.document.open(ProjectFile(result.project, (result,)))
    return result


@pytest.mark.usefixtures("levelling_off_at_once")
def test_a_run_that_ended_early_goes_on_after_saving_and_opening(user, tmp_path, monkeypatch):
    document, panel = user.document, user.window.panels.plan
    document.open(ProjectFile(hard_project()))
    assert not is_offered(user)
    user.click_tool("Solve")
    user.wait_for_solve()
    first = document.shown
    user.press("Ctrl+S")
    user.choose_file(tmp_path / "hard.accessnet")
    user.open(tmp_path / "hard.accessnet")
    assert document.shown is not first
    assert panel.remark.text().startswith(ENDED_EARLY)

    calls, solve = [], solve_module.solve

    def watched(project, method, settings, **others):
        calls.append((settings, others["start"]))
        # To narrow the gap a little is proof enough that it went on.
        result = solve(project, method, replace(settings, gap=first.gap * 0.9), **others)
        calls.append(result.seconds)
        return result

    monkeypatch.setattr(solve_module, "solve", watched)
    shown = [first]
    document.shown_changed.connect(lambda: shown.append(document.shown))
    user.click(panel.keep_going)
    assert not is_offered(user)
    user.wait_for_solve()
    (settings, start), seconds = calls
    assert not settings.may_end_early
    assert start._multipliers.tolist() == first._multipliers.tolist()
    assert shown[-1].gap < first.gap
    assert shown[-1].seconds == first.seconds + seconds
    assert max(each.plan.cost.total for each in shown) == first.plan.cost.total
    assert min(each.lower_bound for each in shown) == first.lower_bound
    assert ENDED_EARLY not in panel.remark.text()
    assert document.settings.may_end_early


def test_it_can_be_stopped_and_taken_up_again_with_nothing_lost(user, monkeypatch):
    from accessnet_gui.core.solvers.auto import planning
    from accessnet_gui.core.solvers.loading import load_solvers

    def search_in_vain(_problem, run):
        run.report("Searching", Outcome(lower_bound=10))
        while not run.halt:
            threading.Event().wait(0.005)
        return Outcome(lower_bound=10, cut_short=True)

    load_solvers()
    monkeypatch.setattr(planning, "search", search_in_vain)
    document, before = user.document, show(user)
    for _ in range(2):
        user.press("Ctrl+K")
        user.wait_until(lambda before=before: document.shown is not before)
        user.click_tool("Stop")
        assert is_offered(user)
        user.wait_until(lambda: document.tasks.idle)
        assert (document.shown.plan.cost.total, document.shown.lower_bound) == (51_050, 45_000)
        assert document.shown.note.startswith("Stopped.")
        assert document.shown.seconds > before.seconds
        before = document.shown


def test_the_offer_ends_with_the_proof(user):
    show(user)
    user.click(user.window.panels.plan.keep_going)
    user.wait_for_solve()
    assert (user.document.shown.status, user.document.current_plan.cost.total) == (
        "optimal",
        47_100,
    )
    assert not is_offered(user)


def test_the_offer_follows_edits_and_the_users_gap(user):
    show(user)
    assert is_offered(user)
    user.add_a_site()
    assert not is_offered(user)
    user.press("Ctrl+Z")
    assert is_offered(user)
    user.document.settings = Settings(gap=0.2)
    assert not is_offered(user)


def test_only_autos_own_latest_result_can_go_on(user):
    other = show(user, "bc", cut_short=True)
    assert not is_offered(user)
    user.document.add_result(result_of(two_towns(), "auto", BOTH_ENDS, lower_bound=46_000))
    assert is_offered(user)
    user.document.show(replace(other, method="auto"))
    assert not is_offered(user)
