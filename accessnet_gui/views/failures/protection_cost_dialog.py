"""Pricing the remedy that a failure calls for, before the planner accepts it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from accessnet_gui.core.costing.comparison import standing
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.core.whatif.failures import Impact
from accessnet_gui.core.whatif.protection import Protection, Remedy
from accessnet_gui.document.document import Document
from accessnet_gui.document.tasks import Task
from accessnet_gui.views.common.text import heading, plain_label, tooltip
from accessnet_gui.views.results.wording import shortened

_WIDTH = 480
_LONGEST_DETAILS = 1200


class ProtectionCostDialog(QDialog):
    """Auto plans the protected project from `present`. Only accepting changes anything."""

    def __init__(
        self, document: Document, present: Result, impact: Impact, remedy: Remedy, parent: QWidget
    ) -> None:
        super().__init__(parent)
        assert present.plan
        self._document = document
        self._result: Result | None = None
        gap = standing(present, document.results.values()).gap
        self._protection = partial(Protection, present.plan, gap, impact, remedy)
        settings = document.settings
        self.setWindowTitle(remedy.title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._lay_out(remedy)

        def work(task: Task) -> Result:
            from accessnet_gui.core.solvers.solve import solve

            project = remedy.apply(present.project)
            return solve(
                project, settings=settings, stop=task.stop, on_progress=task.report, start=present
            )

        task = document.tasks.start(
            work,
            self._show_result,
            on_progress=self._show_progress,
            on_refusal=self._show_refusal,
            on_end=self._end_search,
        )
        self.stop.clicked.connect(lambda: task.stop.set())
        self.finished.connect(lambda: task.cancel())
        document.project_changed.connect(self.reject)

    def accept(self) -> None:
        if self._result:
            self._document.project_changed.disconnect(self.reject)
            super().accept()
            self._document.edit_with_plan(self.windowTitle(), self._result)

    def _lay_out(self, remedy: Remedy) -> None:
        self.headline = heading("Finding what that costs…", 1.3)
        self.details = plain_label(f"Planning again, with {remedy.name}.", wrap=True)
        self.details.setFixedWidth(_WIDTH)
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._busy.setAccessibleName("Planning")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.stop = buttons.addButton("&Stop", QDialogButtonBox.ButtonRole.ActionRole)
        self.stop.setToolTip("End the search, and show the best plan so far")
        self.take = buttons.addButton("&Accept the plan", QDialogButtonBox.ButtonRole.AcceptRole)
        self.take.setEnabled(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        layout.setSpacing(12)
        for part in (self.headline, self.details, self._busy, buttons):
            layout.addWidget(part)

    def _show_progress(self, progress: Progress) -> None:
        if (best := progress.best) and best.plan:
            so_far = self._protection(best).headline()
            self.details.setText(f"The best plan so far: {so_far}; {best.verdict}.")

    def _end_search(self) -> None:
        self._busy.hide()
        self.stop.hide()

    def _show_result(self, result: Result) -> None:
        protection = self._protection(result)
        self._show(protection.headline(), "\n\n".join(protection.details()))
        if result.plan:
            self._result = result
            self.take.setEnabled(True)
            self.take.setDefault(True)
            self.take.setFocus()

    def _show_refusal(self, error: InputError) -> None:
        self._show("That is not possible", str(error))

    def _show(self, headline: str, details: str) -> None:
        self.headline.setText(headline)
        self.details.setText(shortened(details, _LONGEST_DETAILS))
        self.details.setToolTip(tooltip(details) if len(details) > _LONGEST_DETAILS else "")
