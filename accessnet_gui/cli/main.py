"""The `accessnet` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from accessnet_gui import __version__
from accessnet_gui.cli import (
    compare_command,
    export_command,
    failures_command,
    import_command,
    solve_command,
    sweep_command,
    windowed,
)
from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.system.fault_log import describe_fault, log_fault

_COMMANDS = (
    solve_command,
    compare_command,
    import_command,
    export_command,
    sweep_command,
    failures_command,
)
_FAULT, _BAD_INPUT, _INTERRUPTED = 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    if sys.stdout is None or sys.stderr is None:
        return windowed.main(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a file or a pipe in its code page, which lacks most scripts.
            in_code_page = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
            # A name that the terminal cannot show must not cost the user a finished solve.
            stream.reconfigure(
                encoding="utf-8" if in_code_page else None, errors="backslashreplace"
            )
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        print(f"accessnet: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # The reader has had enough, as `head` does.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        log = log_fault(describe_fault(error))
        details = f" The details are in {log}." if log else ""
        print(f"accessnet: something went wrong ({error!r}).{details}", file=sys.stderr)
        return _FAULT


def _run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="accessnet",
        usage="accessnet [PROJECT]\n       accessnet COMMAND ...",
        description="Plan an access network's sites, links and equipment together. "
        "With no command, open the window, on PROJECT if it is given.",
    )
    parser.add_argument("--version", action="version", version=f"AccessNet {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="accessnet")
    for command in _COMMANDS:
        command.add_parser(commands)
    if arguments and (arguments[0] in commands.choices or arguments[0].startswith("-")):
        parsed = parser.parse_args(arguments)
        if "run" not in parsed:
            parser.error("name a command or a project")
        status = parsed.run(parsed)
        sys.stdout.flush()
        return status

    path = Path(arguments[0]) if arguments else None
    if len(arguments) > 1 or (path and not path.suffix and not path.exists()):
        hint = suggestion(arguments[0], commands.choices) or " See accessnet --help."
        raise InputError(f'"{arguments[0]}" is not a command.{hint}')
    from accessnet_gui.app import run_window

    return run_window(path)
