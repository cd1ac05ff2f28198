"""The dialog that previews an import, and applies it as one undo step."""

from operator import attrgetter
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QProgressBar,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from accessnet_gui.core.basemap.nodes import Nodes
from accessnet_gui.core.files.importing.choices import ImportKind
from accessnet_gui.core.files.importing.drafting import ImportDraft
from accessnet_gui.core.files.importing.kept_columns import KEPT_COLUMNS
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.rows import Hub, Site, Terminal
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.core.system.resources import example_paths
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.text import heading
from accessnet_gui.views.importing.choice_form import ChoiceForm
from accessnet_gui.views.importing.import_session import ImportSession, Source
from accessnet_gui.views.importing.meanings_dialog import MeaningsDialog
from accessnet_gui.views.importing.remarks_panel import RemarksPanel
from accessnet_gui.views.importing.row_preview import RowPreview
from accessnet_gui.views.map.plan_map import PlanMap

_SIZE = QSize(1180, 660)
_FORM_WIDTH = 370
_MOST_SELECTED = 2_000
_UPDATE_NODES = "&Update those whose id is in the project"
_UPDATE_QUOTES = "&Update: keep the prices that the file leaves out"


class ImportDialog(QDialog):
    project_started = Signal(object)
    """With a new project of the imported rows, which is to take the open one's place."""

    def __init__(
        self, document: Document, source: Source, kind: ImportKind | None, parent: QWidget
    ) -> None:
        super().__init__(parent)
        name = "pasted text" if isinstance(source, str) else KEPT_COLUMNS
        self.setWindowTitle(f"Import {source.name if isinstance(source, Path) else name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        self._shown: ImportDraft | None = None
        self.session = ImportSession(document, source, kind, self)
        self.form = ChoiceForm(self.session)
        self.map, self.remarks, self.rows = PlanMap(), RemarksPanel(), RowPreview()
        self.summary = heading(scale=1.15)
        self.skip_bad_rows, self.skip_strays = QCheckBox(), QCheckBox()
        self.update_nodes = QCheckBox()
        self.skip_hidden, self.empty_as_zero = QCheckBox(), QCheckBox("Empty prices are &0")
        self.new_project = QCheckBox("Start a new pro&ject")
        self.new_project.setToolTip("It has the catalogue that File ▸ New gives")
        self._switches = {
            "update": self.update_nodes,
            "skip_strays": self.skip_strays,
            "skip_hidden": self.skip_hidden,
            "empty_as_zero": self.empty_as_zero,
        }
        self._progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._progress.setFixedSize(120, 12)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self._buttons.addButton(
            "&Import", QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.reset = self._buttons.addButton(
            "Forget my answers", QDialogButtonBox.ButtonRole.ResetRole
        )
        self.reset.setAutoDefault(False)
        self._lay_out()
        self.import_button.setDefault(True)

        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.skip_bad_rows.toggled.connect(self._show_state)
        for field, switch in self._switches.items():
            switch.clicked.connect(lambda on, field=field: self.session.choose({field: on}))
        self.new_project.toggled.connect(self.session.start_project)
        self.reset.clicked.connect(self.form.clear_typing)
        self.reset.clicked.connect(self.session.forget_answers)
        self.form.meanings.clicked.connect(self._ask_for_meanings)
        self.remarks.meanings_wanted.connect(self._ask_for_meanings)
        self.remarks.new_project_wanted.connect(self.new_project.click)
        self.remarks.answered.connect(self.session.choose)
        self.rows.selection_changed.connect(self._mark_rows)
        self.session.changed.connect(self._show_state)
        self.finished.connect(self.session.close)
        document.opened.connect(self.reject)
        self.map.show_project(document.project)
        self._show_options(ImportDraft(self.session.choices))
        self.session.refresh()

    def accept(self) -> None:
        try:
            self.form.opening_cost.amount()
        except InputError:
            return
        self.import_button.setFocus()  # A field that is still being typed in has its say first.
        draft = self.session.draft
        if not (self.import_button.isEnabled() and draft and (addition := draft.addition)):
            return
        super().accept()
        if self.session.project is not self._document.project:
            self._document.opened.disconnect(self.reject)
            self.project_started.emit(addition.project)
            return
        kind = draft.choices.kind
        self._document.edit(f"Import {counted(addition.size, kind[:-1])}", addition.project)
        if nodes := list(addition.nodes.values()):
            self._reveal(nodes, kind)

    def _ask_for_meanings(self) -> None:
        """A question is about the last column that was read."""
        if self._shown and (columns := list(self._shown.report.mappable.values())):
            dialog = MeaningsDialog(columns[-1], self.session.choices.meanings, self)
            dialog.chosen.connect(self.session.choose)
            dialog.open()

    def _reveal(self, nodes: list[Site | Terminal | Hub], kind: ImportKind) -> None:
        """Bring new nodes into view, and leave them selected unless they are a multitude."""
        is_multitude = len(nodes) > _MOST_SELECTED
        if is_multitude:
            nodes = [end(nodes, key=attrgetter(axis)) for axis in "xy" for end in (min, max)]
        ids = [node.id for node in nodes]
        sites, terminals, hubs = (ids if kind == table else [] for table in Nodes._fields)
        self._document.selection.select(sites=sites, terminals=terminals, hubs=hubs, reveal=True)
        if is_multitude:
            self._document.selection.select()

    def _lay_out(self) -> None:
        choices = QScrollArea(widgetResizable=True)
        choices.setWidget(self.form)
        choices.setFrameShape(QFrame.Shape.NoFrame)
        choices.setFixedWidth(_FORM_WIDTH)
        choices.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        above = QSplitter(childrenCollapsible=False)
        above.addWidget(self.map)
        above.addWidget(self.remarks)
        above.setSizes([400, 400])
        preview = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        preview.addWidget(above)
        preview.addWidget(self.rows)
        preview.setSizes([320, 250])
        top, right, middle, bottom = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.summary, 1)
        top.addWidget(self._progress)
        right.addLayout(top)
        right.addWidget(preview, 1)
        middle.addWidget(choices)
        middle.addLayout(right, 1)
        for option in (self.new_project, *self._switches.values(), self.skip_bad_rows):
            bottom.addWidget(option)
        bottom.insertStretch(0, 1)
        bottom.setSpacing(16)
        layout = QVBoxLayout(self)
        layout.addLayout(middle, 1)
        layout.addLayout(bottom)
        layout.addWidget(self._buttons)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(40, 60)))

    def _show_state(self) -> None:
        draft, busy = self.session.draft, self.session.busy
        self._progress.setVisible(busy)
        if busy or draft is None:
            self.summary.setText("Reading…")
            self.import_button.setEnabled(False)
            return
        if draft is not self._shown:
            self._show_draft(draft)
        self.summary.setText(draft.summary if draft.addition else "Nothing can be imported yet")
        allowed = not draft.to_skip or self.skip_bad_rows.isChecked()
        self.import_button.setEnabled(draft.addition is not None and allowed)

    def _show_draft(self, draft: ImportDraft) -> None:
        self._shown = draft
        self.form.show_draft(draft)
        self.rows.show_draft(draft)
        self.remarks.show_draft(draft, self._reason_for_new_project(draft))
        self._show_options(draft)
        self.map.show_project(draft.addition.project if draft.addition else self.session.project)
        self.map.fit()
        self._mark_rows()

    def _show_options(self, draft: ImportDraft) -> None:
        report, choices = draft.report, draft.choices
        self.skip_bad_rows.setText(f"&Skip {draft.to_skip}")
        self.skip_bad_rows.setVisible(bool(draft.addition and draft.to_skip))
        self.skip_strays.setText(f"Leave ou&t {counted(len(report.strays), 'stray point')}")
        self.skip_strays.setVisible(bool(report.strays))
        self.skip_hidden.setText(f"Lea&ve out {counted(report.hidden, 'hidden row')}")
        self.skip_hidden.setVisible(bool(report.hidden))
        self.empty_as_zero.setVisible(report.has_empty_prices)
        is_quotes = choices.kind == "quotes"
        self.update_nodes.setText(_UPDATE_QUOTES if is_quotes else _UPDATE_NODES)
        could_update = getattr(self.session.project, choices.kind) and (
            is_quotes or "id" in report.columns
        )
        self.update_nodes.setVisible(bool(could_update) or choices.update)
        self.new_project.setVisible(self._could_start_project(draft))
        for field, switch in self._switches.items():
            switch.setChecked(getattr(choices, field))

    def _could_start_project(self, draft: ImportDraft) -> bool:
        project, is_placed = self._document.project, draft.choices.columns.get("x") != ""
        return (
            draft.choices.kind != "quotes"
            and is_placed
            and bool(project.terminals or project.sites)
        )

    def _reason_for_new_project(self, draft: ImportDraft) -> str:
        document = self._document
        if (
            self.session.starts_project
            or draft.choices.update
            or not self._could_start_project(draft)
        ):
            return ""
        if document.path is None and document.project.name in (p.stem for p in example_paths()):
            return "The open project is an example, and these would be added to its points."
        return "These points are far from the open project's." * draft.report.is_elsewhere

    def _mark_rows(self) -> None:
        """Ring the selected rows on the map, or else the strays."""
        draft = self._shown
        if draft is None:
            return
        nodes = draft.addition.nodes if draft.addition else {}
        rows = self.rows.selected_rows() or draft.report.strays
        ids = [nodes[row].id for row in rows if row in nodes]
        self.map.highlight(**{table: ids for table in Nodes._fields if table == draft.choices.kind})
