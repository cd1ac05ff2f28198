from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QMainWindow, QWidget

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.edits import add_site
from accessnet_gui.views.importing.import_actions import ImportActions
from accessnet_gui.views.importing.import_dialog import ImportDialog
from accessnet_gui.views.importing.meanings_dialog import MeaningsDialog
from accessnet_gui.views.importing.suggestion_dialog import SuggestionDialog
from tests.samples import on_a_line

SCHOOLS = "name\tlat\tlon\tward\nMairie\t43.60\t1.44\tNorth\nLycée\t43.61\t1.45\tSouth\n"
LAMBERT = "x,y\n574357,6279565\n"
LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def window(qtbot):
    window = QMainWindow()
    window.setCentralWidget(QWidget())
    qtbot.addWidget(window)
    window.show()
    return window


@pytest.fixture
def actions(document, window):
    return ImportActions(document, window)


@pytest.fixture
def settled(qtbot, window):
    def settled():
        dialog = window.findChild(ImportDialog)
        qtbot.waitUntil(lambda: not dialog.session.busy, timeout=30_000)
        return dialog

    return settled


@pytest.fixture
def dialog_on(document, actions, settled):
    document.open(ProjectFile(new_project()))

    def dialog_on(source):
        (actions.import_text if isinstance(source, str) else actions.import_file)(source)
        return settled()

    return dialog_on


def pick(qtbot, box, text):
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    qtbot.keyClick(box.view(), Qt.Key.Key_Return)


def test_pasted_rows_are_previewed_and_imported_in_one_undo_step(
    qtbot, document, window, dialog_on, settled
):
    QGuiApplication.clipboard().setText(SCHOOLS)
    qtbot.keyClick(window.centralWidget(), Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    dialog = settled()
    assert dialog.summary.text() == "2 terminals around Toulouse, France"
    assert (len(dialog.rows.rows), len(dialog.map.project.terminals)) == (2, 2)
    assert not document.project.terminals
    qtbot.mouseClick(dialog.import_button, LEFT)
    assert [t.name for t in document.project.terminals] == ["Mairie", "Lycée"]
    assert document.undo_stack.undoText() == "Import 2 terminals"
    document.undo_stack.undo()
    assert document.project == new_project()


def test_the_menu_asks_for_a_file_and_says_what_it_holds(window, actions, settled, tmp_path):
    (tmp_path / "a.csv").write_text("x,y\n1,2\n")
    actions.menu.actions()[1].trigger()
    chooser = window.findChild(QFileDialog)
    chooser.selectFile(str(tmp_path / "a.csv"))
    chooser.accept()
    assert settled().summary.text() == "1 site"


def test_guesses_can_be_changed(qtbot, document, dialog_on, settled):
    dialog = dialog_on(SCHOOLS)
    assert dialog.form.columns["name"].currentText() == "Auto: name"
    pick(qtbot, dialog.form.columns["name"], "ward")
    pick(qtbot, dialog.form.boxes["link"], "1G (1 Gbps)")
    qtbot.mouseClick(settled().import_button, LEFT)
    assert [(t.name, t.link) for t in document.project.terminals] == [
        ("North", "1G"),
        ("South", "1G"),
    ]


def test_a_question_holds_the_import_until_it_is_answered(qtbot, dialog_on, settled):
    dialog = dialog_on(LAMBERT)
    assert not dialog.import_button.isEnabled()
    qtbot.mouseClick(dialog.remarks.answers[0], LEFT)
    assert settled().summary.text() == "1 terminal around Toulouse, France"


def test_a_coordinate_system_can_be_typed(qtbot, document, dialog_on, settled):
    box = dialog_on(LAMBERT).form.boxes["crs"]
    qtbot.keyClicks(box, "EPSG:2154")
    qtbot.keyClick(box, Qt.Key.Key_Return)
    qtbot.mouseClick(settled().import_button, LEFT)
    assert document.project.terminals[0].x == pytest.approx(1.444, abs=0.001)


def test_bad_rows_come_first_and_must_be_skipped_on_purpose(qtbot, document, dialog_on):
    dialog = dialog_on(SCHOOLS + "Gare\t?\t1.4\tEast\n")
    assert dialog.rows.rows[0] == 2
    assert dialog.remarks.lines[0].startswith('Row 4, column "lat"')
    assert not dialog.import_button.isEnabled()
    qtbot.keyClick(dialog.skip_bad_rows, Qt.Key.Key_Space)
    qtbot.mouseClick(dialog.import_button, LEFT)
    assert len(document.project.terminals) == 2


def test_an_unreadable_file_is_explained(dialog_on, tmp_path):
    dialog = dialog_on(tmp_path / "gone.csv")
    assert dialog.remarks.lines[0].startswith("gone.csv: It could not be read")
    assert not dialog.import_button.isEnabled()


def test_an_edit_made_meanwhile_is_not_lost(qtbot, document, dialog_on, settled):
    dialog_on(SCHOOLS)
    document.edit("Add a site", add_site(document.project, 1.4, 43.6))
    qtbot.mouseClick(settled().import_button, LEFT)
    assert (len(document.project.sites), len(document.project.terminals)) == (1, 2)


def test_opening_another_project_ends_the_import(qtbot, document, window, actions):
    actions.import_text(SCHOOLS)
    dialog = window.findChild(ImportDialog)
    document.open(ProjectFile(new_project()))
    assert not dialog.isVisible()
    qtbot.waitUntil(lambda: document.tasks.idle, timeout=30_000)
    assert not document.project.terminals


def test_selected_terminals_become_candidate_sites(document, actions):
    assert not actions.sites_at_terminals.isEnabled()
    document.selection.select(terminals=["T2"])
    actions.sites_at_terminals.trigger()
    assert (document.project.site_xy[-1] == document.project.terminal_xy[1]).all()
    assert document.selection.sites == {"S9"}


def test_enter_straight_after_a_number_adds_that_many_sites(qtbot, document, window, actions):
    actions.suggest_sites.trigger()
    dialog = window.findChild(SuggestionDialog)
    dialog.count.selectAll()
    qtbot.keyClicks(dialog.count, "3")
    with qtbot.waitSignal(document.project_changed, timeout=60_000):
        qtbot.keyClick(dialog.count, Qt.Key.Key_Return)
    assert document.undo_stack.undoText() == "Add 3 candidate sites"


def test_suggested_sites_are_shown_before_they_are_added(qtbot, document, window, actions):
    actions.suggest_sites.trigger()
    dialog = window.findChild(SuggestionDialog)
    dialog.count.selectAll()
    qtbot.keyClicks(dialog.count, "3")
    qtbot.waitUntil(dialog.add_button.isEnabled, timeout=60_000)
    assert (len(dialog.map.project.sites), len(document.project.sites)) == (11, 8)
    qtbot.mouseClick(dialog.add_button, LEFT)
    assert document.undo_stack.undoText() == "Add 3 candidate sites"


def test_rates_of_exchange_are_typed_and_the_prices_shown_as_understood(
    qtbot, document, actions, settled
):
    document.open(ProjectFile(on_a_line([0], [(1, "2M"), (2, "2M")])))
    actions.import_text("terminal\tsite\tNRC\tMRC\nT1\tS1\t$1000\t$800\nT2\tS1\t\t$10\n")
    typed = settled().remarks.typed
    qtbot.keyClicks(typed.boxes["$"], "0\r")
    assert "above 0" in typed.fault.text()
    qtbot.keyClicks(typed.boxes["$"], ",5\r")
    dialog = settled()
    assert any("T1 to S1: 500 once, 4,800 a year" in line for line in dialog.remarks.lines)
    assert not dialog.import_button.isEnabled()
    qtbot.keyClick(dialog.empty_as_zero, Qt.Key.Key_Space)
    assert settled().import_button.isEnabled()
    qtbot.mouseClick(dialog.reset, LEFT)
    assert "$" in settled().remarks.typed.boxes


def test_unknown_words_are_given_their_meanings(qtbot, document, dialog_on, settled):
    dialog = dialog_on(SCHOOLS.replace("ward", "Speed"))
    qtbot.mouseClick(dialog.remarks.answers[0], LEFT)
    meanings = dialog.findChild(MeaningsDialog)
    pick(qtbot, meanings.words["North"], "1G")
    pick(qtbot, meanings.others, "10M")
    qtbot.keyClick(meanings, Qt.Key.Key_Return)
    qtbot.mouseClick(settled().import_button, LEFT)
    assert [t.link for t in document.project.terminals] == ["1G", "10M"]


def test_ranges_are_given_their_meanings(qtbot, document, dialog_on, settled):
    dialog = dialog_on("lat\tlon\tPupils\n43.6\t1.4\t900\n43.7\t1.4\t90\n")
    pick(qtbot, dialog.form.columns["link"], "Pupils")
    qtbot.mouseClick(settled().form.meanings, LEFT)
    meanings = dialog.findChild(MeaningsDialog)
    qtbot.keyClicks(meanings.ranges[0][0], "over 800\r")
    assert "needs a meaning" in meanings.advice.text()
    pick(qtbot, meanings.ranges[0][1], "1G")
    pick(qtbot, meanings.others, "10M")
    qtbot.keyClick(meanings, Qt.Key.Key_Return)
    qtbot.mouseClick(settled().import_button, LEFT)
    assert [t.link for t in document.project.terminals] == ["1G", "10M"]


def test_hidden_rows_can_be_left_out(qtbot, dialog_on, settled):
    dialog = dialog_on(
        Path(__file__).parents[2] / "core/files/importing/misread/filtered-rows.xlsx"
    )
    assert dialog.skip_hidden.text().endswith("4 hidden rows")
    qtbot.keyClick(dialog.skip_hidden, Qt.Key.Key_Space)
    assert settled().summary.text().startswith("2 terminals")


PUPILS = "name\tlat\tlon\tPupils\tward\nMairie\t43.60\t1.44\t120\tN\nLycée\t43.61\t1.45\t800\tS\n"


def test_pupils_are_offered_as_weights(qtbot, document, dialog_on, settled):
    [offer] = dialog_on(PUPILS).remarks.answers
    assert offer.text() == "Take weights from Pupils"
    qtbot.mouseClick(offer, LEFT)
    qtbot.mouseClick(settled().import_button, LEFT)
    assert [terminal.weight for terminal in document.project.terminals] == [120, 800]


def test_weights_come_from_a_column_that_was_kept(qtbot, document, actions, dialog_on, settled):
    with qtbot.waitSignal((dialog := dialog_on(PUPILS)).destroyed):
        qtbot.mouseClick(dialog.import_button, LEFT)
    actions.menu.aboutToShow.emit()
    assert not actions.from_kept["zone"].menuAction().isVisible()
    [pupils] = actions.from_kept["weight"].actions()
    pupils.trigger()
    qtbot.mouseClick(settled().import_button, LEFT)
    assert [terminal.weight for terminal in document.project.terminals] == [120, 800]


def test_quotes_are_imported_for_the_link_type_that_is_chosen(qtbot, document, dialog_on, settled):
    document.open(ProjectFile(on_a_line([0], [(5, "2M")])))
    pick(qtbot, dialog_on("terminal,site,yearly\nT1,S1,900").form.boxes["link"], "10M (10 Mbps)")
    qtbot.mouseClick(settled().import_button, LEFT)
    assert [(quote.link, quote.per_year) for quote in document.project.quotes] == [("10M", 900)]


def test_rows_become_hubs_with_uplinks_in_one_undo_step(qtbot, document, dialog_on, settled):
    pick(qtbot, dialog_on(SCHOOLS).form.boxes["kind"], "Hubs")
    qtbot.mouseClick(settled().import_button, LEFT)
    assert [hub.name for hub in document.project.hubs] == ["Mairie", "Lycée"]
    assert document.selection.hubs == set(document.project.hub_index)
    assert document.project.uplinks
    document.undo_stack.undo()
    assert document.project == new_project()
