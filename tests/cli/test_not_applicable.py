"""What each command says when a method declines the project."""

import csv
import json

import pytest
from python_calamine import CalamineWorkbook

from accessnet_gui.core.files.project_file import ProjectFile, write_project_file
from tests.two_towns import BOTH_ENDS, pinned_towns, result_of, two_towns

WHY = "cannot plan with pinned terminals. Auto, NSA, CH and LDS can."


@pytest.fixture(autouse=True)
def three_decline(declining):
    declining("mcca", "sp", "bc")


def test_solve_exits_3_with_the_reason(accessnet):
    code, out, _ = accessnet("solve", pinned_towns(), "--method", "bc")
    assert code == 3
    assert out.splitlines()[1:] == ["BC (Branch and cut): not applicable", f"BC {WHY}"]


def test_a_project_without_the_rule_is_planned(accessnet):
    assert accessnet("solve", two_towns(), "--method", "mcca")[0] == 0


def test_a_comparison_gives_the_reason_once_and_no_figures(accessnet):
    code, out, _ = accessnet("compare", pinned_towns(), "--methods", "mcca,nsa,bc")
    first, second, third = out.splitlines()[4:7]
    assert code == 0
    assert all(row.endswith("not applicable") for row in (first, third))
    assert "47,100" in second
    assert out.splitlines()[-1] == f"MCCA and BC {WHY}"


def test_json_tells_it_from_a_failed_search(accessnet):
    _, out, _ = accessnet("compare", pinned_towns(), "--methods", "nsa,bc", "--json")
    planned, declined = json.loads(out)
    assert "applicable" not in planned
    assert (declined["status"], declined["applicable"]) == ("no_plan", False)
    assert declined["reason"] == f"BC {WHY}"


def test_a_sweep_says_so_at_each_point(accessnet, tmp_path):
    flags = "--method", "mcca", "--vary", "horizon_years=1,2", "--output", tmp_path / "s.csv"
    code, out, err = accessnet("sweep", pinned_towns(), *flags)
    assert (code, out.count("not applicable"), err.count(WHY)) == (3, 2, 2)
    rows = csv.DictReader((tmp_path / "s.csv").read_text("utf-8-sig").splitlines())
    assert [row["note"] for row in rows] == [f"MCCA {WHY}"] * 2


def test_nothing_is_exported_by_it(accessnet, tmp_path):
    path = tmp_path / "plan.csv"
    code, _, err = accessnet("export", pinned_towns(), "--method", "bc", "--output", path)
    assert (code, path.exists()) == (3, False)
    assert f"not applicable. BC {WHY}" in err


def test_a_workbook_keeps_its_headers_and_says_why_there_is_no_saving(accessnet, tmp_path):
    project, saved, path = pinned_towns(), tmp_path / "p.accessnet", tmp_path / "plan.xlsx"
    write_project_file(saved, ProjectFile(project, (result_of(project, "auto", BOTH_ENDS),)))
    assert accessnet("export", saved, "--output", path)[0] == 0
    header, _, declined = (
        CalamineWorkbook.from_path(path).get_sheet_by_name("Comparison").to_python()
    )
    assert tuple(header) == (
        *("Method", "Total (EUR)", "Links (EUR)", "Sites (EUR)", "Routers (EUR)", "Cards (EUR)"),
        *("Open sites", "Proven gap", "Saving over standard practice (EUR)"),
        *("Saving, as a share", "Time (s)", "Note"),
    )
    assert list(filter(None, declined)) == ["Standard practice", f"Not applicable. SP {WHY}"]
