"""One export from the window: solve what is missing, then write, both off the window's thread."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from accessnet_gui.core.costing.carry_over import caught_up
from accessnet_gui.core.costing.plan_wording import in_brief
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.export_data import ExportData, prepare_export
from accessnet_gui.core.files.exporting.report_sections import states_saving
from accessnet_gui.core.files.project_file import named_after_file
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, MANUAL
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.document.document import Document
from accessnet_gui.document.tasks import Task
from accessnet_gui.views.common.messages import tell
from accessnet_gui.views.common.text import plain_label
from accessnet_gui.views.results.wording import method_title

REFUSED = "Not exported"
_UNSEEN_MS = 400
"""A quicker export than this never shows its dialog."""


class ExportRun(QDialog):
    """It is not modal: the user may go on working, and the export keeps the project as it was."""

    written = Signal(object)
    """The file's `Path`."""

    def __init__(
        self, document: Document, window: QWidget, chosen: formats.Format, path: Path
    ) -> None:
        super().__init__(window)
        self._document, self._window, self._format, self._path = document, window, chosen, path
        self._task: Task | None = None
        self.setWindowTitle(f"Exporting {path.name}")
        self.setMinimumWidth(460)
        self.activity = plain_label("Getting the plan ready…", wrap=True)
        self.activity.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        self.enough = buttons.addButton("&Export now", QDialogButtonBox.ButtonRole.ActionRole)
        self.enough.setToolTip("Stop solving, and export the best plan so far")
        self.enough.setEnabled(False)
        self.enough.clicked.connect(self._stop_solving)
        layout = QVBoxLayout(self)
        layout.addWidget(self.activity)
        layout.addWidget(QProgressBar(maximum=0, textVisible=False))
        layout.addWidget(buttons)
        self._reveal = QTimer(self, singleShot=True, interval=_UNSEEN_MS)
        self._reveal.timeout.connect(self.show)
        document.opened.connect(self.reject)

    def start(self, as_it_is: Result | None, sections: frozenset[str]) -> None:
        """Export this result under its own assumptions, or else a plan for the project."""
        self._reveal.start()
        if self._format is formats.MODEL:
            self._write_model()
            return
        document, compare = self._document, states_saving(self._format, sections)
        wanted, settings = as_it_is or document.shown, document.settings
        project = named_after_file((as_it_is or document).project, document.path)
        method = wanted.method if wanted and wanted.plan else None
        saved = [*filter(None, [as_it_is]), *document.results.values()]
        if as_it_is is None:
            method = DEFAULT_METHOD if method == MANUAL.key else method
            saved = [result for result in saved if not result.repriced]

        def prepare(task: Task) -> ExportData:
            formats.check_destination(self._path)
            return prepare_export(
                project,
                saved,
                method,
                settings,
                compare=compare,
                stop=task.stop,
                on_progress=task.report,
            )

        def prepared(export_data: ExportData) -> None:
            self._keep(export_data)
            self._write_plan(replace(export_data, sections=sections))

        self._task = document.tasks.start(
            prepare, prepared, on_progress=self._follow, on_refusal=self._refuse, on_end=self._idle
        )

    def done(self, result: int) -> None:
        if self._task is not None:
            self._task.cancel()
            self._task = None
        self._reveal.stop()
        super().done(result)
        self.deleteLater()

    def _follow(self, progress: Progress) -> None:
        text = f"{method_title(progress.method)}: {progress.activity}"
        if progress.best and (plan := progress.best.plan):
            text += f"\nBest so far: {in_brief(plan)}, {progress.best.verdict}"
            self.enough.setEnabled(True)
        self.activity.setText(text)

    def _stop_solving(self) -> None:
        if self._task is not None:
            self._task.stop.set()

    def _keep(self, export_data: ExportData) -> None:
        """So that the next export, or the comparison, need not solve again."""
        document = self._document
        for solved in export_data.solved:
            if document.is_current(result := caught_up(solved, document.project)):
                show = solved is export_data.result and not document.current_plan
                document.add_result(result, show=show)

    def _write_plan(self, export_data: ExportData) -> None:
        def write(task: Task) -> str:
            from accessnet_gui.views.exporting.any_format import write_export

            return write_export(export_data, self._path, self._format, task.stop)

        self._write(write)

    def _write_model(self) -> None:
        project = self._document.project

        def write(task: Task) -> None:
            from accessnet_gui.core.files.mps import write_mps

            write_mps(project, self._path, task.stop)

        self._write(write)

    def _write(self, write: Callable[[Task], str | None]) -> None:
        def finish(caveat: str | None) -> None:
            self.written.emit(self._path)
            if caveat:
                tell(self._window, "Exported", caveat)

        self.enough.hide()
        self.activity.setText(f"Writing {self._path.name}…")
        self._task = self._document.tasks.start(
            write, finish, on_refusal=self._refuse, on_end=self._idle
        )

    def _idle(self) -> None:
        """A task has ended, well or badly. Unless another follows at once, so has the export."""
        self._task = None
        QTimer.singleShot(0, self, self._close_if_idle)

    def _close_if_idle(self) -> None:
        if self._task is None:
            self.accept()

    def _refuse(self, error: InputError) -> None:
        tell(self._window, REFUSED, str(error))
