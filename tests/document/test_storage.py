import pytest

from accessnet_gui.core.files.project_file import ProjectFile, load_project
from accessnet_gui.core.system.folders import recovery_folder
from accessnet_gui.document.recovery import claim_abandoned_copy
from accessnet_gui.document.workspace import Workspace
from tests.samples import example


@pytest.fixture
def workspace(qtbot):
    workspace = Workspace()
    workspace.storage.open(ProjectFile(example("scenario-01")))
    yield workspace
    workspace.close()


def rename(workspace, name):
    workspace.document.edit("Rename", workspace.document.project.replace(name=name))


def save(workspace, path):
    workspace.storage.save(path, lambda: None, pytest.fail, overwrite=False)


def test_an_edit_during_a_save_stays_unsaved(qtbot, workspace, tmp_path):
    rename(workspace, "Saved")
    save(workspace, tmp_path / "a.accessnet")
    rename(workspace, "Later")
    qtbot.waitUntil(lambda: not workspace.storage.busy)
    assert load_project(tmp_path / "a.accessnet").name == "Saved"
    assert workspace.storage.modified


def test_saves_in_quick_succession_do_not_take_each_other_for_strangers(qtbot, workspace, tmp_path):
    for name in "ABC":
        rename(workspace, name)
        save(workspace, tmp_path / "a.accessnet")
    qtbot.waitUntil(lambda: not workspace.storage.busy)
    assert load_project(tmp_path / "a.accessnet").name == "C"
    assert not workspace.storage.modified


def test_a_save_ends_without_giving_its_file_to_a_project_opened_meanwhile(
    qtbot, workspace, tmp_path
):
    save(workspace, tmp_path / "a.accessnet")
    workspace.storage.open(ProjectFile(example("scenario-02")))
    qtbot.waitUntil(lambda: not workspace.storage.busy)
    assert load_project(tmp_path / "a.accessnet").name == "scenario-01"
    assert workspace.document.path is None


def test_a_living_windows_recovery_copy_is_its_own_and_goes_with_the_last_undo(qtbot, workspace):
    rename(workspace, "Unsaved")
    workspace.recovery.update_copy()
    qtbot.waitUntil(lambda: any(recovery_folder().glob("[!.]*.origin")))
    assert claim_abandoned_copy() is None
    workspace.document.undo_stack.undo()
    qtbot.waitUntil(lambda: not any(recovery_folder().iterdir()))


def test_the_user_is_warned_when_no_recovery_copy_can_be_kept(qtbot, workspace):
    recovery_folder().write_text("A file stands where the folder should be.")
    warnings = []
    workspace.recovery.failed.connect(warnings.append)
    rename(workspace, "Unsaved")
    workspace.recovery.update_copy()
    qtbot.waitUntil(lambda: bool(warnings))
    assert "save soon" in warnings[0]
