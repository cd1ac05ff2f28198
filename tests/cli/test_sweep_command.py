import csv
import json

import pytest

from accessnet_gui.core.model.edits import change_nodes
from tests.rival_services import schools
from tests.samples import on_a_line

# S2 costs 23,000 to open and equip, and saves 27,500 a year in links.
LINE = on_a_line([0, 100], [(0, "2M"), (0, "2M"), (100, "2M")])


@pytest.fixture
def run(accessnet):
    return lambda *arguments, project=LINE: accessnet("sweep", project, *arguments)


def test_json_is_a_list_of_results_each_with_its_values(run):
    code, out, err = run("--vary", "horizon_years=0.5,2", "--vary", "link_prices=1,0.1", "--json")
    results = json.loads(out)
    assert code == 0
    assert results[1]["values"] == {"horizon_years": 0.5, "link_prices": 0.1}
    assert [r["cost"]["total"] for r in results] == pytest.approx([36_750, 24_375, 46_000, 28_500])
    assert "[4/4]" in err


def test_the_table_gives_the_totals_and_the_safe_sites(run):
    _, out, _ = run("--vary", "horizon_years=0.5,2")
    assert "36,750" in out
    assert "Open in every plan: S1." in out
    assert "Open in some: S2 (50 %)." in out


def test_the_csv_has_plain_numbers_and_ids_that_stay_text(run, tmp_path):
    project = change_nodes(LINE, sites={"S1": {"id": "=1+1"}})
    run("--vary", "horizon_years=0.75,2", "--output", tmp_path / "out.csv", project=project)
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row["total"]) for row in rows] == [43_625, 46_000]
    assert [float(row["saving_over_sp"]) for row in rows] == [2_375, 0]
    assert rows[1]["open_site_ids"] == "'=1+1; S2"


def test_a_sweep_of_the_budget_says_which_serves_each_terminal(run, tmp_path):
    files = {"--output": tmp_path / "points.csv", "--least-budgets": tmp_path / "least.csv"}
    flags = [word for pair in files.items() for word in pair]
    _, out, _ = run("--vary", "budget=24k,49k", *flags, project=schools(None))
    assert out.endswith("  24,000: T3\n  49,000: T2\n  none of these: T1\n")
    points, least = (
        list(csv.DictReader(path.read_text("utf-8-sig").splitlines())) for path in files.values()
    )
    assert [(row["weight"], row["unserved"]) for row in points] == [("40", "2"), ("60", "1")]
    assert [row["least_budget"] for row in least] == ["", "49000", "24000"]


def test_no_limit_is_null_in_json(run):
    _, out, _ = run("--vary", "budget=24000,none", "--json", project=schools(1))
    assert [(r["values"], r["first_served"]) for r in json.loads(out)] == [
        ({"budget": 24_000}, ["T3"]),
        ({"budget": None}, ["T1", "T2"]),
    ]


def test_any_sweep_under_a_budget_shows_the_weight(run):
    _, out, _ = run("--vary", "link_prices=1,2", project=schools(50_000))
    assert [line.split()[1] for line in out.splitlines() if "optimal" in line] == ["70", "50"]


def test_with_no_plan_at_any_point_it_exits_3_with_the_reasons(run):
    nowhere = change_nodes(LINE, sites={s: {"status": "excluded"} for s in LINE.site_index})
    code, out, _ = run("--vary", "horizon_years=1,2", "--json", project=nowhere)
    assert code == 3
    assert [(r["status"], "reason" in r) for r in json.loads(out)] == [("infeasible", True)] * 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--vary", "horizon_years"], "horizon_years=1,3,5"),
        (["--vary", "colour=1"], "cannot be varied"),
        (["--vary", "horizon_years=1,-2"], "-2 is not between"),
        (["--vary", "horizon_years=1", "--output", "sweep.xlsx"], ".csv"),
        (["--vary", "horizon_years=1", "--output", "absent/sweep.csv"], "no folder"),
        (["--vary", "horizon_years=1", "--least-budgets", "least.csv"], "needs some budgets"),
    ],
)
def test_bad_input_exits_2_and_prints_no_result(run, arguments, message):
    code, out, err = run(*arguments)
    assert (code, out) == (2, "")
    assert message in err
