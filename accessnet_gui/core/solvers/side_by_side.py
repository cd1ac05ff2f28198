"""Running several methods on every core, and sharing a comparison's time among them."""

import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, Method, is_paper_sized
from accessnet_gui.core.solvers.progress import Progress, Report
from accessnet_gui.core.solvers.settings import DefaultLimit, Settings
from accessnet_gui.core.system.cores import core_count

_POLL_SECONDS = 0.02
_LEAST_SECONDS, _SECONDS_PER_TERMINAL = 5.0, 0.025
_USUAL_LOADING_SECONDS = 2.0
_LEAST_SHARE = 1 / 3
_LEAST_LIMIT = 0.2

Solver = Callable[[str, Settings, threading.Event, Report | None], Result]


def comparison_seconds(project: Project, settings: Settings, loading_seconds: float) -> float:
    """The time that a comparison's methods share; infinite if each may take its whole limit.

    A computer that was slow to load the solvers makes some of that up, as the user waits for both.
    """
    if settings.is_time_limit_set or is_paper_sized(project):
        return float("inf")
    delay = min(max(0.0, loading_seconds - _USUAL_LOADING_SECONDS), _USUAL_LOADING_SECONDS)
    return max(_LEAST_SECONDS, _SECONDS_PER_TERMINAL * len(project.terminals)) - delay


class SideBySide:
    """Methods start in order, each once it has a core to itself, or all if it runs alone.

    So a method's seconds are much what they would be alone. One that is `declining` answers at
    once, and has no share of the cores or of the time.
    """

    def __init__(
        self,
        solver: Solver,
        methods: Sequence[Method],
        declining: Collection[Method],
        settings: Settings,
        seconds: float,
        stop: threading.Event,
        on_progress: Report | None,
    ) -> None:
        self._solver, self._settings = solver, settings
        self._stop, self._on_progress = stop, on_progress
        self._deadline = time.perf_counter() + seconds
        self._cores = core_count()
        self._waiting = deque(methods)
        self._declining = declining
        self._started: list[Future[Result]] = []
        """Until their results are handed over."""
        self._cores_of: dict[Future[Result], int] = {}
        """Of those that are running."""
        self._news: queue.SimpleQueue[Progress | Future[Result]] = queue.SimpleQueue()
        self._ending = threading.Event()

    def results(self, *, in_order: bool) -> Iterator[Result]:
        with ThreadPoolExecutor(self._cores, "compare") as pool:
            try:
                while self._waiting or self._started:
                    self._start_what_fits(pool)
                    self._take_news()
                    while finished := self._next_finished(in_order):
                        was_stopped, paused = self._stop.is_set(), time.perf_counter()
                        yield finished.result()
                        if self._stop.is_set() and not was_stopped:
                            return  # The caller has had all that it wants.
                        self._deadline += time.perf_counter() - paused
                    if self._stop.is_set():
                        self._waiting.clear()
            finally:
                self._ending.set()

    def _start_what_fits(self, pool: ThreadPoolExecutor) -> None:
        if self._stop.is_set():
            self._ending.set()
        report = self._news.put if self._on_progress else None
        while self._waiting:
            method, in_use = self._waiting[0], sum(self._cores_of.values())
            if in_use + self._needs(method) > self._cores:
                return
            settings = self._settings if self._is_exempt(method.key) else self._next_settings()
            task = pool.submit(self._solver, method.key, settings, self._ending, report)
            self._started.append(task)
            self._cores_of[task] = self._needs(self._waiting.popleft())
            task.add_done_callback(self._news.put)
            if self._ending.is_set():  # Even if stopped at once, a comparison has one result.
                return

    def _needs(self, method: Method) -> int:
        if method in self._declining:
            return 0
        return self._cores if method.runs_alone else 1

    def _is_exempt(self, method: str) -> bool:
        """Auto has its whole limit to reach a gap that the user set, at no cost to the others."""
        return method == DEFAULT_METHOD and self._settings.is_gap_set

    def _next_settings(self) -> Settings:
        """A method may take a share of the time left, and all of it if none must wait for it."""
        wanted = max(self._cores, sum(map(self._needs, self._waiting)))
        share = max(_LEAST_SHARE, self._cores / wanted)
        seconds = share * (self._deadline - time.perf_counter())
        if seconds >= self._settings.time_limit:
            return self._settings
        limit = DefaultLimit(max(_LEAST_LIMIT, round(seconds, 1)))
        return replace(self._settings, time_limit=limit)

    def _take_news(self) -> None:
        try:
            news = self._news.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            return
        if isinstance(news, Future):
            del self._cores_of[news]
            if not news.exception() and self._is_exempt(news.result().method):
                self._deadline += news.result().seconds
        elif self._on_progress:
            self._on_progress(news)

    def _next_finished(self, in_order: bool) -> Future[Result] | None:
        for task in self._started[: 1 if in_order else None]:
            if task not in self._cores_of:
                self._started.remove(task)
                return task
        return None
