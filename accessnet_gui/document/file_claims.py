"""Knowing whether anyone else has a file open, or has changed it."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile

from accessnet_gui.core.system.folders import lock_folder


class Stamp(NamedTuple):
    """Differs after any write to a file."""

    modified_ns: int
    size: int


def stamp_of(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return Stamp(status.st_mtime_ns, status.st_size)


class Claim:
    """A window's notice to the others that it is using a file. It lapses with its process."""

    def __init__(self, path: Path) -> None:
        # The lock is kept away from the file, whose folder may be read-only or shared.
        name = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()
        with suppress(OSError):
            lock_folder().mkdir(parents=True, exist_ok=True)
        self._lock = QLockFile(str(lock_folder() / f"{name[:32]}.lock"))
        self._lock.setStaleLockTime(0)
        self.contested = (
            not self._lock.tryLock(0) and self._lock.error() == QLockFile.LockError.LockFailedError
        )
        """Whether another window claimed the file first."""

    def release(self) -> None:
        self._lock.unlock()


def is_free(path: Path) -> bool:
    """Whether a file exists and no window has it open."""
    claim = Claim(path)
    claim.release()
    return stamp_of(path) is not None and not claim.contested
