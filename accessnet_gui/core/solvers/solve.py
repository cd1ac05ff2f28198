"""The way in to every method."""

import threading
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.validation import require_roads
from accessnet_gui.core.solvers.loading import Compiling, load_solvers
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, METHODS, Method, method_named
from accessnet_gui.core.solvers.progress import Progress, Report
from accessnet_gui.core.solvers.resuming import still_standing
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.solvers.side_by_side import SideBySide, comparison_seconds


def solve(
    project: Project,
    method: str = DEFAULT_METHOD,
    settings: Settings | None = None,
    *,
    stop: threading.Event | None = None,
    on_progress: Report | None = None,
    start: Result | None = None,
) -> Result:
    """Plan a project by one method.

    Setting `stop` ends the search with its best plan so far. `on_progress` is called on this
    thread. `start` is an earlier result, perhaps of a slightly different project, that Auto
    begins from. If it is of the same problem, Auto's plan and bound are no worse than its own.
    """
    chosen = method_named(method)
    require_roads(project)
    if reason := chosen.why_not_applicable(project):
        return Result(project, method, "no_plan", 0.0, reason=reason, applicable=False)
    if not _loaded(chosen, stop, on_progress):
        why = "Stopped before the search began."
        earlier = still_standing(start, project) if method == DEFAULT_METHOD else None
        if earlier and earlier.plan and earlier.method == method:
            return replace(earlier, seconds=0.0, note=why, ended_early=False)
        return Result(project, method, "no_plan", 0.0, reason=why)
    from accessnet_gui.core.solvers.execution import execute

    return execute(project, chosen, settings or Settings(), stop, on_progress, start)


def compare(
    project: Project,
    methods: Iterable[str] | None = None,
    settings: Settings | None = None,
    *,
    stop: threading.Event | None = None,
    on_progress: Report | None = None,
    in_order: bool = True,
) -> Iterator[Result]:
    """Each method's result; all methods by default, as many at once as there are cores.

    Results come in the order of `methods`, or without `in_order` as they finish. `stop` ends the
    methods that are running, and skips those to come. `on_progress` is called on this thread.
    """
    chosen = [method_named(key) for key in (METHODS if methods is None else methods)]
    require_roads(project)
    settings, stop = settings or Settings(), stop or threading.Event()

    def solver(
        method: str, own: Settings, ending: threading.Event, report: Report | None
    ) -> Result:
        return solve(project, method, own, stop=ending, on_progress=report)

    def results() -> Iterator[Result]:
        started = time.perf_counter()
        declining = [method for method in chosen if method.why_not_applicable(project)]
        if not in_order:
            chosen.sort(key=lambda method: method not in declining)
        for method in chosen:  # Loading one would slow those that are running.
            if method not in declining and not stop.is_set():
                _loaded(method, stop, on_progress)
        seconds = comparison_seconds(project, settings, time.perf_counter() - started)
        comparison = SideBySide(solver, chosen, declining, settings, seconds, stop, on_progress)
        yield from comparison.results(in_order=in_order)

    return results()


def _loaded(method: Method, stop: threading.Event | None, on_progress: Report | None) -> bool:
    def announce_compiling(compiling: Compiling) -> None:
        if on_progress:
            on_progress(Progress(method.key, 0.0, str(compiling)))

    return load_solvers(stop, announce_compiling, method)
