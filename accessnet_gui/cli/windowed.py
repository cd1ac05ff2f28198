"""Starting from an icon on Windows, where there are no standard streams to say what went wrong.

It imports nothing else of AccessNet's until it can report that this failed.
"""

import ctypes
import io
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout

_MOST_CHARACTERS = 1500
_ERROR_ICON, _IN_FRONT = 0x10, 0x10000


def main(arguments: Sequence[str] | None = None) -> int:
    if sys.stdout is not None and sys.stderr is not None:
        return _run(arguments)
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as messages:
        status = _run(arguments)
    if status:
        show_failure(messages.getvalue().strip()[-_MOST_CHARACTERS:])
    return status


def show_failure(text: str) -> None:
    """In the system's own box, since Qt may be what failed."""
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, "AccessNet", _ERROR_ICON | _IN_FRONT)


def _run(arguments: Sequence[str] | None) -> int:
    try:
        from accessnet_gui.cli.main import main as command
    except Exception as error:
        print(f"AccessNet could not start ({error}). Install it again.", file=sys.stderr)
        return 1
    try:
        return command(arguments)
    except SystemExit as leaving:  # As argparse does.
        return leaving.code if isinstance(leaving.code, int) else 1


if __name__ == "__main__":
    sys.exit(main())
