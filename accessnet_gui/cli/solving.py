"""What the commands that solve have in common."""

import argparse
import shutil
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import FrameType

from accessnet_gui.core.costing.plan_wording import in_brief
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.presentation.phrases import duration
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, METHODS, origin_of
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.core.solvers.settings import Settings

NO_PLAN = 3
_LOG_PAUSE_SECONDS = 5.0
_EARLY = "without this or --gap, Auto ends once more time is buying next to nothing"


def add_solve_options(parser: argparse.ArgumentParser) -> None:
    usual = Settings()
    for flag, kind, name, default, purpose in (
        ("--time-limit", float, "S", usual.time_limit, f"seconds for each method; {_EARLY}"),
        ("--gap", float, "G", usual.gap, "stop once proven within this share of the best"),
        ("--seed", int, "N", usual.seed, "the same seed gives the same plan"),
        ("--beta", int, "N", usual.beta, "how many terminals one search of LDS may move"),
    ):
        explained = f"{purpose} (default: {default:g})"
        parser.add_argument(flag, type=kind, metavar=name, default=default, help=explained)


def add_method_option(parser: argparse.ArgumentParser) -> None:
    usual = DEFAULT_METHOD
    parser.add_argument(
        "--method", type=str.lower, choices=METHODS, default=usual, help=f"default: {usual}"
    )


def settings_from(arguments: argparse.Namespace) -> Settings:
    return Settings(
        time_limit=arguments.time_limit, gap=arguments.gap, seed=arguments.seed, beta=arguments.beta
    )


def say_how_to_go_on(results: Iterable[Result]) -> None:
    if any(result.ended_early for result in results):
        example = f"--time-limit {Settings().time_limit:g}"
        advice = f"The search ended early. To let it go on, give a time limit, such as {example}."
        sys.stdout.flush()
        print(advice, file=sys.stderr)


@contextmanager
def interruptible() -> Iterator[threading.Event]:
    """An event that Ctrl-C sets. A second Ctrl-C ends the command."""
    stop = threading.Event()

    def interrupt(_signal: int, _frame: FrameType | None) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    if threading.current_thread() is not threading.main_thread():
        yield stop
        return
    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


class ProgressLine:
    """Progress on standard error: a line that rewrites itself, or in a log a line now and then."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()
        self._width = 0
        self._running: dict[str, Progress] = {}
        self._logged: dict[str, float] = {}

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)

    def __call__(self, progress: Progress) -> None:
        self._running[progress.method] = progress
        if self._on_terminal:
            self._rewrite()
            return
        waited = progress.seconds - self._logged.get(progress.method, 0.0)
        is_compiling = progress.seconds == 0
        if waited >= _LOG_PAUSE_SECONDS or is_compiling:
            print(_describe(progress), file=sys.stderr, flush=True)
            self._logged[progress.method] = progress.seconds

    def finish(self, method: str) -> None:
        self._running.pop(method, None)

    def _rewrite(self) -> None:
        briefly = len(self._running) > 1
        line = " | ".join(_describe(news, briefly=briefly) for news in self._running.values())
        line = line[: shutil.get_terminal_size().columns - 1]
        print(f"\r{line.ljust(self._width)}", end="", file=sys.stderr, flush=True)
        self._width = len(line)


def _describe(progress: Progress, *, briefly: bool = False) -> str:
    parts = [f"{origin_of(progress.method).short_name}, {duration(progress.seconds)}"]
    if (best := progress.best) and best.plan:
        total = in_brief(best.plan)
        parts.append(total if briefly else f"{total}, {best.verdict}")
    return ". ".join(parts if briefly else (*parts, progress.activity))
