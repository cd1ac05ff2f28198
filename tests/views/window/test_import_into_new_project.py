from accessnet_gui.core.files.project_file import ProjectFile, read_project_file
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.edits import add_site
from accessnet_gui.core.system.resources import resource_path
from accessnet_gui.views.importing.import_dialog import ImportDialog

NAIROBI = "name\tlat\tlon\nKilimani\t-1.29\t36.78\nKaren\t-1.32\t36.71\n"


def previewed(user):
    user.window.menus.imports.import_text(NAIROBI)
    dialog = user.dialog(ImportDialog)
    user.wait_until(lambda: not dialog.session.busy)
    return dialog


def start_project(user, dialog):
    user.click(dialog.remarks.new_project)
    user.wait_until(dialog.import_button.isEnabled)
    user.click(dialog.import_button)


def test_an_example_gives_way_to_a_new_project_that_is_yet_to_be_saved(user):
    storage = user.window.workspace.storage
    storage.open(read_project_file(resource_path("examples", "scenario-01.accessnet")))
    start_project(user, previewed(user))
    project = user.window.document.project
    assert ([t.name for t in project.terminals], project.sites) == (["Kilimani", "Karen"], ())
    assert storage.modified


def test_far_points_are_offered_a_new_project_and_unsaved_work_is_asked_about(user):
    document = user.window.document
    user.window.workspace.storage.open(ProjectFile(new_project()))
    document.edit("Add a site", add_site(document.project, 1.4, 43.6))
    start_project(user, previewed(user))
    assert len(document.project.sites) == 1
    user.answer("Discard")
    assert (len(document.project.sites), len(document.project.terminals)) == (0, 2)


def test_points_near_the_projects_own_are_not_offered_one(user):
    document = user.window.document
    document.edit("Add a site", add_site(document.project, 36.8, -1.3))
    dialog = previewed(user)
    assert dialog.remarks.new_project is None
    assert dialog.new_project.isVisible()
