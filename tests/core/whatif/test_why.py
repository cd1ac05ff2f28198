import threading

import pytest

from accessnet_gui.core.costing.plan import Cost
from accessnet_gui.core.model.edits import change_nodes, remove_nodes
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif import why
from accessnet_gui.core.whatif.why import why_site, why_terminal
from tests.samples import example, on_a_line


def exact_total(project):
    return solve(project, "bc").plan.cost.total


def test_each_site_s_figure_equals_a_fresh_exact_solve():
    project = example("scenario-05")
    best = solve(project, "bc")
    for site in project.sites:
        reason = why_site(best, site.id)
        if site.id in best.plan.equipment:
            opposite = remove_nodes(project, sites=[site.id])
        else:
            opposite = change_nodes(project, sites={site.id: {"status": "required"}})
        total = best.plan.cost.total + reason.difference.cost.total
        assert total == pytest.approx(exact_total(opposite), rel=1e-4)
        assert reason.exact
        assert reason.least_change <= reason.difference.cost.total


def test_each_terminal_s_figure_equals_a_fresh_exact_solve_with_the_rest_pinned():
    project = example("scenario-05")
    best = solve(project, "bc")
    reasons = {t: reason for t in project.terminal_index if (reason := why_terminal(best, t))}
    assert reasons
    for terminal_id, reason in reasons.items():
        wanted = best.plan.assignment | {terminal_id: reason.nearest.id}
        pinned = change_nodes(project, terminals={t: {"pinned_site": s} for t, s in wanted.items()})
        total = best.plan.cost.total + reason.edit.change.total
        assert total == pytest.approx(exact_total(pinned))


# The one terminal at km 49 shares S2's card, as S1's is full.
FULL_CARD = on_a_line([0, 100], [(0, "2M")] * 16 + [(100, "2M")] * 5 + [(49, "2M")])


def test_a_terminal_skips_its_nearest_site_to_save_a_card():
    best = solve(FULL_CARD, "bc")
    reason = why_terminal(best, "T22")
    assert (reason.nearest.id, reason.nearest_km) == ("S1", 49)
    assert reason.edit.change == Cost(links=-2 * 275, cards=2_000)
    assert why_terminal(best, "T1") is None


def test_a_rule_is_given_as_the_reason_for_skipping_the_nearest_site():
    pinned = change_nodes(FULL_CARD, terminals={"T1": {"pinned_site": "S2"}})
    reason = why_terminal(solve(pinned, "bc"), "T1")
    assert reason.edit is None
    assert "pinned to S2" in reason.refusal


def test_the_alternative_says_what_moves_and_is_a_plan_for_the_project_as_it_is():
    reason = why_site(solve(FULL_CARD, "bc"), "S2")
    assert reason.difference.closed == ("S2",)
    assert set(reason.difference.moved) == {f"T{n}" for n in range(17, 23)}
    assert reason.as_manual.project is FULL_CARD


def test_no_plan_exists_without_a_site_that_a_terminal_is_pinned_to():
    pinned = change_nodes(FULL_CARD, terminals={"T1": {"pinned_site": "S1"}})
    reason = why_site(solve(pinned, "bc"), "S1")
    assert reason.alternative.status == "infeasible"
    assert reason.difference is None


def test_a_plan_without_a_required_site_is_priced_but_not_offered():
    project = change_nodes(on_a_line([0, 5], [(0, "2M")]), sites={"S2": {"status": "required"}})
    reason = why_site(solve(project, "bc"), "S2")
    assert reason.difference.cost.total == pytest.approx(-5 * 275)
    assert reason.as_manual is None


def test_a_stopped_search_claims_no_more_than_it_proved(occitanie):
    best, stop = solve(occitanie), threading.Event()
    site_id = next(iter(best.plan.equipment))
    truth = why_site(best, site_id).difference.cost.total
    stop.set()
    reason = why_site(best, site_id, stop=stop)
    assert best.lower_bound - best.plan.cost.total <= reason.least_change < truth
    assert not reason.exact


@pytest.mark.parametrize(("method", "status"), [("nsa", "candidate"), ("bc", "required")])
def test_nothing_is_claimed_where_no_bound_holds_for_the_opposite(monkeypatch, method, status):
    """Dropping a required site lifts a rule, so the project's own bound says nothing of it."""
    monkeypatch.setattr(why, "solve", lambda project, **_: solve(project, "nsa"))
    project = change_nodes(FULL_CARD, sites={"S2": {"status": status}})
    reason = why_site(solve(project, method), "S2")
    assert reason.difference.closed == ("S2",)
    assert (reason.least_change, reason.exact) == (None, False)
