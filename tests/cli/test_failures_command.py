import json
from io import BytesIO

import pytest
from python_calamine import CalamineWorkbook

from accessnet_gui.core.files.exporting.report_sections import parse_sections
from accessnet_gui.core.files.project_file import ProjectFile, write_project_file
from tests.failure_samples import valley
from tests.samples import on_a_line
from tests.two_towns import two_towns


@pytest.fixture
def saved(tmp_path):
    result, path = valley(), tmp_path / "valley.accessnet"
    write_project_file(path, ProjectFile(result.project, (result,)))
    return path


def test_the_saved_plan_is_ranked_in_a_table(accessnet, saved):
    code, output, _ = accessnet("failures", saved)
    assert code == 0
    assert "the saved Manual plan" in output
    assert [" ".join(line.split()) for line in output.splitlines()[-4:]] == [
        "Valley Zone of 2 sites 2 4 1 10 2 0",
        "<b>Mill</b> Site in Valley 1 2 1 10 2 0",
        "S3 Site 1 2 0 0 0 1",
        "S2 Site in Valley 1 2 0 0 0 0",
    ]


def test_json_is_the_result_with_every_failure(accessnet):
    code, output, _ = accessnet("failures", two_towns(), "--method", "nsa", "--json")
    answer = json.loads(output)
    assert (code, answer["method"], answer["cost"]["total"]) == (0, "nsa", 47_100)
    cut_off = [(each["name"], each["cut_off"]["terminals"]) for each in answer["failures"]]
    assert cut_off == [("West", ["T1", "T2"]), ("East", ["T3"])]


def test_no_plan_exits_with_3_and_bad_input_with_2(accessnet, saved):
    code, output, _ = accessnet("failures", on_a_line([], [(1, "2M")]), "--json")
    assert (code, json.loads(output)["status"]) == (3, "infeasible")
    code, output, messages = accessnet("failures", saved, "--method", "mcca")
    assert (code, output) == (3, "")
    assert "Nothing to analyse: not applicable" in messages
    assert accessnet("failures", saved, "--time-limit", "-1")[:2] == (2, "")
    assert accessnet("failures", two_towns(), "--method", "manual")[:2] == (2, "")


def test_a_project_with_nothing_to_connect_has_no_failures(accessnet):
    code, output, _ = accessnet("failures", on_a_line([0], []))
    assert (code, output.splitlines()[-1]) == (0, "The plan opens no site, so none can fail.")


def test_exports_hold_the_failures_once_there_are_backups_or_zones(accessnet, saved, tmp_path):
    assert "failures" in parse_sections("usual", valley().project)
    assert "failures" not in parse_sections("usual", two_towns())
    book = tmp_path / "plan.xlsx"
    assert accessnet("export", saved, "-o", book)[0] == 0
    rows = (
        CalamineWorkbook.from_object(BytesIO(book.read_bytes()))
        .get_sheet_by_name("Failures")
        .to_python()
    )
    assert rows[1] == ["Valley", "Zone of 2 sites", 2, 4, 1, 10, 2, 0]
    assert accessnet("export", two_towns(), "-o", book)[0] == 0
    assert "Failures" not in CalamineWorkbook.from_object(BytesIO(book.read_bytes())).sheet_names
