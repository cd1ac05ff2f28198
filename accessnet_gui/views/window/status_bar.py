"""The foot of the window: the counts, the cursor's position, and what the program is doing."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QStatusBar, QStyle, QToolButton

from accessnet_gui.core.costing.plan_wording import in_brief
from accessnet_gui.core.presentation.phrases import counted, listed
from accessnet_gui.core.solvers.methods import origin_of
from accessnet_gui.document.workspace import Workspace
from accessnet_gui.views.common.text import plain_label

_WARNING_MS = 15_000


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._file_activity = ""
        self.counts, self.position, self.activity = plain_label(), plain_label(), plain_label()
        for label in (self.counts, self.position, self.activity):
            label.setContentsMargins(6, 0, 10, 0)
            label.setMinimumWidth(1)  # A long text must not widen the window.
        self.busy = QProgressBar(maximum=0, textVisible=False)
        self.busy.setAccessibleName("Working")
        self.busy.setFixedSize(90, 12)
        self.problems = QToolButton(autoRaise=True)
        self.problems.setToolTip("Show the Problems list")
        self.problems.setIcon(self.style().standardIcon(QStyle.StandardPixmap.SP_MessageBoxWarning))
        self.problems.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.problems.setFixedHeight(self.counts.sizeHint().height() + 2)
        self.counts.setMinimumHeight(self.problems.height())  # So that the bar never jumps.
        self.addWidget(self.counts)
        self.addWidget(self.problems)
        self.addWidget(self.position)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self.busy)

        document, solving = workspace.document, workspace.solving
        document.project_changed.connect(self._count)
        document.selection.changed.connect(self._count)
        for signal in (solving.started, solving.progressed, solving.finished):
            signal.connect(self._describe_activity)
        for signal in (document.results_changed, workspace.engine.changed):
            signal.connect(self._describe_activity)
        self.messageChanged.connect(self._show_problems)
        workspace.storage.activity_changed.connect(self._follow_storage)
        workspace.recovery.failed.connect(self._warn)
        self._count()
        self.count_problems(0, 0)
        self._describe_activity()

    def count_problems(self, errors: int, warnings: int) -> None:
        counts = {"problem": errors, "warning": warnings}
        self.problems.setText(", ".join(counted(n, noun) for noun, n in counts.items() if n))
        self._show_problems()

    def _show_problems(self) -> None:
        """Qt would draw a message over it."""
        self.problems.setVisible(bool(self.problems.text()) and not self.currentMessage())

    def _count(self) -> None:
        document = self._workspace.document
        project, selection = document.project, document.selection
        parts = [counted(len(project.terminals), "terminal"), counted(len(project.sites), "site")]
        if project.hubs:
            parts.append(counted(len(project.hubs), "hub"))
        if selection.size:
            parts.append(f"{selection.size:,} selected")
        self.counts.setText(" · ".join(parts))

    def _warn(self, text: str) -> None:
        self.showMessage(text, _WARNING_MS)

    def _follow_storage(self, activity: str) -> None:
        self._file_activity = activity
        self._describe_activity()

    def _describe_activity(self) -> None:
        compiling = None if self._file_activity else self._workspace.engine.compiling
        text = self._file_activity or str(compiling or self._describe_solve())
        self.busy.setMaximum(100 if compiling else 0)
        self.busy.setValue(compiling.percent if compiling else 0)
        self.activity.setText(text)
        self.busy.setVisible(bool(text))

    def _describe_solve(self) -> str:
        solving = self._workspace.solving
        if not (under_way := solving.under_way):
            return ""
        name = listed([origin_of(method).short_name for method in under_way], len(under_way))
        if to_come := len(solving.pending) - len(under_way):
            name += f" ({to_come} more to come)"
        if len(under_way) > 1:
            return f"{name}: running · {max(p.seconds for p in under_way.values() if p):,.0f} s"
        if (progress := under_way[solving.pending[0]]) is None:
            return f"{name}: starting…"
        parts = [f"{name}: {progress.activity}"]
        if (best := progress.best) and best.plan:
            parts.append(f"best {in_brief(best.plan)}")
            parts.append(best.verdict)
        return " · ".join([*parts, f"{progress.seconds:,.0f} s"])
