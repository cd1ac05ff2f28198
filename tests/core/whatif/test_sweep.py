import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from msgspec.structs import replace

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.rows import Band, Quote
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif.coverage import budget_classes, coverages
from accessnet_gui.core.whatif.sweep import site_shares, sweep
from accessnet_gui.core.whatif.sweep_variables import NO_LIMIT, Axis, varied
from tests.rival_services import schools, with_rivals
from tests.samples import example, on_a_line

# S2 costs 23,000 to open and equip, and saves 27,500 a year in links.
LINE = on_a_line([0, 100], [(0, "2M"), (0, "2M"), (100, "2M")])


def test_each_point_equals_a_fresh_exact_solve():
    project = example("scenario-05")
    points = sweep(project, [Axis("horizon_years", (1, 4, 10)), Axis("discount_rate", (0, 0.1))])
    assert [tuple(point.values.values()) for point in points[:3]] == [(1, 0), (1, 0.1), (4, 0)]
    assert len(points) == 6
    for point in points:
        fresh = project.replace(**point.values)
        best, usual = (solve(fresh, method).plan.cost.total for method in ("bc", "sp"))
        assert point.plan.cost.total == pytest.approx(best, rel=1e-4)
        assert point.standing.saving == pytest.approx(usual - point.plan.cost.total)


@pytest.mark.parametrize(
    ("name", "tripled"),
    [
        ("link_prices", {"links"}),
        ("equipment_prices", {"routers", "cards"}),
        ("opening_costs", {"sites"}),
    ],
)
def test_a_multiplier_scales_all_of_its_prices_and_no_others(name, tripled):
    band = Band(from_km=0, install=5, install_per_km=7, per_year=11, per_km_year=13)
    project = on_a_line([0], [(3, "2M"), (4, "2M")])
    project = project.replace(
        links=[replace(link, tariff=(band,)) for link in project.links],
        cards=[replace(card, per_year=17) for card in project.cards],
        routers=[replace(router, per_year=19) for router in project.routers],
        quotes=[Quote(terminal="T2", site="S1", install=23, per_year=29)],
    )
    before = solve(project, "bc").plan.cost.by_part()
    after = solve(varied(project, {name: 3}), "bc").plan.cost.by_part()
    assert after == pytest.approx({p: n * (3 if p in tripled else 1) for p, n in before.items()})


def test_shares_tell_the_safe_sites_from_the_doubtful():
    points = sweep(LINE, [Axis("horizon_years", (0.25, 0.5, 0.75, 2))])
    assert site_shares(points) == {"S1": 1, "S2": 0.25}


def test_a_point_whose_prices_are_out_of_range_is_reported_and_the_others_are_kept():
    dear = LINE.replace(sites=[replace(site, opening_cost=1e11) for site in LINE.sites])
    first, failed, last = sweep(dear, [Axis("opening_costs", (1, 1000, 0))], "bc")
    assert first.plan
    assert last.plan
    assert failed.to_json()["status"] == "no_plan"
    assert "opening_cost" in failed.result.reason


def test_a_solver_s_fault_fails_its_own_point_only(monkeypatch):
    def faulty(project, *arguments, **options):
        if project.horizon_years == 2:
            raise MemoryError("out of memory")
        return solve(project, *arguments, **options)

    monkeypatch.setattr("accessnet_gui.core.whatif.sweep.solve", faulty)
    points = sweep(LINE, [Axis("horizon_years", (1, 2, 3))])
    assert [point.result.status for point in points] == ["optimal", "no_plan", "optimal"]
    assert "out of memory" in points[1].result.reason


def test_a_stop_keeps_the_finished_points_and_drops_those_not_begun():
    stop, release = threading.Event(), threading.Event()

    class StallsAfterOne(ThreadPoolExecutor):
        def submit(self, *work):
            future = super().submit(*work)
            super().submit(release.wait)
            return future

    with StallsAfterOne(1) as executor:
        axes = [Axis("horizon_years", (1, 2, 3))]
        points = sweep(LINE, axes, executor=executor, stop=stop, on_point=lambda _: stop.set())
        release.set()
    assert [point.values for point in points] == [{"horizon_years": 1}]


def test_link_prices_scale_alternatives_and_typed_quotes_and_keep_bans():
    project = with_rivals(on_a_line([0], [(1, "2M"), (1, "2M"), (900, "2M"), (900, "2M")]))
    bans = [Quote(terminal=t, site="S1", link="2M", available=False) for t in ("T1", "T2")]
    typed = [
        Quote(terminal="T2", site="S1", link="Radio", install=70),
        Quote(terminal="T4", link="Sky", per_year=11_000),
    ]
    [point] = sweep(project.replace(quotes=bans + typed), [Axis("link_prices", (2,))])
    assert point.plan.links.cost.tolist() == [1_000, 140, 60_000, 22_000]


BUDGETS = Axis("budget", (49_000, 20_000, NO_LIMIT, 24_000))


def test_a_sweep_of_the_budget_gives_the_weight_that_each_serves():
    points = sweep(schools(None), [BUDGETS])
    assert [(point.weight, point.weight_bound) for point in points] == [
        (weight, weight) for weight in (60, 0, 70, 40)
    ]
    [coverage] = coverages(points)
    assert coverage.least.tolist() == [NO_LIMIT, 49_000, 24_000]
    assert budget_classes(coverage, "EUR").captions == ["24,000 EUR", "49,000 EUR", "No limit"]


def test_a_terminal_that_a_larger_budget_drops_again_is_told_apart():
    project = schools(None)
    project = project.replace(sites=project.sites[:1])
    [coverage] = coverages(sweep(project, [Axis("budget", (24_000, 26_000, 27_000))]))
    np.testing.assert_equal(coverage.least, [24_000, 26_000, np.nan])
    np.testing.assert_equal(coverage.dropped, [26_000, np.nan, np.nan])


def test_many_budgets_share_the_map_s_colours():
    project = on_a_line([0], [(10, "2M")] * 11)
    budgets = Axis("budget", tuple(23_000 + 2_750 * count for count in range(1, 11)))
    classes = budget_classes(coverages(sweep(project, [budgets], "nsa"))[0], "EUR")
    assert classes.captions[0] == "25,750 to 28,500 EUR"
    assert np.bincount(classes.of_terminal).tolist() == [2, 2, 1, 1, 1, 1, 1, 1, 1]


@pytest.mark.parametrize("finds_a_plan", [True, False])
def test_a_larger_budget_never_serves_less_though_its_search_falls_short(monkeypatch, finds_a_plan):
    starts = []

    def short_of_time(project, method, *arguments, **options):
        if project.budget == 49_000 and method == "auto":
            starts.append(options["start"].project.budget)
            poor = solve(project.replace(budget=0)).plan if finds_a_plan else None
            return Result(project, method, "no_plan", 0, poor, weight_bound=70)
        return solve(project, method, *arguments, **options)

    monkeypatch.setattr("accessnet_gui.core.whatif.sweep.solve", short_of_time)
    larger, smaller = sweep(schools(None), [Axis("budget", (49_000, 24_000))])
    assert starts == [24_000]
    assert (smaller.weight, larger.weight, larger.result.status) == (40, 40, "feasible")
    assert larger.plan.project.budget == 49_000


def test_a_sweep_of_the_cap_gives_a_reason_where_there_is_no_plan():
    none, one, free = sweep(LINE, [Axis("max_open_sites", (0, 1, NO_LIMIT))])
    assert none.result.status == "infeasible"
    assert "Raise the cap to 1" in none.result.reason
    assert (one.total, free.total) == (50_500, 46_000)
