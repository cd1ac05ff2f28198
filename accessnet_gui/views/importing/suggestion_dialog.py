"""The dialog that suggests candidate sites, and shows them before they are added."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from accessnet_gui.core.model.defaults import usual_opening_cost
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.site_suggestions import (
    MOST_SUGGESTED,
    suggest_sites,
    usual_site_count,
)
from accessnet_gui.core.presentation.phrases import counted, money
from accessnet_gui.document.document import Document
from accessnet_gui.document.tasks import Task
from accessnet_gui.views.common.text import hint, menu_text, plain_label
from accessnet_gui.views.importing.amount_edit import AmountEdit
from accessnet_gui.views.map.plan_map import PlanMap
from accessnet_gui.views.tables.value_edit import ENTER_KEYS

_PAUSE_MS = 200


class SuggestionDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Suggest candidate sites")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._project = document, document.project
        self._selected = document.selection.terminals
        self._suggested: Project | None = None
        self._task: Task | None = None
        self._add_when_ready = False
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        terminals = len(self._project.terminals)
        self.count = QSpinBox(minimum=1, maximum=min(terminals, MOST_SUGGESTED))
        self.count.setValue(usual_site_count(terminals))
        self.count.selectAll()
        self.opening_cost = AmountEdit(document.project.currency)
        self.opening_cost.setPlaceholderText(money(usual_opening_cost(self._project)))
        self.only_selected = QCheckBox(
            f"Only among the {len(self._selected):,} &selected terminals"
        )
        self.map, self.status = PlanMap(), plain_label(wrap=True)
        self.map.show_project(self._project)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add_button = buttons.addButton("&Add", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        self.add_button.setDefault(True)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        for change in (
            self.count.valueChanged,
            self.opening_cost.textEdited,
            self.only_selected.toggled,
        ):
            change.connect(self._start_again)
        self._pause.timeout.connect(self._suggest)
        self.finished.connect(self._give_up)
        document.project_changed.connect(self.reject)
        self._start_again()

    def accept(self) -> None:
        if project := self._suggested:
            self._document.project_changed.disconnect(self.reject)
            super().accept()
            add_sites(self._document, project)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter straight after typing a number finds Add disabled, so it waits for the sites."""
        if event.key() in ENTER_KEYS and not self.add_button.isEnabled():
            self._add_when_ready = True
        else:
            super().keyPressEvent(event)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        form = QFormLayout()
        form.addRow("&Number of sites", self.count)
        form.addRow(
            f"&Opening cost of each ({menu_text(self._project.currency)})", self.opening_cost
        )
        form.addRow(self.only_selected)
        form.setRowVisible(
            self.only_selected, 1 < len(self._selected) < len(self._project.terminals)
        )
        layout = QVBoxLayout(self)
        layout.addWidget(
            hint(
                "The terminals are grouped by position (k-means), and the most central of each "
                "group gets a candidate site. Solving then opens only those that pay."
            )
        )
        layout.addLayout(form)
        layout.addWidget(self.map, 1)
        layout.addWidget(self.status)
        layout.addWidget(buttons)
        self.resize(620, 600)

    def _give_up(self) -> None:
        self._pause.stop()
        if self._task:
            self._task.cancel()
            self._task = None

    def _start_again(self) -> None:
        self._give_up()
        self._add_when_ready = False
        self._show(None, "Grouping the terminals…")
        self._pause.start()

    def _suggest(self) -> None:
        try:
            cost = self.opening_cost.amount()
        except InputError as error:
            self._show(None, str(error))
            return
        project, count = self._project, self.count.value()
        among = self._selected if self.only_selected.isChecked() else frozenset()
        self._task = self._document.tasks.start(
            lambda _: suggest_sites(project, count, cost, among=among),
            lambda new: self._show(
                new, f"{counted(len(new.sites) - len(project.sites), 'site')} will be added."
            ),
            on_refusal=lambda error: self._show(None, str(error)),
        )

    def _show(self, suggested: Project | None, status: str) -> None:
        self._suggested = suggested
        self.status.setText(status)
        self.add_button.setEnabled(suggested is not None)
        if suggested:
            self.map.show_project(suggested)
            self.map.highlight(sites=[s.id for s in suggested.sites[len(self._project.sites) :]])
            if self._add_when_ready:
                self.accept()


def add_sites(document: Document, with_sites: Project) -> None:
    """Take a project that has more sites at the end, and select those."""
    added = with_sites.sites[len(document.project.sites) :]
    document.edit(f"Add {counted(len(added), 'candidate site')}", with_sites)
    document.selection.select(sites=[site.id for site in added])
