import pytest

from accessnet_gui.core.costing.comparison import Standing, difference, rank, standing
from accessnet_gui.core.costing.plan import Cost
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.circuits import BACKUP, MAIN
from accessnet_gui.core.model.edits import remove_nodes
from tests.mixed_services import MIXED, NOBODY, NOTHING, USUAL, mixed_result
from tests.two_towns import BOTH_ENDS, MIDDLE, WEST_ONLY, plan_of, result_of, two_towns


def test_a_plan_is_measured_by_the_best_bound_and_by_standard_practice():
    project = two_towns()
    nearest = result_of(project, "nsa", MIDDLE)
    others = [
        result_of(project, "bc", WEST_ONLY, lower_bound=30_000),
        result_of(project, "auto", BOTH_ENDS, lower_bound=47_100),
        result_of(project, "sp", WEST_ONLY),
    ]
    place = standing(nearest, others)
    assert place.gap == pytest.approx(63_150 / 47_100 - 1)
    assert place.saving == pytest.approx(-12_100)
    assert place.saving_share == pytest.approx(-12_100 / 51_050)


def test_results_for_other_assumptions_are_no_yardstick():
    other = result_of(two_towns(horizon_years=2), "sp", WEST_ONLY, lower_bound=60_000)
    assert standing(result_of(two_towns(), "nsa", MIDDLE), [other]) == Standing()


def test_a_result_without_a_plan_has_no_standing():
    project = two_towns()
    failed = Result(project, "mcca", "no_plan", 0.1, reason="No site reaches them all.")
    assert standing(failed, [result_of(project, "sp", WEST_ONLY)]) == Standing()


def test_a_difference_names_sites_opened_and_closed_and_terminals_moved():
    project = two_towns()
    change = difference(plan_of(project, MIDDLE), plan_of(project, BOTH_ENDS))
    assert (change.opened, change.closed) == (("S1", "S2"), ("S3",))
    assert change.moved == {"T1": ("S3", "S1"), "T2": ("S3", "S1"), "T3": ("S3", "S2")}
    assert change.cost == Cost(links=-142 * 275, sites=15_000, routers=6_000, cards=2_000)


def test_a_terminal_that_only_one_project_has_did_not_move():
    fewer = plan_of(remove_nodes(two_towns(), terminals=["T3"]), ("S1", "S1"))
    more = plan_of(two_towns(), BOTH_ENDS)
    assert difference(fewer, more).moved == difference(more, fewer).moved == {}


def test_under_a_budget_a_plan_is_measured_in_weight():
    others = [mixed_result(USUAL, "sp", weight_bound=100), mixed_result(weight_bound=95)]
    place = standing(mixed_result(method="nsa"), others)
    assert (place.gain, place.gain_share, place.saving) == (12, 12 / 80, None)
    assert place.gap == pytest.approx(3 / 92)
    assert place.verdict == "no plan within this budget serves more than 95"


def test_under_a_budget_money_is_saved_only_by_serving_as_much():
    dearer = (*MIXED[:2], ("W", "Radio"), NOTHING, NOTHING)
    place = standing(mixed_result(USUAL), [mixed_result(dearer, "sp")])
    assert (place.gain, place.saving) == (0, pytest.approx(700 - 550))


def test_a_gain_over_nothing_is_no_share():
    place = standing(mixed_result(), [mixed_result(NOBODY, "sp")])
    assert (place.gain, place.gain_share) == (92, None)


def test_plans_rank_by_weight_and_then_by_cost():
    dearer = (*MIXED[:3], NOTHING, NOTHING)
    order = [MIXED, USUAL, dearer, NOBODY]
    assert (
        sorted((NOBODY, dearer, USUAL, MIXED), key=lambda links: rank(mixed_result(links).plan))
        == order
    )


def test_a_difference_names_backups_services_and_terminals_served():
    before, after = mixed_result(USUAL).plan, mixed_result().plan
    change = difference(before, after)
    assert (change.moved, change.backups_moved) == ({"T1": ("E", "W")}, {"T1": ("W", "E")})
    assert change.services == {("T2", MAIN): ("2M", "Radio")}
    assert (change.served, change.unserved) == (("T3",), ())
    assert difference(after, before).unserved == ("T3",)


def test_a_backup_can_move_to_no_site():
    by_satellite = (MIXED[0], (None, "Satellite"), *MIXED[2:])
    change = difference(mixed_result().plan, mixed_result(by_satellite).plan)
    assert change.backups_moved == {"T1": ("E", None)}
    assert change.services == {("T1", BACKUP): ("2M", "Satellite")}
    assert (change.closed, change.terminals) == (("E",), ("T1",))
