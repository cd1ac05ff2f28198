import json
from pathlib import Path

import pytest

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import (
    ProjectFile,
    decode_project_file,
    encode_project_file,
    load_project,
    read_project_file,
    save_project,
    write_project_file,
)
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.whatif.scenario import Scenario
from tests.samples import VERSION_1
from tests.two_towns import BOTH_ENDS, WEST_ONLY, result_of, two_towns


def reopened(contents, change=None):
    fields = json.loads(encode_project_file(contents))
    if change:
        change(fields)
    return decode_project_file(json.dumps(fields).encode())


def with_a_proven_plan():
    project = two_towns()
    return ProjectFile(project, (result_of(project, "auto", BOTH_ENDS, lower_bound=47_100),))


def test_a_project_saved_by_version_1_opens_whole():
    """Users hold files like this one. If it fails, mend the reader: never save the file again."""
    contents = read_project_file(VERSION_1)
    assert contents.warnings == ()
    plans = [
        (r.method, r.status, r.project == contents.project, r.plan.cost.total, r.lower_bound)
        for r in contents.results
    ]
    assert plans == [
        ("auto", "optimal", True, pytest.approx(144_726.64), pytest.approx(144_726.64)),
        ("manual", "feasible", True, pytest.approx(208_897.09), None),
        ("nsa", "feasible", False, pytest.approx(61_598.20), None),
    ]
    scenarios = [(s.name, s.result.project.horizon_years) for s in contents.scenarios]
    assert scenarios == [("As planned", 5), ("One year", 1)]


@pytest.mark.parametrize("name", ["town.accessnet", "town.accessnet.xz"])
def test_every_field_plan_and_scenario_survives_saving(tmp_path, name):
    before = read_project_file(VERSION_1)
    write_project_file(tmp_path / name, before)
    after = read_project_file(tmp_path / name)
    assert after.project == before.project
    assert [r.to_json() for r in after.results] == [r.to_json() for r in before.results]
    assert encode_project_file(after) == encode_project_file(before)


def test_a_project_made_in_python_keeps_its_exact_numbers(tmp_path):
    project = two_towns(name="Sète ☀", route_factor=0.1 + 0.2)
    save_project(project, str(tmp_path / "p.accessnet"))
    assert load_project(str(tmp_path / "p.accessnet")) == project


def test_a_result_without_a_plan_keeps_its_reason():
    failed = Result(two_towns(), "nsa", "no_plan", 0.1, reason="West is full.")
    [result] = reopened(ProjectFile(failed.project, (failed,))).results
    assert (result.status, result.reason) == ("no_plan", "West is full.")


def test_results_under_the_same_assumptions_share_one_project():
    now, earlier, other = (two_towns(horizon_years=years) for years in (1, 2, 3))
    results = [result_of(p, m, WEST_ONLY) for p, m in ((earlier, "sp"), (other, "ch"), (now, "bc"))]
    scenario = Scenario("Earlier", result_of(earlier, "auto", BOTH_ENDS))
    contents = reopened(ProjectFile(now, tuple(results), (scenario,)))
    assert [r.project for r in contents.results] == [earlier, other, now]
    assert contents.results[0].project is contents.scenarios[0].result.project
    assert contents.results[2].project is contents.project


@pytest.mark.parametrize(
    "damage",
    [{"site_of": [0, 0]}, {"site_of": [0, 0, 9]}, {"equipment": {}}, {"total": 1}, {"method": 3}],
)
def test_a_damaged_plan_is_left_out_and_the_project_opens(damage):
    contents = reopened(with_a_proven_plan(), lambda fields: fields["plans"][0].update(damage))
    assert (contents.project, contents.results) == (two_towns(), ())
    assert contents.warnings[0].startswith("Saved plan 1 was left out.")


def test_after_an_edit_by_another_program_a_plan_is_costed_again_and_loses_its_proof():
    [result] = reopened(with_a_proven_plan(), lambda f: f.update(horizon_years=2)).results
    assert (result.method, result.lower_bound) == ("manual", None)
    assert result.plan.cost.total == pytest.approx(47_100 + 4 * 275)


@pytest.mark.parametrize("name", ["absent.accessnet", "."])
def test_what_cannot_be_read_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="could not be read"):
        load_project(Path(tmp_path, name))


def test_a_compressed_file_cut_short_is_refused(tmp_path):
    path = tmp_path / "p.accessnet.xz"
    save_project(two_towns(), path)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match="cut short"):
        load_project(path)
