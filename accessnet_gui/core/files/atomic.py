"""Writing a file so that a failure or a kill leaves the old one whole."""

import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from accessnet_gui.core.model.errors import InputError

_RETRY_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)
_HELD = (
    "It seems to be open elsewhere, such as in Excel. "
    "Please close it in the other program and try again, or choose another name"
)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which takes the place of `path` on success."""
    target = Path(os.path.realpath(path))  # Write through a link, rather than over it.
    scratch = target.parent / f".accessnet-{secrets.token_hex(4)}{path.suffix}"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "The file is read-only")
        if target.is_dir():
            raise IsADirectoryError(0, "It is a folder")
        scratch.touch()
        yield scratch
        _put_in_place(scratch, target)
    except OSError as error:
        raise InputError(f"{path} could not be written: {error.strerror or error}.") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def _put_in_place(scratch: Path, target: Path) -> None:
    """Windows refuses while another program, such as a virus scanner, has either file open."""
    for pause in (0, *_RETRY_PAUSES):
        time.sleep(pause)
        with suppress(PermissionError):
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            # Some network drives keep no modes.
            with suppress(OSError):
                shutil.copymode(target, scratch)
            scratch.replace(target)
            return
    raise PermissionError(0, _HELD)


def write_atomically(path: Path, content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)
