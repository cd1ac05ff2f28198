import subprocess
import sys
import threading
from itertools import pairwise

import highspy
import pytest
from msgspec.structs import replace

from accessnet_gui.core import InputError, Settings, compare, solve
from accessnet_gui.core.files.mps import write_mps
from accessnet_gui.core.solvers.loading import load_solvers
from accessnet_gui.core.solvers.methods import METHODS
from tests.brute_force import optimum
from tests.random_projects import random_project
from tests.samples import example, on_a_line

ONE_SITE = 15_000 + 6_000 + 2_000


def totals(project):
    return [result.plan and round(result.plan.cost.total, 6) for result in compare(project)]


@pytest.mark.parametrize("sites", [[], [0]])
def test_a_project_with_no_terminals_costs_nothing(sites):
    assert totals(on_a_line(sites, [])) == [0] * len(METHODS)


def test_one_terminal_pays_for_one_site_and_its_link():
    assert totals(on_a_line([0], [(10, "2M")])) == [ONE_SITE + 2_750] * len(METHODS)


def test_nodes_all_at_one_spot_share_one_site():
    assert totals(on_a_line([0, 0, 0], [(0, "2M")] * 5)) == [ONE_SITE] * len(METHODS)


def test_a_link_takes_the_short_way_across_the_date_line():
    project = on_a_line([179.5, 170], [(-179.5, "2M")], coordinates="lonlat")
    assert totals(project) == pytest.approx([ONE_SITE + 275 * 111.195] * len(METHODS), abs=0.1)


def test_a_project_where_all_is_free_is_proven_to_cost_nothing():
    project = on_a_line([0, 0], [(0, "2M"), (0, "1G")])
    free = project.replace(
        cards=[replace(card, cost=0) for card in project.cards],
        routers=[replace(router, cost=0) for router in project.routers],
        sites=[replace(site, opening_cost=0) for site in project.sites],
    )
    assert totals(free) == [0] * len(METHODS)
    assert solve(free).status == "optimal"


@pytest.mark.parametrize(
    ("sites", "terminals", "cost"),
    [(5, 11, 123_734), (8, 14, 200_786)],
    ids=["scenario 3", "scenario 6"],
)
def test_nsa_costs_what_follows_from_the_papers_table_7(sites, terminals, cost):
    km = {11: 794, 14: 1_199}[terminals] / 275
    places = [(1000 * (n % sites) + km, "2M") for n in range(terminals)]
    project = on_a_line(range(0, 1000 * sites, 1000), places)
    assert solve(project, "nsa").plan.cost.total == pytest.approx(cost)


def test_an_unknown_method_is_refused_before_any_is_run(occitanie):
    with pytest.raises(InputError, match="Choose among"):
        compare(occitanie, ["auto", "best"])


@pytest.mark.parametrize("method", ["lds", "bc"])
def test_stop_gives_the_best_plan_so_far_as_not_proven(occitanie, method):
    stop = threading.Event()
    result = solve(occitanie, method, stop=stop, on_progress=lambda news: news.best and stop.set())
    assert (result.status, result.verdict) == ("feasible", "not proven")
    assert result.note.startswith("Stopped.")


@pytest.mark.parametrize("method", ["auto", "sp", "ch", "bc"])
def test_a_stop_at_the_very_start_still_gives_a_plan(occitanie, method):
    load_solvers(method=METHODS[method])
    stop = threading.Event()
    stop.set()
    result = solve(occitanie, method, stop=stop)
    assert result.status == "feasible"
    assert "Stopped" in result.note


def test_a_slow_method_says_that_it_stopped_at_its_limit(occitanie):
    assert "time limit of 0.3 s" in solve(occitanie, "bc", Settings(time_limit=0.3)).note


def test_auto_streams_plans_that_only_fall_and_bounds_that_only_rise():
    seen = []
    project = random_project(3, terminals=400, sites=40, rules=False)
    result = solve(project, settings=Settings(time_limit=1, gap=0), on_progress=seen.append)
    steps = [(news.best.plan.cost.total, news.lower_bound) for news in seen if news.best]
    assert steps
    for earlier, later in pairwise([*steps, (result.plan.cost.total, result.lower_bound)]):
        assert earlier[1] <= later[1] <= later[0] <= earlier[0]


@pytest.mark.parametrize("seed", [1, 2, 5])
def test_a_run_that_ends_by_its_gap_gives_the_same_plan_again(seed):
    project = random_project(seed, terminals=80, sites=15, rules=False)
    first, second = (solve(project, settings=Settings(gap=0.002, seed=7)) for _ in range(2))
    assert first.gap <= 0.002
    assert first.plan.assignment == second.plan.assignment


def test_a_start_from_another_project_gives_the_same_optimum(occitanie):
    start = solve(occitanie)
    closed = next(iter(start.plan.equipment))
    edited = occitanie.replace(
        sites=[site for site in occitanie.sites if site.id != closed],
        terminals=[*occitanie.terminals[5:], replace(occitanie.terminals[0], id="new")],
    )
    warm, cold = solve(edited, start=start), solve(edited)
    assert warm.status == "optimal"
    assert warm.plan.cost.total == pytest.approx(cold.plan.cost.total, rel=1e-4)


def highs_optimum(project, path):
    write_mps(project, path)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(path))
    highs.run()
    is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue() if is_solved else float("inf")


@pytest.mark.parametrize("seed", range(15))
def test_the_mps_file_has_the_projects_optimum_under_every_rule(seed, tmp_path):
    project = random_project(seed)
    assert highs_optimum(project, tmp_path / "model.mps") == pytest.approx(optimum(project))


@pytest.mark.parametrize("seed", range(6))
def test_auto_agrees_with_highs_beyond_the_reach_of_brute_force(seed, tmp_path):
    project = random_project(seed, terminals=20, sites=7)
    result = solve(project, settings=Settings(gap=0))
    found = result.plan.cost.total if result.plan else float("inf")
    assert found == pytest.approx(highs_optimum(project, tmp_path / "model.mps"), rel=1e-6)


def test_sp_says_when_its_first_step_is_not_proven():
    load_solvers(method=METHODS["sp"])
    stop = threading.Event()
    stop.set()
    assert "not proven" in solve(example("scenario-10"), "sp", stop=stop).note


def test_warming_up_reaches_all_the_compiled_code():
    """Otherwise the window would freeze to compile the rest in the middle of a solve."""
    check = """
import gc, numba
from accessnet_gui.core.solvers.methods import METHODS
from accessnet_gui.core.solvers.loading import load_solvers
for method in METHODS.values():
    load_solvers(method=method)
found = [x for x in gc.get_objects() if isinstance(x, numba.core.registry.CPUDispatcher)]
entries = [x for x in found if x.stats.cache_path]
print(len(entries), [x.__name__ for x in entries if not x.signatures])
"""
    output = subprocess.run(
        [sys.executable, "-c", check], check=True, capture_output=True, text=True
    )
    count, unreached = output.stdout.split(maxsplit=1)
    assert int(count) > 10
    assert unreached.strip() == "[]"
