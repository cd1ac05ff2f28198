import errno
import os
from pathlib import Path

import pytest
from PySide6.QtWidgets import QFileDialog

from accessnet_gui.core.files.project_file import load_project, save_project
from accessnet_gui.document.recent_files import recent_files


@pytest.fixture
def edited(user, project_path):
    user.open(project_path)
    return user.add_a_site()


def test_title_marks_unsaved_work_until_it_is_saved_or_undone(user, project_path, edited):
    assert user.window.windowHandle().title() == "town.accessnet* – AccessNet"
    user.press("Ctrl+Z")
    assert not user.window.isWindowModified()
    user.press("Ctrl+Y")
    user.press("Ctrl+S")
    user.wait_for_files()
    assert not user.window.isWindowModified()
    assert load_project(project_path) == edited


def test_closing_can_be_cancelled_and_then_saves(user, project_path, edited):
    user.window.close()
    assert "town.accessnet" in user.answer("Cancel")
    assert user.window.isVisible()
    user.window.close()
    user.answer("Save")
    user.wait_until(user.window.isHidden)
    assert load_project(project_path) == edited


def test_discarding_closes_and_leaves_the_file(user, project_path, edited):
    before = project_path.read_bytes()
    user.window.close()
    user.answer("Discard")
    user.wait_until(user.window.isHidden)
    assert project_path.read_bytes() == before


def test_a_new_project_stays_open_until_it_has_a_file(user, tmp_path):
    project = user.add_a_site()
    user.window.close()
    user.answer("Save")
    user.dialog(QFileDialog).reject()
    assert user.window.isVisible()
    user.window.close()
    user.answer("Save")
    user.choose_file(tmp_path / "plan v1.2")
    user.wait_until(user.window.isHidden)
    assert recent_files() == [tmp_path / "plan v1.2.accessnet"]
    assert load_project(recent_files()[0]) == project


def test_a_full_disk_loses_neither_the_file_nor_the_work(user, project_path, edited, monkeypatch):
    def write_half(path, content):
        with path.open("wb") as file:
            file.write(content[: len(content) // 2])
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    before = project_path.read_bytes()
    with monkeypatch.context() as full:
        full.setattr(Path, "write_bytes", write_half)
        user.window.close()
        user.answer("Save")
        user.wait_for_files()
    assert user.window.isVisible()
    assert project_path.read_bytes() == before
    assert list(project_path.parent.iterdir()) == [project_path]
    assert os.strerror(errno.ENOSPC) in user.answer("Try again")
    user.wait_until(user.window.isHidden)
    assert load_project(project_path) == edited


def test_a_read_only_folder_leads_to_saving_elsewhere(
    user, project_path, edited, tmp_path_factory, monkeypatch
):
    touch = Path.touch

    # Permissions do not bind root, as whom tests often run.
    def refuse(path):
        if path.parent == project_path.parent:
            raise PermissionError(errno.EACCES, "Permission denied")
        touch(path)

    monkeypatch.setattr(Path, "touch", refuse)
    user.press("Ctrl+S")
    assert "Permission denied" in user.answer("Save elsewhere")
    elsewhere = tmp_path_factory.mktemp("mine") / "copy.accessnet"
    user.choose_file(elsewhere)
    assert load_project(elsewhere) == edited
    assert user.document.path == elsewhere


def test_another_programs_change_is_overwritten_only_on_request(user, project_path, edited):
    theirs = load_project(project_path).replace(name="Theirs")
    save_project(theirs, project_path)
    user.press("Ctrl+S")
    assert "changed by another program" in user.dialog().text()
    assert load_project(project_path) == theirs
    user.answer("Overwrite")
    user.wait_for_files()
    assert load_project(project_path) == edited


def test_the_second_of_two_windows_is_warned_and_cannot_overwrite_unasked(
    user, start_window, project_path, edited
):
    second = start_window()
    second.open(project_path)
    assert "another AccessNet window" in second.answer("OK")
    user.press("Ctrl+S")
    user.wait_for_files()
    second.document.edit("Rename", second.document.project.replace(name="Second"))
    second.window.activateWindow()
    assert "discards the changes" in second.answer("Cancel")
    second.press("Ctrl+S")
    second.answer("Cancel")
    assert load_project(project_path) == edited
    assert second.window.isWindowModified()
