"""A copy of the unsaved work, which outlives a crash or a kill."""

import secrets
import time
from contextlib import suppress
from pathlib import Path

import msgspec
from PySide6.QtCore import QObject, QTimer, Signal

from accessnet_gui.core.files.atomic import write_atomically
from accessnet_gui.core.files.project_file import SUFFIX, ProjectFile, write_project_file
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.system.folders import recovery_folder
from accessnet_gui.document.document import Document
from accessnet_gui.document.file_claims import Claim, Stamp, stamp_of
from accessnet_gui.document.storage import Storage
from accessnet_gui.document.tasks import Tasks

_LEAST_PAUSE_MS = 1000
_PAUSE_PER_WRITING_TIME = 10


class Origin(msgspec.Struct, frozen=True):
    """What a copy is a copy of."""

    name: str = "a project"
    path: str | None = None
    stamp: Stamp | None = None


class RecoveryCopy:
    """An ordinary project file and a note of its origin, claimed by the window that holds this."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.claim = Claim(path)
        self._note = path.with_suffix(".origin")

    @property
    def origin(self) -> Origin:
        try:
            return msgspec.json.decode(self._note.read_bytes(), type=Origin)
        except (OSError, ValueError, msgspec.DecodeError):
            return Origin()

    def write(self, contents: ProjectFile, origin: Origin) -> None:
        with suppress(OSError):  # Writing will say what is wrong.
            self.path.parent.mkdir(parents=True, exist_ok=True)
        if origin != self.origin:
            # A kill between the two writes must not pair one project with another's file.
            with suppress(OSError):
                self._note.unlink()
        write_project_file(self.path, contents)
        with suppress(UnicodeError):
            write_atomically(self._note, msgspec.json.encode(origin))

    def delete(self) -> None:
        for path in (self.path, self._note):
            with suppress(OSError):
                path.unlink()

    def set_aside(self) -> Path:
        """Keep a damaged copy where it will not be offered again."""
        kept = self.path
        with suppress(OSError):
            kept = self.path.replace(self.path.with_suffix(".damaged"))
            self._note.unlink()
        self.claim.release()
        return kept


def claim_abandoned_copy() -> RecoveryCopy | None:
    """The latest copy whose window is gone."""
    paths = recovery_folder().glob(f"[!.]*{SUFFIX}")
    latest_first = sorted(paths, key=lambda path: stamp_of(path) or Stamp(0, 0), reverse=True)
    return next((c for c in map(RecoveryCopy, latest_first) if not c.claim.contested), None)


class Recovery(QObject):
    """Keeps this window's copy up to date for as long as anything is unsaved."""

    failed = Signal(str)

    def __init__(self, document: Document, storage: Storage) -> None:
        super().__init__(document)
        self._document, self._storage = document, storage
        self._copy = RecoveryCopy(recovery_folder() / f"{secrets.token_hex(8)}{SUFFIX}")
        self._tasks = Tasks(self)
        self._tasks.failed.connect(document.tasks.failed)
        self._pause = QTimer(self, singleShot=True, interval=_LEAST_PAUSE_MS)
        self._pause.timeout.connect(self.update_copy)
        storage.changed.connect(self._follow_change)

    def restore(self, copy: RecoveryCopy, contents: ProjectFile) -> None:
        """Open an abandoned copy as unsaved work. It becomes this window's own copy."""
        origin = copy.origin
        self._storage.open(contents, Path(origin.path) if origin.path else None, origin.stamp)
        self._storage.mark_unsaved()
        self._drop_copy()
        self._copy = copy

    def update_copy(self) -> None:
        if not self._tasks.idle:
            self._pause.start()
        elif self._storage.modified:
            self._write()
        else:
            self._copy.delete()

    def close(self) -> None:
        """The user has saved or given up the work."""
        self._storage.changed.disconnect(self._follow_change)
        self._pause.stop()
        self._drop_copy()

    def _follow_change(self) -> None:
        if not self._storage.modified:
            self.update_copy()
        elif not self._pause.isActive():
            self._pause.start()

    def _write(self) -> None:
        copy, contents, path = self._copy, self._document.contents(), self._document.path
        origin = Origin(self._document.title, str(path) if path else None, self._storage.stamp)
        began = time.monotonic()

        def pace(_: None) -> None:
            milliseconds = 1000 * _PAUSE_PER_WRITING_TIME * (time.monotonic() - began)
            self._pause.setInterval(min(max(_LEAST_PAUSE_MS, round(milliseconds)), 30_000))

        self._tasks.start(lambda _: copy.write(contents, origin), pace, on_refusal=self._refused)

    def _refused(self, error: InputError) -> None:
        self.failed.emit(f"No recovery copy is being kept, so save soon. {error}")

    def _drop_copy(self) -> None:
        self._tasks.shut_down()
        self._copy.delete()
        self._copy.claim.release()
