import json
import subprocess
import sys

import pytest

from accessnet_gui.core import Settings, compare, load_project, solve
from benchmarks.instances import instance, published_optima
from tests.samples import reference

SCENARIOS = [f"scenario-{n:02}" for n in range(1, 11)]
RULES = [f"rules-{n}" for n in range(1, 9)]


def answers(name):
    return json.loads(reference("instances", "answers.json").read_text())[name]


def path_of(name):
    return reference("instances", f"{name}.accessnet")


@pytest.mark.parametrize("name", SCENARIOS + RULES)
def test_every_method_matches_the_answers_and_passes_the_referee(name, tmp_path):
    expected = answers(name)
    expected |= dict.fromkeys(("auto", "bc"), expected["optimum"])
    for result in compare(load_project(path_of(name))):
        if expected["optimum"] is None:
            assert result.status == "infeasible"
        elif result.method in expected:
            assert result.plan.cost.total == pytest.approx(expected[result.method], abs=0.01)
            assert (result.status == "optimal") == (result.method in ("auto", "bc"))
        if result.plan:
            saved = tmp_path / "result.json"
            saved.write_text(json.dumps(result.to_json()))
            referee = [sys.executable, "-S", reference("tools", "referee.py"), path_of(name), saved]
            subprocess.run(referee, check=True, capture_output=True)


@pytest.mark.parametrize("name", ["rural-100", "urban-100", "occitanie-200"])
def test_auto_proves_the_optimum_of_a_region(name):
    result = solve(load_project(path_of(name)))
    assert result.status == "optimal"
    assert result.lower_bound <= answers(name)["optimum"] + 0.01
    assert result.plan.cost.total == pytest.approx(answers(name)["optimum"], rel=1e-4)


@pytest.mark.parametrize("name", ["cap71", "cap101", "cap131", "cap134"])
def test_auto_proves_published_facility_location_optima(name):
    reference()
    result = solve(instance(name), settings=Settings(gap=0))
    assert result.status == "optimal"
    assert result.plan.cost.total == pytest.approx(published_optima()[name], abs=0.01)
