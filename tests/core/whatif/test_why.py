import threading

import pytest

from accessnet_gui.core.costing.plan import Cost
from accessnet_gui.core.model.edits import change_nodes, remove_nodes
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif import why
from accessnet_gui.core.whatif.why import why_site, why_terminal
from tests.rival_services import protected, schools, with_rivals
from tests.samples import example, on_a_line


def exact_total(project):
    return solve(project, "bc").plan.cost.total


def nearer_sites(result, terminal_id):
    return why_terminal(result, terminal_id).links[0].nearer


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
    reasons = {t: site for t in project.terminal_index for site in nearer_sites(best, t)}
    assert reasons
    for terminal_id, reason in reasons.items():
        wanted = best.plan.assignment | {terminal_id: reason.site.id}
        pinned = change_nodes(project, terminals={t: {"pinned_site": s} for t, s in wanted.items()})
        total = best.plan.cost.total + reason.attempt.edit.change.total
        assert total == pytest.approx(exact_total(pinned))


# The one terminal at km 49 shares S2's card, as S1's is full.
FULL_CARD = on_a_line([0, 100], [(0, "2M")] * 16 + [(100, "2M")] * 5 + [(49, "2M")])


def test_a_terminal_skips_its_nearest_site_to_save_a_card():
    best = solve(FULL_CARD, "bc")
    [(site, km, attempt)] = nearer_sites(best, "T22")
    assert (site.id, km) == ("S1", 49)
    assert attempt.edit.change == Cost(links=-2 * 275, cards=2_000)
    assert nearer_sites(best, "T1") == []


def test_a_rule_is_given_as_the_reason_for_skipping_the_nearest_site():
    pinned = change_nodes(FULL_CARD, terminals={"T1": {"pinned_site": "S2"}})
    [reason] = why_terminal(solve(pinned, "bc"), "T1").attempts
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


def test_at_the_cap_a_closed_site_takes_the_place_of_an_open_one():
    project = on_a_line([0, 100], [(0, "2M"), (0, "2M"), (100, "2M")], max_open_sites=1)
    reason = why_site(solve(project), "S2")
    assert (reason.difference.closed, reason.difference.cost.total) == (("S1",), 100 * 275)
    assert reason.exact
    assert list(reason.as_manual.plan.equipment) == ["S2"]


def test_under_a_budget_a_site_is_worth_the_weight_that_it_serves():
    reason = why_site(solve(schools(50_000)), "S2")
    assert reason.as_manual.plan.unserved == ("T3",)
    assert (reason.most_weight_change, reason.least_change, reason.exact) == (-40, None, True)
    assert reason.as_manual.weight_bound == 70


def test_the_plan_without_a_site_keeps_its_services_and_counts_moved_backups():
    rivals = with_rivals(on_a_line([0, 200], [(1, "2M")]))
    assert why_site(solve(rivals), "S1").as_manual.to_json()["links"][0]["link"] == "Sky"
    assert why_site(solve(protected()), "S3").difference.terminals == ("T3", "T1")


def test_a_backup_s_nearest_site_is_in_its_main_link_s_zone():
    project = change_nodes(protected(), sites={"S4": {"x": 5, "opening_cost": 90_000}})
    main, backup = why_terminal(solve(project), "T1").links
    assert main.nearer == []
    nearest, outside = backup.nearer
    assert "T1's main link ends at S1" in nearest.attempt.refusal
    assert (outside.site.id, outside.attempt.edit.change.total) == ("S4", 98_000 - 5 * 275)


def test_the_services_that_a_terminal_did_not_get_are_priced_or_ruled_out():
    best = solve(with_rivals(on_a_line([0], [(1, "2M"), (20, "2M")])))
    near, far = (why_terminal(best, terminal).links[0].services for terminal in ("T1", "T2"))
    prices = {link: attempt.edit.change.total for link, attempt in near.items()}
    assert prices == {"Radio": 3_500 - 275, "Sky": 30_000 - 275}
    assert "Radio links reach 10.0 km" in far["Radio"].refusal


def test_serving_an_unserved_terminal_is_priced_though_the_budget_forbids_it():
    serving = why_terminal(solve(schools(30_000)), "T2").serving
    assert (serving.edit.change.total, serving.edit.weight_change) == (90 * 275, 20)
    assert serving.excess == 23_275 + 90 * 275 - 30_000
