import json

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from accessnet_gui.core.files.project_file import load_project, save_project
from accessnet_gui.document.recent_files import recent_files


def change_file(path, change):
    fields = json.loads(path.read_text())
    change(fields)
    path.write_text(json.dumps(fields))


def drop(window, path):
    offer = QMimeData()
    offer.setUrls([QUrl.fromLocalFile(str(path))])
    how = Qt.DropAction.CopyAction, offer, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(window, kind(QPointF(200, 200), *how))


def test_a_refused_file_is_explained_and_the_open_project_stays(user, project_path):
    project = user.add_a_site()
    change_file(project_path, lambda fields: fields["sites"][1].update(opening_cost=-5))
    user.press("Ctrl+O")
    user.choose_file(project_path)
    user.answer("Discard")
    message = user.answer("OK")
    assert all(part in message for part in ("town.accessnet", "row 2", "opening_cost"))

    change_file(project_path, lambda fields: fields.update(version=3))
    user.open(project_path)
    user.answer("Discard")
    assert "newer AccessNet" in user.answer("OK")
    assert user.document.project is project
    assert user.window.isWindowModified()


def test_a_damaged_saved_plan_is_left_out_and_the_project_opens(user, project_path):
    user.open(project_path)
    user.press("F5")
    user.wait_for_solve()
    user.press("Ctrl+S")
    user.wait_for_files()
    change_file(project_path, lambda fields: fields["plans"][0]["site_of"].pop())
    user.open(project_path)
    assert "Saved plan 1 was left out" in user.answer("OK")
    assert user.document.project == load_project(project_path)
    assert not user.document.results


def test_coming_back_to_the_window_offers_a_changed_file(user, project_path):
    user.open(project_path)
    save_project(user.document.project.replace(name="Imported into"), project_path)
    user.press("F1")
    user.wait_until(lambda: QApplication.activeWindow() is not user.window)
    user.dialogs()[0].reject()
    user.window.activateWindow()
    user.answer("Reload")
    user.wait_for_files()
    assert user.document.project.name == "Imported into"


def test_an_edit_made_while_a_file_is_read_is_not_lost(user, project_path):
    user.window.opening.open_file(project_path)
    project = user.add_a_site()
    user.answer("Cancel")
    assert user.document.project is project


def test_recent_files_reopen_and_a_missing_one_is_forgotten(user, project_path):
    user.open(project_path)
    files = user.window.menus.files
    files.examples.actions()[-1].trigger()
    assert (user.document.project.name, user.document.path) == ("scenario-10", None)
    files.recent.aboutToShow.emit()
    files.recent.actions()[0].trigger()
    user.wait_for_files()
    assert user.document.path == project_path

    project_path.unlink()
    files.recent.actions()[0].trigger()
    assert "town.accessnet" in user.answer("OK")
    assert recent_files() == []


def test_a_dropped_project_opens_and_a_dropped_table_is_offered_for_import(user, project_path):
    drop(user.window, project_path)
    user.wait_until(lambda: user.document.path == project_path)
    table = project_path.with_name("schools.csv")
    table.write_text("name,x,y\nNorth,1,2\n")
    drop(user.window, table)
    user.wait_until(user.dialogs)
    assert "schools.csv" in user.dialogs()[0].windowTitle()
