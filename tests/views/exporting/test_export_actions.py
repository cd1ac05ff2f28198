import json
import threading

import pyogrio
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLineEdit, QMainWindow

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import remove_nodes
from accessnet_gui.core.solvers import solve as solvers
from accessnet_gui.core.solvers.loading import load_solvers
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.views.exporting import report
from accessnet_gui.views.exporting.export_actions import ExportActions
from accessnet_gui.views.exporting.export_run import ExportRun
from accessnet_gui.views.exporting.report_dialog import ReportDialog
from tests.driving import Driver
from tests.export_samples import named, result_of, valley, valley_export


class Exporter(Driver):
    def __init__(self, qtbot, document, folder):
        window = QMainWindow()
        window.document = document
        super().__init__(qtbot, window)
        qtbot.addWidget(window)
        self.folder = folder
        self.actions = ExportActions(document, window)
        self.actions.add_to(window.menuBar().addMenu("&File"))
        self.notices = []
        document.noticed.connect(self.notices.append)
        window.show()

    def pick(self, letter):
        self.actions.menu.popup(self.window.pos())
        QTest.keyClick(self.actions.menu, letter)

    def choose_file(self, name):
        dialog = self.dialog(QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(self.folder / name))
        dialog.accept()

    def finish(self):
        """The files written by the time that all work has ended."""
        tasks = self.document.tasks
        self.wait_until(lambda: tasks.idle and not self.window.findChildren(ExportRun))
        return [path.name for path in self.folder.iterdir()]

    def exported_total(self):
        (name,) = self.finish()
        return json.loads((self.folder / name).read_bytes())["cost"]["total"]


@pytest.fixture
def user(qtbot, document, tmp_path, monkeypatch):
    """The valley with its plans. Solving it sends every terminal to Rodez."""

    def solve(project, method, *_, **__):
        return result_of(project, [0, 0, 0], method)

    monkeypatch.setattr(solvers, "solve", solve)
    document.open(ProjectFile(valley(), valley_export().results))
    return Exporter(qtbot, document, tmp_path)


@pytest.fixture
def endless_solve(monkeypatch):
    """A solver that has a plan at once, and searches on until it is stopped."""

    def solve(project, method, _, *, stop, on_progress):
        assert threading.current_thread() is not threading.main_thread()
        best = result_of(project, [2, 2, 2], method)
        on_progress(Progress(method, 1, "Searching", best))
        stop.wait()
        return best

    monkeypatch.setattr(solvers, "solve", solve)


def test_menu_offers_every_format_under_its_own_letter(user):
    texts = [action.text() for action in user.actions.menu.actions() if action.text()]
    assert len({text.split("&")[1][0].lower() for text in texts}) == len(formats.FORMATS)


def test_shortcut_writes_the_file_and_says_where(user):
    user.press("Ctrl+E")
    user.choose_file("plan")
    assert user.finish() == ["plan.xlsx"]
    assert user.notices == [f"Exported to {user.folder / 'plan.xlsx'}"]


def test_the_report_holds_the_ticked_sections_and_remembers_them(user_home, user, monkeypatch):
    asked = []
    monkeypatch.setattr(
        report, "encode_report", lambda export_data, _: asked.append(export_data) or b""
    )
    user.document.open(ProjectFile(valley(name="Untitled")), user.folder / "trafford.accessnet")
    user.press("Ctrl+P")
    dialog = user.dialog(ReportDialog)
    for key in ("terminals", "summary", "comparison"):
        QTest.keyClick(dialog.boxes[key], Qt.Key.Key_Space)
    user.click(dialog.export)
    user.choose_file("plan")
    assert user.finish() == ["plan.pdf"]
    (export_data,) = asked
    assert export_data.sections == {"map", "costs", "bill", "sites", "terminals", "assumptions"}
    assert export_data.project.name == "trafford"
    assert list(user.document.results) == ["auto"]
    user.press("Ctrl+P")
    assert user.dialog(ReportDialog).boxes["terminals"].isChecked()


def test_a_hand_edited_plan_is_exported_at_the_new_prices_unasked(user):
    user.document.edit_plan("Move", result_of(valley(), [2, 2, 2], "manual"))
    user.document.edit("Shorten the horizon", valley(horizon_years=1))
    user.pick("g")
    user.choose_file("plan")
    assert user.exported_total() == 27_300 - 3_500


@pytest.mark.parametrize(("answer", "total"), [("Export it as", 27_300), ("Export Auto", 23_300)])
def test_a_hand_edited_plan_gives_way_to_autos_only_by_choice(user, answer, total):
    user.document.edit_plan("Move", result_of(valley(), [2, 2, 2], "manual"))
    user.document.edit("Delete", remove_nodes(valley(), sites=["S2"]))
    user.pick("g")
    assert "none of your hand edits" in user.answer(answer)
    user.choose_file("plan")
    assert user.exported_total() == total
    assert "manual" in user.document.results


def test_geopackage_is_written_from_the_menu(user):
    user.pick("k")
    user.choose_file("José")
    assert user.finish() == ["José.gpkg"]
    assert pyogrio.read_info(user.folder / "José.gpkg", "links")["features"] == 3


def test_plan_on_the_map_is_the_one_exported(user):
    user.document.show(user.document.results["sp"])
    user.pick("g")
    user.choose_file("plan")
    assert user.exported_total() == 61_300


@pytest.mark.parametrize(("answer", "total"), [("Export it as", 40_800), ("Solve again", 20_300)])
def test_user_decides_what_becomes_of_a_repriced_plan(user, answer, total):
    user.document.edit("Shorten the horizon", valley(horizon_years=1))
    user.pick("g")
    user.answer(answer)
    user.choose_file("plan")
    assert user.exported_total() == total


def test_what_an_export_solves_is_kept_in_the_document(user):
    user.document.open(ProjectFile(valley()))
    user.pick("w")
    user.choose_file("plan")
    assert user.finish() == ["plan.xlsx"]
    assert set(user.document.results) == {"auto", "sp"}
    assert user.document.shown.method == "auto"


@pytest.fixture
def solving_run(user, endless_solve):
    user.document.open(ProjectFile(valley()))
    user.pick("g")
    user.choose_file("plan")
    run = user.dialog(ExportRun)
    user.wait_until(run.enough.isEnabled)
    return run


def test_export_now_takes_the_best_plan_so_far(user, solving_run):
    assert "27,300 EUR" in solving_run.activity.text()
    user.click(solving_run.enough)
    assert user.exported_total() == 27_300


def test_escape_cancels_and_writes_nothing(user, solving_run):
    QTest.keyClick(solving_run, Qt.Key.Key_Escape)
    assert (user.finish(), user.document.results) == ([], {})


def test_opening_another_project_ends_the_export(user, solving_run):
    user.document.open(ProjectFile(valley(name="Another")))
    assert (user.finish(), user.document.results) == ([], {})


def test_plan_solved_for_an_export_does_not_land_on_an_edited_project(user, solving_run):
    user.document.edit("Lengthen the horizon", valley(horizon_years=9))
    user.click(solving_run.enough)
    assert (user.exported_total(), user.document.results) == (27_300, {})


def test_lack_of_a_plan_is_explained(user, monkeypatch):
    answer = Result(valley(), "auto", "infeasible", 0, reason="<b>Gaillac</b> is out of reach.")
    monkeypatch.setattr(solvers, "solve", lambda *_, **__: answer)
    user.document.open(ProjectFile(valley()))
    user.pick("w")
    user.choose_file("plan")
    assert answer.reason in user.answer("OK")
    assert user.finish() == []


def test_kml_of_a_planar_project_is_refused_before_asking_where(user):
    user.document.open(ProjectFile(named("A", coordinates="planar_km").project))
    user.pick("e")
    assert "plain grid" in user.answer("OK")
    assert not user.dialogs(QFileDialog)


def test_integer_program_needs_no_plan(user):
    load_solvers()
    user.document.open(ProjectFile(valley()))
    user.pick("i")
    user.choose_file("model")
    assert (user.finish(), user.document.results) == (["model.mps"], {})
