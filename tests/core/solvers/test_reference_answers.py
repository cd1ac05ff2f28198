import json
import lzma
import subprocess
import sys
from functools import cache

import pytest

from accessnet_gui.core import Settings, compare, solve
from benchmarks.instances import (
    MissingDataError,
    answers,
    facility_location,
    instance,
    instance_path,
    published_optima,
)
from tests.samples import reference

SOLVABLE = [f"scenario-{n:02}" for n in range(1, 11)] + [f"rules-{n}" for n in (1, *range(3, 9))]

VERSION_2 = [
    f"v2/{kind}-{n}"
    for kind in ("protected", "choices", "budget", "cap", "backhaul", "hubs", "roads", "all")
    for n in (1, 2, 3)
]


@cache
def results_of(name):
    return {result.method: result for result in compare(instance(name))}


@pytest.mark.parametrize("name", SOLVABLE)
def test_every_method_matches_the_answers(name):
    expected = answers(name)
    expected |= dict.fromkeys(("auto", "bc"), expected.pop("optimum"))
    for method, total in expected.items():
        result = results_of(name)[method]
        assert result.plan.cost.total == pytest.approx(total, abs=0.01)
        assert (result.status == "optimal") == (method in ("auto", "bc"))


def test_every_method_agrees_where_there_is_no_plan():
    assert answers("rules-2")["optimum"] is None
    assert {result.status for result in results_of("rules-2").values()} == {"infeasible"}


@pytest.mark.parametrize("name", SOLVABLE)
def test_every_plan_passes_the_referee(name, tmp_path):
    referee = [sys.executable, "-S", reference("tools", "referee.py")]
    project, saved = tmp_path / "project.accessnet", tmp_path / "result.json"
    project.write_bytes(lzma.decompress(instance_path(name).read_bytes()))
    with_plans = [result for result in results_of(name).values() if result.plan]
    assert with_plans
    for result in with_plans:
        saved.write_text(json.dumps(result.to_json()))
        subprocess.run([*referee, project, saved], check=True, capture_output=True)


@pytest.mark.parametrize("name", VERSION_2)
def test_auto_proves_the_answers_under_the_rules_of_version_2(name):
    result = solve(instance(name))
    [(aim, expected)] = answers(name).items()
    assert result.status == "optimal"
    found = result.plan.weight if aim == "weight" else result.plan.cost.total
    assert found == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("name", ["rural-100", "urban-100", "occitanie-200"])
def test_auto_proves_the_optimum_of_a_region(name):
    result = solve(instance(name))
    assert result.status == "optimal"
    assert result.lower_bound <= answers(name)["optimum"] + 0.01
    assert result.plan.cost.total == pytest.approx(answers(name)["optimum"], rel=1e-4)


@pytest.mark.parametrize("name", ["cap71", "cap101", "cap131", "cap134"])
def test_auto_proves_published_facility_location_optima(name, monkeypatch):
    monkeypatch.setenv("ACCESSNET_DATA", str(reference("data")))
    result = solve(facility_location(name), settings=Settings(gap=0))
    assert result.status == "optimal"
    assert result.plan.cost.total == pytest.approx(published_optima()[name], abs=0.01)


def test_a_facility_location_file_is_read_from_the_folder_that_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("ACCESSNET_DATA", str(tmp_path))
    with pytest.raises(MissingDataError, match=r"ACCESSNET_DATA .* orlib/two\.txt"):
        facility_location("two")
    (tmp_path / "orlib").mkdir()
    (tmp_path / "orlib" / "two.txt").write_text("2 2  capacity 10 capacity 7  1 1 9  1 5 2")
    assert solve(facility_location("two")).plan.cost.total == pytest.approx(10 + 1 + 5)
