import json
import os
import subprocess
import sys

import highspy
import pytest
from msgspec.structs import replace

from accessnet_gui.cli.main import main
from accessnet_gui.core.files.project_file import (
    ProjectFile,
    load_project,
    save_project,
    write_project_file,
)
from accessnet_gui.core.model.edits import remove_nodes
from accessnet_gui.core.system.resources import resource_path
from tests.export_samples import result_of, valley, valley_export
from tests.samples import on_a_line


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "tarn.accessnet"
    write_project_file(path, ProjectFile(valley(), valley_export().results))
    return path


def export(project, name, *options):
    return main(["export", str(project), "--output", str(project.parent / name), *options])


def export_alone(project, name, before="", **environment):
    """In a process of its own, with no display."""
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {k: v for k, v in os.environ.items() if k not in unset} | environment
    script = f"import sys; {before}\nfrom accessnet_gui.cli.main import main; sys.exit(main())"
    command = [sys.executable, "-c", script, "export", project, "--output", project.parent / name]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def total_in(path):
    return json.loads(path.read_bytes())["cost"]["total"]


def test_saved_plan_is_exported_and_the_project_left_alone(saved, capsys):
    before = saved.read_bytes()
    assert export(saved, "plan.GeoJSON") == 0
    assert total_in(saved.parent / "plan.GeoJSON") == 44_300
    assert "the saved Auto plan, 44,300 EUR, at most 0.69 %" in capsys.readouterr().out
    assert saved.read_bytes() == before


def test_method_chooses_among_the_saved_plans(saved):
    assert export(saved, "plan.geojson", "--method", "sp") == 0
    assert total_in(saved.parent / "plan.geojson") == 61_300


def test_out_of_date_plan_is_solved_again(saved):
    write_project_file(saved, ProjectFile(valley(horizon_years=1), valley_export().results))
    assert export(saved, "plan.geojson") == 0
    # All three go to Rodez or to Albi: 3,300 of links, and 17,000 for the site with its equipment.
    assert total_in(saved.parent / "plan.geojson") == 20_300


def test_a_hand_edited_plan_is_exported_at_the_new_prices(saved):
    manual = result_of(valley(), [1, 1, 2], "manual", bound=44_000)
    write_project_file(saved, ProjectFile(valley(horizon_years=1), (manual,)))
    assert export(saved, "plan.geojson") == 0
    assert total_in(saved.parent / "plan.geojson") == 44_300 - 3_500


def test_a_hand_edited_plan_that_no_longer_fits_is_not_swapped_in_silence(saved, capsys):
    manual = result_of(valley(), [1, 1, 2], "manual")
    write_project_file(saved, ProjectFile(remove_nodes(valley(), sites=["S2"]), (manual,)))
    assert export(saved, "plan.geojson") == 0
    assert "was not used. It uses Castres" in capsys.readouterr().err
    assert export(saved, "plan.geojson", "--method", "manual") == 2


def test_an_untitled_project_goes_by_its_files_name_and_keeps_its_proof(saved, capsys):
    write_project_file(
        saved, ProjectFile(valley(name="Untitled"), valley_export(name="Untitled").results)
    )
    assert export(saved, "plan.geojson") == 0
    assert json.loads((saved.parent / "plan.geojson").read_bytes())["name"] == "tarn"
    assert "the saved Auto plan, 44,300 EUR, at most 0.69 %" in capsys.readouterr().out


def test_an_empty_project_says_what_to_add_and_keeps_the_json_contract(tmp_path, capsys):
    save_project(on_a_line([], []), path := tmp_path / "empty.accessnet")
    assert main(["solve", str(path)]) == 0
    out, err = capsys.readouterr()
    assert "optimal" not in out
    assert "Add or import terminals" in err
    assert main(["solve", str(path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["status"], result["cost"]["total"]) == ("optimal", 0)


def test_table_chooses_what_a_csv_lists(saved):
    assert export(saved, "bill.csv", "--table", "bill") == 0
    assert "S1,Albi,Router,A,0,1,0,0,0" in (saved.parent / "bill.csv").read_text("utf-8-sig")


def test_exported_sites_and_links_import_again_as_the_same_network(saved, tmp_path):
    copy = tmp_path / "copy.accessnet"
    for table, kind in (("sites", "sites"), ("links", "terminals")):
        assert export(saved, "table.csv", "--table", table) == 0
        assert main(["import", str(tmp_path / "table.csv"), "--as", kind, "--into", str(copy)]) == 0

    def network(project):
        sites = {(s.id, s.name, s.x, s.y, s.opening_cost, s.per_year) for s in project.sites}
        return sites, [(t.id, t.name, t.x, t.y, t.link, t.pinned_site) for t in project.terminals]

    assert network(load_project(copy)) == network(valley())


def test_no_plan_exits_3_and_keeps_the_old_file(tmp_path, capsys):
    project = on_a_line([0], [(50, "2M")])
    project = project.replace(links=[replace(link, max_km=10) for link in project.links])
    save_project(project, tmp_path / "far.accessnet")
    (tmp_path / "plan.xlsx").write_text("old")
    assert export(tmp_path / "far.accessnet", "plan.xlsx") == 3
    assert "T1" in capsys.readouterr().err
    assert (tmp_path / "plan.xlsx").read_text() == "old"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["plan.xls"], 'Did you mean ".xlsx"?'),
        (["plan"], "must be one of .pdf"),
        (["missing/plan.pdf"], "there is no folder"),
        (["plan.pdf", "--table", "bill"], "only a .csv file"),
        (["plan.csv", "--sections", "map"], "only a .pdf file"),
        (["plan.pdf", "--sections", "map,bil"], 'Did you mean "bill"?'),
        (["plan.csv", "--time-limit", "-1"], "time limit"),
    ],
)
def test_bad_request_exits_2_and_writes_nothing(saved, capsys, arguments, cause):
    assert export(saved, *arguments) == 2
    assert cause in capsys.readouterr().err
    assert list(saved.parent.iterdir()) == [saved]


def test_planar_geojson_comes_with_a_warning(tmp_path, capsys):
    save_project(on_a_line([0], [(5, "2M")]), tmp_path / "grid.accessnet")
    assert export(tmp_path / "grid.accessnet", "plan.geojson", "--method", "nsa") == 0
    assert "km, not degrees" in capsys.readouterr().err


def test_highs_finds_the_same_optimum_in_the_exported_model(tmp_path):
    project = tmp_path / "scenario.accessnet"
    project.write_bytes(resource_path("examples", "scenario-03.accessnet").read_bytes())
    assert export(project, "model.mps") == export(project, "plan.geojson") == 0
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "model.mps"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(total_in(tmp_path / "plan.geojson"), rel=1e-4)


def test_report_needs_no_display_even_if_the_desktop_asks_for_one(saved):
    run = export_alone(saved, "plan.pdf", QT_QPA_PLATFORM="xcb", QT_QPA_PLATFORMTHEME="gtk3")
    assert run.returncode == 0
    assert all(line.startswith("Warning: Example") for line in run.stderr.splitlines())
    assert (saved.parent / "plan.pdf").read_bytes().startswith(b"%PDF")


def test_without_qt_only_drawings_are_refused(saved):
    without_qt = "sys.modules['PySide6'] = None"
    assert export_alone(saved, "plan.xlsx", without_qt).returncode == 0
    run = export_alone(saved, "plan.png", without_qt)
    assert run.returncode == 2
    assert "Qt, which could not be loaded" in run.stderr
    assert ("apt-get install libegl1" in run.stderr) == (sys.platform == "linux")


@pytest.mark.skipif(sys.platform != "linux", reason="hides the fonts through Fontconfig")
def test_without_any_font_a_drawing_is_refused(saved, tmp_path):
    (tmp_path / "fonts.conf").write_text(
        f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>"
    )
    run = export_alone(saved, "plan.svg", FONTCONFIG_FILE=str(tmp_path / "fonts.conf"))
    assert run.returncode == 2
    assert "need a font" in run.stderr
