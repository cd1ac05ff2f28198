"""Reading and writing the open project off the window's thread, and knowing what is unsaved."""

from collections import deque
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from accessnet_gui.core.files.project_file import (
    ProjectFile,
    read_project_file,
    write_project_file,
)
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.solvers.methods import MANUAL
from accessnet_gui.document.document import Document
from accessnet_gui.document.file_claims import Claim, Stamp, stamp_of
from accessnet_gui.document.tasks import Task, Tasks

OnRefusal = Callable[[InputError], None]


class ChangedElsewhereError(InputError):
    """Saving would overwrite what another program or window wrote."""


class Storage(QObject):
    changed = Signal()
    """The path, or what is unsaved, may have changed."""
    activity_changed = Signal(str)
    """Such as "Saving Albi.accessnet…"; empty when there is none."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.stamp: Stamp | None = None
        """The document's file as it was last read or written here."""
        self._document = document
        self._saved: ProjectFile | None = document.contents()
        self._claim: Claim | None = None
        self._openings = 0
        self._jobs: deque[Callable[[], None]] = deque()
        # Not the document's tasks: opening a project must never cancel the saving of the last.
        self._tasks = Tasks(self)
        self._tasks.failed.connect(document.tasks.failed)
        document.project_changed.connect(self.changed)
        document.results_changed.connect(self.changed)
        document.scenarios_changed.connect(self.changed)

    @property
    def busy(self) -> bool:
        return bool(self._jobs)

    @property
    def edited(self) -> bool:
        """Whether there is unsaved work that no solver could make again."""
        document, saved = self._document, self._saved
        if saved is None:
            return True
        saved_manual = next((r for r in saved.results if r.method == MANUAL.key), None)
        return (
            document.project != saved.project
            or document.scenarios != saved.scenarios
            or document.results.get(MANUAL.key) is not saved_manual
        )

    @property
    def modified(self) -> bool:
        """Whether anything is worth saving. An untouched example's plans are not."""
        if self._saved is None or self.edited:
            return True
        saved = {result.method: result for result in self._saved.results}
        return self._document.path is not None and self._document.results != saved

    @property
    def open_elsewhere(self) -> bool:
        return self._claim is not None and self._claim.contested

    @property
    def changed_elsewhere(self) -> bool:
        return self._document.path is not None and _differs(self._document.path, self.stamp)

    def open(
        self, contents: ProjectFile, path: Path | None = None, stamp: Stamp | None = None
    ) -> None:
        self._openings += 1
        self._belong_to(path, stamp, contents)
        self._document.open(contents, path)
        self._saved = self._document.contents()  # Opening may have re-priced the manual plan.
        self.changed.emit()

    def mark_unsaved(self) -> None:
        """No file holds what the document does, whatever is undone."""
        self._saved = None
        self.changed.emit()

    def read(
        self,
        path: Path,
        on_read: Callable[[ProjectFile, Stamp | None], None],
        on_refusal: OnRefusal,
    ) -> None:
        """Read a file, leaving the document as it is."""

        def work(_: Task) -> tuple[ProjectFile, Stamp | None]:
            stamp = stamp_of(path)  # Taken first, so that a write during the reading shows.
            return read_project_file(path), stamp

        def start() -> None:
            self.activity_changed.emit(f"Opening {path.name}…")
            self._tasks.start(
                work, lambda read: on_read(*read), on_refusal=on_refusal, on_end=self._end_job
            )

        self._queue(start)

    def save(
        self, path: Path, on_saved: Callable[[], None], on_refusal: OnRefusal, *, overwrite: bool
    ) -> None:
        """Write what the document holds now. Later edits stay unsaved."""
        contents, opening = self._document.contents(), self._openings

        def work(_: Task) -> Stamp | None:
            if not overwrite and _differs(path, self.stamp):
                raise ChangedElsewhereError(
                    f"{path.name} was changed by another program or window after it was "
                    "opened here."
                )
            write_project_file(path, contents)
            return stamp_of(path)

        def done(stamp: Stamp | None) -> None:
            if opening == self._openings:
                self._belong_to(path, stamp, contents)
                self._document.path = path
                self.changed.emit()
            on_saved()

        def start() -> None:
            self.activity_changed.emit(f"Saving {path.name}…")
            self._tasks.start(work, done, on_refusal=on_refusal, on_end=self._end_job)

        self._queue(start)

    def when_idle(self, action: Callable[[], object]) -> None:
        """Act once the reading and writing asked for so far is over."""

        def start() -> None:
            self._end_job()
            action()

        self._queue(start)

    def close(self) -> None:
        self._jobs.clear()
        self._tasks.shut_down()
        self._belong_to(None, None, self._saved)

    def _belong_to(self, path: Path | None, stamp: Stamp | None, saved: ProjectFile | None) -> None:
        if self._claim:
            self._claim.release()
        self._claim = Claim(path) if path else None
        self.stamp, self._saved = stamp, saved

    def _queue(self, job: Callable[[], None]) -> None:
        self._jobs.append(job)
        if len(self._jobs) == 1:
            job()

    def _end_job(self) -> None:
        self._jobs.popleft()
        self.activity_changed.emit("")
        if self._jobs:
            # The next job must see what the ending one's callback is about to record.
            QTimer.singleShot(0, self, self._start_next)

    def _start_next(self) -> None:
        if self._jobs:
            self._jobs[0]()


def _differs(path: Path, stamp: Stamp | None) -> bool:
    """A file that has gone holds nothing that saving could destroy."""
    return stamp_of(path) not in (stamp, None)
