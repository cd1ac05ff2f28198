"""The way in to every method."""

import threading
from collections.abc import Callable, Iterable, Iterator

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, METHODS, method_named
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.solvers.warm_up import Compiling, warm_up


def solve(
    project: Project,
    method: str = DEFAULT_METHOD,
    settings: Settings | None = None,
    *,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    start: Result | None = None,
) -> Result:
    """Plan a project by one method.

    Setting `stop` ends the search with its best plan so far. `on_progress` is called on this
    thread. `start` is an earlier result, perhaps of a slightly different project, that Auto
    begins from.
    """
    chosen = method_named(method)

    def announce_compiling(compiling: Compiling) -> None:
        if on_progress:
            on_progress(Progress(method, 0.0, str(compiling)))

    if not warm_up(stop, announce_compiling, chosen):
        return Result(project, method, "no_plan", 0.0, reason="Stopped before the search began.")
    from accessnet_gui.core.solvers.execution import execute

    return execute(project, chosen, settings or Settings(), stop, on_progress, start)


def compare(
    project: Project,
    methods: Iterable[str] | None = None,
    settings: Settings | None = None,
    *,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Iterator[Result]:
    """Each method's result as it finishes; all methods by default. `stop` skips those to come."""
    chosen = [method_named(key) for key in (METHODS if methods is None else methods)]

    def results() -> Iterator[Result]:
        for method in chosen:
            yield solve(project, method.key, settings, stop=stop, on_progress=on_progress)
            if stop is not None and stop.is_set():
                return

    return results()
