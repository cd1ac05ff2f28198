"""The project's named scenarios."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import listed, money, weight
from accessnet_gui.core.whatif.assumptions import differing_assumptions
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.document.document import Document
from accessnet_gui.document.latest_task import LatestTask
from accessnet_gui.views.common.commands import set_keys
from accessnet_gui.views.common.report_table import ReportColumn, ReportTable
from accessnet_gui.views.results import scenario_actions
from accessnet_gui.views.results.deferred_view import DeferredView
from accessnet_gui.views.results.wording import basis, method_title

_EMPTY = (
    "A scenario keeps a plan with the assumptions behind it. Keep one, change the project, "
    "and compare the two."
)


class ScenarioList(DeferredView):
    compare_requested = Signal(str)
    """With the scenario's name."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._differences: dict[Scenario, str] = {}
        self._task = LatestTask(document.tasks, self)
        self.table = ReportTable(self._columns(), _EMPTY)
        self.table.setAccessibleName("Scenarios")
        self.table.setSelectionMode(ReportTable.SelectionMode.SingleSelection)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.selection_changed.connect(self._enable)
        self.table.row_activated.connect(self._compare)

        self.keep_button = QPushButton("Keep this plan…")
        self.keep_button.clicked.connect(self._keep)
        self._buttons = QHBoxLayout()
        self._buttons.addWidget(self.keep_button)
        self._needing_a_row: list[QAction | QPushButton] = []
        self.compare_button = self._command("Compare", self._compare)
        self.go_back_button = self._command("Go back to it", self._go_back)
        self.rename_button = self._command("Rename…", self._rename, "F2")
        self.delete_button = self._command("Delete", self._delete, "Del")
        self._buttons.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 0)
        layout.setSpacing(4)
        layout.addLayout(self._buttons)
        layout.addWidget(self.table)

        document.scenarios_changed.connect(self.refresh_soon)
        document.project_changed.connect(self.refresh_soon)
        document.shown_changed.connect(self._enable)

    def refresh(self) -> None:
        scenarios, project = self._document.scenarios, self._document.project
        if set(scenarios) != set(self.table.rows):
            chosen = [scenario.result for scenario in self.table.selected_rows()]
            added = [scenario for scenario in scenarios if scenario not in self.table.rows]
            wanted = added[-1:] or [kept for kept in scenarios if kept.result in chosen][:1]
            self.table.set_rows(scenarios, self._columns())
            self.table.select_where(wanted.__contains__)
        self._enable()
        if scenarios:
            self._task.start(
                lambda _: {kept: _what_differs(kept, project) for kept in scenarios},
                self._show_differences,
            )

    def _show_differences(self, differences: dict[Scenario, str]) -> None:
        self._differences = differences
        self.table.viewport().update()

    def _columns(self) -> list[ReportColumn[Scenario]]:
        def of_plan(read: Callable[[Plan], float]) -> Callable[[Scenario], float | None]:
            return lambda scenario: read(scenario.result.plan) if scenario.result.plan else None

        def differences(scenario: Scenario) -> str:
            return self._differences.get(scenario, "")

        served = ReportColumn("Weight served", of_plan(lambda plan: plan.weight), weight)
        has_budget = any(s.result.project.budget is not None for s in self._document.scenarios)
        return [
            ReportColumn("Scenario", lambda scenario: scenario.name),
            ReportColumn("Method", lambda scenario: method_title(scenario.result.method)),
            ReportColumn("Counted in", lambda scenario: basis(scenario.result.project)),
            *([served] if has_budget else []),
            ReportColumn("Total", of_plan(lambda plan: plan.cost.total), money),
            ReportColumn("Open sites", of_plan(lambda plan: len(plan.equipment)), "{:,}".format),
            ReportColumn("What differs in the project now", differences, tip=differences),
        ]

    def _command(self, text: str, run: Callable[[Scenario], None], *keys: str) -> QPushButton:
        """A button, and an entry of the table's menu, that act on the selected scenario."""

        def run_on_selected() -> None:
            for scenario in self.table.selected_rows():
                run(scenario)

        action = QAction(text, self.table, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
        set_keys(action, keys)
        action.triggered.connect(run_on_selected)
        self.table.addAction(action)
        button = QPushButton(text)
        button.clicked.connect(action.trigger)
        self._buttons.addWidget(button)
        self._needing_a_row += [action, button]
        return button

    def _enable(self) -> None:
        self.keep_button.setEnabled(scenario_actions.can_keep(self._document))
        for control in self._needing_a_row:
            control.setEnabled(bool(self.table.selected_rows()))

    def _keep(self) -> None:
        scenario_actions.keep_scenario(self._document, self)

    def _compare(self, scenario: Scenario) -> None:
        self.compare_requested.emit(scenario.name)

    def _go_back(self, scenario: Scenario) -> None:
        scenario_actions.go_back(self._document, scenario, self)

    def _rename(self, scenario: Scenario) -> None:
        scenario_actions.rename_scenario(self._document, scenario, self)

    def _delete(self, scenario: Scenario) -> None:
        scenario_actions.delete_scenario(self._document, scenario)


def _what_differs(scenario: Scenario, project: Project) -> str:
    changes = differing_assumptions(scenario.result.project, project)
    return listed([change.subject for change in changes], 3) or "Nothing"
