from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMainWindow

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.views.importing.import_actions import ImportActions
from accessnet_gui.views.importing.roads_dialog import RoadsDialog
from tests.road_samples import osm_xml

NODES = {1: (0, 0), 2: (0.1, 0), 3: (0.1, 0.1)}
WAYS = ([1, 2], {"highway": "primary"}), ([2, 3], {"highway": "path"})


def dialog_on(qtbot, document, path):
    window = QMainWindow()
    qtbot.addWidget(window)
    document.open(ProjectFile(new_project()))
    actions = ImportActions(document, window)
    actions.import_roads(path)
    return window, actions, window.findChild(RoadsDialog)


def test_a_class_can_be_added_and_the_import_undone(qtbot, document, tmp_path):
    (tmp_path / "in.osm").write_text(osm_xml(NODES, WAYS))
    _window, actions, dialog = dialog_on(qtbot, document, tmp_path / "in.osm")
    qtbot.waitUntil(dialog.import_button.isEnabled, timeout=30_000)
    assert "Left out 1 line of other classes: path" in dialog.status.text()
    dialog.classes.setCurrentRow(1)
    qtbot.keyClick(dialog.classes, Qt.Key.Key_Space)
    qtbot.keyClick(dialog.route_all, Qt.Key.Key_Space)
    qtbot.waitUntil(dialog.import_button.isEnabled, timeout=30_000)
    qtbot.mouseClick(dialog.import_button, Qt.MouseButton.LeftButton)
    assert len(document.project.roads) == 2
    assert all(link.is_routed for link in document.project.links)
    actions.remove_roads.trigger()
    assert document.project == new_project()
    document.undo_stack.undo()
    assert len(document.project.roads) == 2


def test_a_damaged_file_is_refused_in_the_dialog(qtbot, document, tmp_path):
    (tmp_path / "in.osm").write_text(osm_xml(NODES, WAYS)[:-30])
    _window, _, dialog = dialog_on(qtbot, document, tmp_path / "in.osm")
    qtbot.waitUntil(lambda: "cut short" in dialog.status.text(), timeout=30_000)
    assert not dialog.import_button.isEnabled()
