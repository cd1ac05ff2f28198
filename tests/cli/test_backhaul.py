import csv
import re

import pytest

from accessnet_gui.core.files.project_file import load_project
from tests.hub_towns import hub_towns


def rows_of(text):
    return [re.split(r"\s{2,}", line.strip()) for line in text.splitlines()]


def test_solve_prints_each_sites_traffic_and_the_cost_of_backhaul(accessnet):
    _, out, _ = accessnet("solve", hub_towns(), "--method", "nsa")
    assert ["West", "0.5 Mbps existing; 2 × 1M to <i>Near</i>", "2 Mbps", "2.5 Mbps"] in rows_of(
        out
    )
    assert ["Backhaul", "1,000"] in rows_of(out)


def test_a_comparison_and_a_sweep_have_the_fifth_part(accessnet, tmp_path):
    path = tmp_path / "sweep.csv"
    sweep = ("sweep", "--method", "nsa", "--vary", "horizon_years=1,2", "--output", path)
    for command in (("compare", "--methods", "nsa"), sweep):
        rows = rows_of(accessnet(*command, hub_towns())[1])
        at = next(at for at, row in enumerate(rows) if "Backhaul" in row)
        assert any("1,000" in row for row in rows[at:])
    records = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    assert [float(record["backhaul"]) for record in records] == [1_000, 1_700]


@pytest.mark.parametrize(
    ("name", "table", "sheet"),
    [("sites.csv", ("--table", "sites"), ()), ("plan.xlsx", (), ("--sheet", "Sites"))],
)
def test_exported_sites_come_back_without_the_plans_backhaul(
    accessnet, tmp_path, name, table, sheet
):
    project, path, copy = hub_towns(), tmp_path / name, tmp_path / "copy.accessnet"
    accessnet("export", project, "--method", "nsa", "--output", path, *table)
    code, _, messages = accessnet("import", path, "--as", "sites", "--into", copy, *sheet)
    assert code == 0, messages
    sites = [(s.opening_cost, s.per_year, s.uplink_mbps) for s in load_project(copy).sites]
    assert sites == [(15_000, 0, 0.5), (15_000, 0, None), (15_000, 0, None)]
