"""Getting the solvers ready in the background, so that the first Solve need not wait."""

import gc

from PySide6.QtCore import QObject, Signal

from accessnet_gui.core.solvers.loading import Compiling, load_solvers
from accessnet_gui.core.solvers.methods import METHODS
from accessnet_gui.document.document import Document
from accessnet_gui.document.tasks import Task, Tasks


class Engine(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.compiling: Compiling | None = None
        """Only the first run after installing compiles; later ones load what it made."""
        # Not the document's tasks, which opening another project cancels.
        self._tasks = Tasks(self)
        self._tasks.failed.connect(document.tasks.failed)

    def load_solvers(self) -> None:
        self._tasks.start(
            _load_solvers,
            # numba's many objects last for good; walking them would stall every full collection.
            lambda _: gc.freeze(),
            on_progress=self._set_compiling,
            on_end=lambda: self._set_compiling(None),
        )

    def close(self) -> None:
        self._tasks.shut_down()

    def _set_compiling(self, compiling: Compiling | None) -> None:
        self.compiling = compiling
        self.changed.emit()


def _load_solvers(task: Task) -> None:
    """All of them: loading scikit-learn in the middle of a comparison would hold up the window."""
    for method in METHODS.values():
        if task.stop.is_set() or not load_solvers(task.stop, task.report, method):
            return
