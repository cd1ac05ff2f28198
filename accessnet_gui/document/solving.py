"""Solving the open project off the window's thread, and putting what comes into the document."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from accessnet_gui.core.costing.comparison import rank
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.equivalence import same_problem
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, METHODS
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.core.solvers.resuming import can_resume, resuming_settings
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.document.document import Document
from accessnet_gui.document.tasks import Task

_REDRAW_PAUSE_MS = 250
_LIVE_PAUSE_MS = 20
"""Long enough to make one solve of a burst of edits, such as a held Undo key."""


class Solving(QObject):
    """Runs one solve or comparison at a time; a new one supersedes the last."""

    started = Signal()
    progressed = Signal(object)
    """A `Progress`."""
    finished = Signal()
    """Follows every `started`, whether the run ended, failed, was stopped or was superseded."""
    offer_changed = Signal()
    """`can_keep_going` may have changed."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._task: Task | None = None
        self._pending: tuple[str, ...] = ()
        self._comparing = False
        self.resumed: Result | None = None
        """The result that the present run goes on from, whose seconds count as its own."""
        self._live = False
        self._latest: dict[str, Progress] = {}
        self._last_shown: Result | None = None
        self._redraw_pause = self._timer(_REDRAW_PAUSE_MS, self._show_best)
        self._live_pause = self._timer(_LIVE_PAUSE_MS, self._solve_again)
        document.opened.connect(self._finish)
        document.project_changed.connect(self._follow_edit)
        for signal in (
            document.project_changed,
            document.results_changed,
            document.shown_changed,
            document.settings_changed,
            self.started,
            self.finished,
        ):
            signal.connect(self.offer_changed)

    @property
    def running(self) -> bool:
        return bool(self._pending)

    @property
    def pending(self) -> tuple[str, ...]:
        """The methods still to finish, the running ones first."""
        return self._pending

    @property
    def under_way(self) -> dict[str, Progress | None]:
        """The running methods, each with its latest word and its best plan so far."""
        first = self._pending[:1]
        return {m: self._latest.get(m) for m in self._pending if m in self._latest or m in first}

    @property
    def live(self) -> bool:
        """Whether Auto solves again after each edit, starting from its last plan."""
        return self._live

    @live.setter
    def live(self, live: bool) -> None:
        self._live = live
        self._follow_edit()

    @property
    def can_keep_going(self) -> bool:
        document, shown = self._document, self._document.shown
        if self.running or shown is None or not can_resume(shown, document.settings):
            return False
        # Going on from a scenario or a what-if must not displace a plan that may be better.
        latest = document.results.get(DEFAULT_METHOD, shown)
        return document.is_current(shown) and (latest is shown or not document.is_current(latest))

    def keep_going(self) -> None:
        """Resume Auto from the shown result, and do not end early."""
        if self.can_keep_going and (shown := self._document.shown):
            settings = resuming_settings(shown, self._document.settings)
            self._start(
                (DEFAULT_METHOD,), self._work(DEFAULT_METHOD, settings, shown), resumed=shown
            )

    def solve(
        self, method: str = DEFAULT_METHOD, *, start: Result | None = None, show: bool = True
    ) -> None:
        """Without `show`, another method's plan that is on the map stays there."""
        self._start((method,), self._work(method, self._document.settings, start), show=show)

    def _work(
        self, method: str, settings: Settings, start: Result | None
    ) -> Callable[[Task], Iterable[Result]]:
        project = self._document.project

        def work(task: Task) -> Iterable[Result]:
            from accessnet_gui.core.solvers.solve import solve

            yield solve(
                project,
                method,
                settings,
                stop=task.stop,
                on_progress=partial(_tell, task),
                start=start,
            )

        return work

    def compare(self, methods: Sequence[str] | None = None) -> None:
        project, settings = self._document.project, self._document.settings
        chosen = tuple(methods or METHODS)

        def work(task: Task) -> Iterable[Result]:
            from accessnet_gui.core.solvers.solve import compare

            return compare(
                project,
                chosen,
                settings,
                stop=task.stop,
                on_progress=partial(_tell, task),
                in_order=False,
            )

        self._start(chosen, work)

    def stop(self) -> None:
        """Keep the best plans so far at once. The methods' own last words replace them later."""
        self._live_pause.stop()
        if self._task is None or not self.running:
            return
        self._task.stop.set()
        under_way, self._pending = self.under_way, ()
        for progress in under_way.values():
            if progress and (best := progress.best):
                note = "Stopped. This is the best plan found by then."
                self._keep(replace(best, note=note, cut_short=True))
        self._end_run()

    def _start(
        self,
        methods: tuple[str, ...],
        work: Callable[[Task], Iterable[Result]],
        *,
        show: bool = True,
        resumed: Result | None = None,
    ) -> None:
        self.stop()
        if self._task is not None:
            self._task.cancel()

        def report_each(task: Task) -> None:
            for result in work(task):
                _tell(task, result)

        self._pending, self._comparing = methods, len(methods) > 1
        self._last_shown, self.resumed = self._document.shown if show else None, resumed
        self._task = self._document.tasks.start(
            report_each, lambda _: None, on_progress=self._receive, on_end=self._finish
        )
        self.started.emit()

    def _receive(self, news: Progress | Result) -> None:
        if self.resumed:
            news = _later(news, self.resumed.seconds)
        if isinstance(news, Result):
            self._receive_result(news)
        elif self.running:
            earlier = self._latest.get(news.method, news)
            self._latest[news.method] = replace(news, best=news.best or earlier.best)
            if not self._redraw_pause.isActive():
                self._show_best()
            self.progressed.emit(news)

    def _receive_result(self, result: Result) -> None:
        if not self.running:
            # Stopped before it had a plan, a method has nothing worth an earlier result's place.
            if result.status != "no_plan":
                self._keep(result)
            return
        self._pending = tuple(method for method in self._pending if method != result.method)
        self._keep(result)
        if not (result.applicable or self._comparing):
            self._document.noticed.emit(result.reason)
        if not self._pending:
            self._end_run()

    def _keep(self, result: Result) -> None:
        show = self._deserves_the_map(result)
        self._document.add_result(result, show=show)
        if show:
            self._last_shown = result

    def _show_best(self) -> None:
        progress = next(iter(self.under_way.values()), None)
        best = progress.best if progress else None
        if best is not None and best is not self._last_shown and self._deserves_the_map(best):
            self._last_shown = best
            self._document.show(best)
            self._redraw_pause.start()

    def _deserves_the_map(self, result: Result) -> bool:
        """A plan that the user chose meanwhile stays, and so does a comparison's best."""
        shown = self._document.shown
        if not result.applicable:
            return shown is None and not self._comparing
        if shown is None or shown.method == result.method:
            return True
        # An edit carries the shown result over as another object, but with its method and time.
        last = self._last_shown
        if last is None or (shown.method, shown.seconds) != (last.method, last.seconds):
            return False
        if not self._comparing or not same_problem(shown.project, result.project):
            return True
        return result.plan is not None and (
            shown.plan is None or rank(result.plan) < rank(shown.plan)
        )

    def _finish(self) -> None:
        """The thread has ended, or another project has been opened."""
        self._task = self.resumed = None
        if self.running:
            self._end_run()

    def _end_run(self) -> None:
        self._pending, self._latest = (), {}
        self._redraw_pause.stop()
        self.finished.emit()

    def _follow_edit(self) -> None:
        if self._live:
            self._live_pause.start()
        else:
            self._live_pause.stop()

    def _solve_again(self) -> None:
        self.stop()
        document = self._document
        previous = document.results.get(DEFAULT_METHOD)
        if previous is not None and previous.status == "optimal" and document.is_current(previous):
            document.show(previous)
        elif document.project.terminals or document.shown:
            self.solve(DEFAULT_METHOD, start=previous or document.shown)

    def _timer(self, milliseconds: int, slot: Callable[[], None]) -> QTimer:
        timer = QTimer(self, singleShot=True, interval=milliseconds)
        timer.timeout.connect(slot)
        return timer


def _later(news: Progress | Result, seconds: float) -> Progress | Result:
    if isinstance(news, Progress) and (best := news.best):
        news = replace(news, best=replace(best, seconds=best.seconds + seconds))
    return replace(news, seconds=news.seconds + seconds)


def _tell(task: Task, news: Progress | Result) -> None:
    """A plan's ways along the roads are traced here, so that the window need not wait for them."""
    result = news if isinstance(news, Result) else news.best
    if result and result.plan and result.project.roads:
        result.plan.stretches  # noqa: B018
    task.report(news)
