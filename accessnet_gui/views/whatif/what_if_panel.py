"""The What-if tab: sweep some assumptions, and see what holds."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
)

from accessnet_gui.core.files.sweep_csv import write_least_budgets_csv, write_sweep_csv
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.core.whatif.sweep_variables import grid
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.messages import tell
from accessnet_gui.views.common.text import hint, plain_label
from accessnet_gui.views.results.deferred_view import DeferredView
from accessnet_gui.views.whatif.sweep_form import SweepForm
from accessnet_gui.views.whatif.sweep_outcome import SweepOutcome
from accessnet_gui.views.whatif.sweep_run import SweepRun

_INVITATION = (
    "Would the plan hold over a longer horizon, or if prices changed? What would a budget serve?\n"
    "Choose what to vary, then solve. The project itself stays as it is."
)


class WhatIfPanel(DeferredView):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.run = SweepRun(document, self)
        self.form = SweepForm(document)
        self.run_button = QPushButton(icon("solve"), "")
        self.stop_button = QPushButton(icon("stop"), "Stop")
        self.export_button = QPushButton(icon("export"), "Export CSV…")
        self.export_menu = QMenu(self)
        self.export_menu.addAction("Figures, a row a point…", self._ask_where_to_export)
        self.export_menu.addAction(
            "Least budgets, a row a terminal…", lambda: self._ask_where_to_export(terminals=True)
        )
        self.status = plain_label(wrap=True)
        self.outcome: SweepOutcome | None = None
        """Made for the first sweep: its charts and map would slow the window's start."""
        self._pages = QStackedWidget()
        self._pages.addWidget(hint(_INVITATION, centred=True))
        self._lay_out()

        self.run_button.clicked.connect(self._start)
        self.stop_button.clicked.connect(self.run.stop)
        self.export_button.clicked.connect(self._offer_export)
        self.form.submitted.connect(self.run_button.click)
        self.form.changed.connect(self.refresh)
        self.run.points_changed.connect(self.refresh)
        document.project_changed.connect(self.refresh_soon)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(self.form, stretch=1)
        for button in (self.run_button, self.stop_button, self.export_button):
            top.addWidget(button, alignment=Qt.AlignmentFlag.AlignTop)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 2)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self.status)
        layout.addWidget(self._pages, stretch=1)

    def refresh(self) -> None:
        run, fault = self.run, ""
        try:
            size = len(grid(self.form.axes()))
        except InputError as error:
            fault, size = str(error), 0
        if not self._document.project.terminals:
            fault = "There is nothing to sweep yet. Add terminals and sites first."
        self.status.setText(fault or self._progress())
        self.status.setVisible(bool(self.status.text()))
        self.run_button.setText(f"Solve {counted(size, 'point')}" if size else "Solve")
        self.run_button.setEnabled(not fault and not run.running)
        self.stop_button.setEnabled(run.running)
        self.export_button.setEnabled(bool(run.points))
        self._pages.setCurrentIndex(int(run.project is not None))

    def _progress(self) -> str:
        run = self.run
        if run.project is None:
            return ""
        share = f"{len(run.points):,} of {counted(run.size, 'point')}"
        if run.running:
            sentences = [f"{'Stopping' if run.stopping else 'Solving'}… {share} done."]
        elif len(run.points) < run.size:
            sentences = [f"Stopped after {share}."]
        else:
            sentences = [f"Finished {counted(run.size, 'point')}."]
            sentences += [] if run.by_weight else ["Savings are over standard practice."]
        if failed := [point.result.reason for point in run.points if point.plan is None]:
            first = failed[0].partition("\n")[0]
            sentences.append(f"No plan at {counted(len(failed), 'point')}: {first}")
        if run.out_of_date:
            sentences.append("Out of date: the project has changed since.")
        return " ".join(sentences)

    def _start(self) -> None:
        if self.outcome is None:
            self.outcome = SweepOutcome(self._document, self.run)
            self._pages.addWidget(self.outcome)
        self.run.start(self.form.axes())

    def _offer_export(self) -> None:
        if self.run.varies_budget:
            corner = self.export_button.rect().bottomLeft()
            self.export_menu.popup(self.export_button.mapToGlobal(corner))
        else:
            self._ask_where_to_export()

    def _ask_where_to_export(self, *, terminals: bool = False) -> None:
        source, name = self._document.path, "least-budgets.csv" if terminals else "sweep.csv"
        suggested = source.with_name(f"{source.stem}-{name}") if source else name
        dialog = QFileDialog(self, "Export the sweep", str(suggested), "CSV tables (*.csv)")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("csv")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(lambda name: self._export(name, terminals=terminals))
        dialog.open()

    def _export(self, name: str, *, terminals: bool) -> None:
        points = list(self.run.points)
        write = write_least_budgets_csv if terminals else write_sweep_csv
        what = "the least budgets" if terminals else counted(len(points), "point")
        self._document.tasks.start(
            lambda _: write(points, Path(name)),
            lambda _: self.status.setText(f"Exported {what} to {name}."),
            on_refusal=self._refuse,
        )

    def _refuse(self, error: InputError) -> None:
        tell(self, "The sweep was not exported", str(error))
