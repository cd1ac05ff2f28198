"""What is wrong with the open project, checked off the window's thread as it is edited."""

from PySide6.QtCore import QObject, QTimer, Signal

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.plausibility import warnings_for
from accessnet_gui.document.document import Document
from accessnet_gui.document.latest_task import LatestTask
from accessnet_gui.document.tasks import Task

PAUSE_MS = 300
"""A burst of edits is checked once, after the last."""


class Problems(QObject):
    changed = Signal()
    """`findings`, `warnings` or `checking` changed."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.findings: tuple[Finding, ...] = ()
        """The errors. While `checking`, they are those of the project before the edit."""
        self.warnings: tuple[Finding, ...] = ()
        self.checking = False
        self._document = document
        self._task = LatestTask(document.tasks, self)
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._check)
        document.opened.connect(self._forget)
        document.project_changed.connect(self._check_soon)
        self._check_soon()

    def _forget(self) -> None:
        self.findings = self.warnings = ()

    def _check_soon(self) -> None:
        self._task.cancel()
        self.checking = True
        self._pause.start()
        self.changed.emit()

    def _check(self) -> None:
        project = self._document.project
        self._task.start(
            lambda task: _findings(project, task),
            self._take,
            on_end=self._end,
            on_progress=self._take_warnings,
        )

    def _take_warnings(self, warnings: list[Finding]) -> None:
        self.warnings = tuple(warnings)
        self.changed.emit()

    def _end(self) -> None:
        self.checking = False
        # A check that fails delivers nothing, and must not leave old findings standing.
        self.findings = ()
        QTimer.singleShot(0, self, self.changed.emit)

    def _take(self, findings: list[Finding]) -> None:
        self.findings = tuple(found for found in findings if found.severity == "error")
        self.warnings = (*(f for f in findings if f.severity == "warning"), *self.warnings)


def _findings(project: Project, task: Task) -> list[Finding]:
    task.report(warnings_for(project))
    # Imported here, on the worker and after the warnings: the engine is slow to load.
    from accessnet_gui.core.solvers.infeasibility.diagnosis import diagnose

    return diagnose(project, task.stop)
