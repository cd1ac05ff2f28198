"""The dialog that imports roads, and shows them cleaned before they are added."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from accessnet_gui.core.basemap.road_map import road_map
from accessnet_gui.core.files.importing.roads.drafting import RoadChoices, RoadDraft, draft_roads
from accessnet_gui.core.files.importing.roads.line_layer import LineLayer
from accessnet_gui.core.files.importing.roads.reading import RoadFile, read_roads_file
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.route_edits import with_routed
from accessnet_gui.document.document import Document
from accessnet_gui.document.tasks import Task
from accessnet_gui.views.common.text import plain_label
from accessnet_gui.views.map.plan_map import PlanMap

_PAUSE_MS = 250
_MOST_CLASSES = 200
_NAME = Qt.ItemDataRole.UserRole
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class RoadsDialog(QDialog):
    def __init__(self, document: Document, path: Path, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import roads from {path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._path = document, path
        self._layer: LineLayer | None = None
        self._draft: RoadDraft | None = None
        self._task: Task | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        usual = RoadChoices()
        self.layers, self.classes = QComboBox(), QListWidget()
        self.crs = QLineEdit(placeholderText="As the file says, or such as EPSG:2154")
        self.gap = QDoubleSpinBox(suffix=" m", decimals=1, maximum=100, value=usual.gap_m)
        self.least_piece = QDoubleSpinBox(suffix=" km", decimals=1, value=usual.least_piece_km)
        self.surroundings = QCheckBox("Keep only the project's &surroundings")
        self.margin = QDoubleSpinBox(suffix=" km", decimals=0, maximum=1000, value=10)
        self.replace = QCheckBox("&Replace the project's roads")
        types = "links and uplinks" if document.project.uplinks else "every link type"
        self.route_all = QCheckBox(f"&Measure {types} by road")
        self.route_all.setToolTip("Otherwise choose each type's route in the catalogue.")
        self.map, self.status = PlanMap(), plain_label(wrap=True)
        self.map.show_project(document.project)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        self.import_button.setDefault(True)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        for change in (
            *(self.classes.itemChanged, self.crs.textEdited),
            *(box.valueChanged for box in (self.gap, self.least_piece, self.margin)),
            *(box.toggled for box in (self.surroundings, self.replace)),
        ):
            change.connect(self._start_again)
        self.surroundings.toggled.connect(self.margin.setEnabled)
        self.layers.textActivated.connect(self._read)
        self._pause.timeout.connect(self._clean)
        self.finished.connect(self._give_up)
        document.project_changed.connect(self.reject)
        self._read(None)

    def accept(self) -> None:
        if draft := self._draft:
            self._document.project_changed.disconnect(self.reject)
            super().accept()
            project = draft.project
            routed = with_routed(project) if self.route_all.isChecked() else project
            self._document.edit("Import roads", routed)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        project, choices = self._document.project, QWidget()
        self._form = form = QFormLayout(choices)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("&Layer", self.layers)
        form.addRow("&Classes", self.classes)
        form.addRow("C&oordinates", self.crs)
        form.addRow("Close &gaps up to", self.gap)
        form.addRow("&Drop pieces under", self.least_piece)
        form.addRow(self.surroundings)
        form.addRow("&Within", self.margin)
        form.addRow(self.replace)
        form.addRow(self.route_all)
        has_nodes = bool(project.terminals or project.sites or project.hubs)
        for row, shown in (
            *((self.layers, False), (self.classes, False)),
            *((self.surroundings, has_nodes), (self.margin, has_nodes)),
            (self.replace, project.roads is not None),
            (self.route_all, with_routed(project) != project),
        ):
            form.setRowVisible(row, shown)
        self.margin.setEnabled(False)
        choices.setFixedWidth(56 * self.fontMetrics().averageCharWidth())
        middle, layout = QHBoxLayout(), QVBoxLayout(self)
        middle.addWidget(choices)
        middle.addWidget(self.map, 1)
        layout.addLayout(middle, 1)
        layout.addWidget(self.status)
        layout.addWidget(buttons)
        self.resize(960, 620)

    def _give_up(self) -> None:
        self._pause.stop()
        if self._task:
            self._task.cancel()
            self._task = None

    def _read(self, name: str | None) -> None:
        self._give_up()
        self._layer, path = None, self._path
        self._say(f"Reading {path.name}…")
        self._task = self._document.tasks.start(
            lambda task: read_roads_file(path, name, task.stop),
            self._offer,
            on_refusal=lambda error: self._say(str(error)),
        )

    def _offer(self, read: RoadFile) -> None:
        self.layers.clear()
        self.layers.addItems(read.names)
        self.layers.setCurrentText(read.name)
        self._form.setRowVisible(self.layers, len(read.names) > 1)
        layer, counts = read.layer, np.bincount(read.layer.kind)
        self.classes.clear()
        for at in np.argsort(-counts, kind="stable")[:_MOST_CLASSES].tolist():
            name = layer.classes[at]
            item = QListWidgetItem(f"{name[:40] or 'no class'} ({counts[at]:,})")
            item.setData(_NAME, name)
            item.setCheckState(_CHECKED if name in layer.usual_classes else _UNCHECKED)
            self.classes.addItem(item)
        self._form.setRowVisible(self.classes, layer.classes != [""])
        self._form.setRowVisible(self.crs, layer.node is None)
        self._layer = layer
        self._clean()

    def _start_again(self) -> None:
        if self._layer:
            self._give_up()
            self._say("Cleaning the roads…")
            self._pause.start()

    def _clean(self) -> None:
        layer, project = self._layer, self._document.project
        assert layer is not None
        items = map(self.classes.item, range(self.classes.count()))
        ticked = {item.data(_NAME): item.checkState() == _CHECKED for item in items}
        usual = set(layer.usual_classes)
        choices = RoadChoices(
            tuple(name for name in layer.classes if ticked.get(name, name in usual)),
            self.crs.text().strip() or None,
            self.gap.value(),
            self.least_piece.value(),
            self.margin.value() if self.surroundings.isChecked() else None,
            self.replace.isChecked(),
        )
        self._say("Cleaning the roads…")
        self._task = self._document.tasks.start(
            lambda _: _ready_to_draw(layer, project, choices),
            self._show,
            on_refusal=lambda error: self._say(str(error)),
        )

    def _show(self, draft: RoadDraft) -> None:
        self._say(" ".join((f"{draft.summary} will be imported.", *draft.notes)), draft)
        self.map.show_project(draft.project)

    def _say(self, status: str, draft: RoadDraft | None = None) -> None:
        self._draft = draft
        self.status.setText(status)
        self.import_button.setEnabled(draft is not None)


def _ready_to_draw(layer: LineLayer, project: Project, choices: RoadChoices) -> RoadDraft:
    draft = draft_roads(layer, project, choices)
    road_map(draft.project)
    return draft
