"""The What-if tab's sweep: running it, the points so far, and the one that is chosen."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from accessnet_gui.core.costing.carry_over import CarryOver
from accessnet_gui.core.model.equivalence import same_problem
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.whatif.sweep import SweepPoint, is_about_weight, sweep
from accessnet_gui.core.whatif.sweep_variables import BUDGET, Axis, Values, grid
from accessnet_gui.document.document import Document
from accessnet_gui.document.tasks import Task

_REDRAW_PAUSE_MS = 200


class SweepRun(QObject):
    points_changed = Signal()
    """Also when the sweep starts or ends. Points that come in a burst share one signal."""
    choice_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._task: Task | None = None
        self._places: dict[tuple[float, ...], int] = {}
        self._burst = QTimer(self, singleShot=True, interval=_REDRAW_PAUSE_MS)
        self._burst.timeout.connect(self.points_changed)
        self.project: Project | None = None
        """As it was when the sweep began, but for new names."""
        self._last_seen = document.project
        self._renamings: list[CarryOver] = []
        """Those that the points still being solved have missed."""
        self.axes: Sequence[Axis] = ()
        self.points: list[SweepPoint] = []
        """In the grid's order."""
        self.chosen: SweepPoint | None = None
        self.held: Values = {}
        """Of a grid, the values beside the first at which the charts and the map show it."""
        document.opened.connect(self._forget)
        document.project_changed.connect(self._take_new_names)

    @property
    def running(self) -> bool:
        return self._task is not None

    @property
    def stopping(self) -> bool:
        return self._task is not None and self._task.stop.is_set()

    @property
    def size(self) -> int:
        return len(self._places)

    @property
    def by_weight(self) -> bool:
        names = [axis.name for axis in self.axes]
        return self.project is not None and is_about_weight(self.project, names)

    @property
    def varies_budget(self) -> bool:
        return any(axis.name == BUDGET for axis in self.axes)

    @property
    def out_of_date(self) -> bool:
        return self.project is not None and not same_problem(self.project, self._document.project)

    def start(self, axes: Sequence[Axis]) -> None:
        project, settings = self._document.project, self._document.settings
        self._task = self._document.tasks.start(
            lambda task: sweep(
                project, axes, settings=settings, stop=task.stop, on_point=task.report
            ),
            lambda _: None,
            on_progress=self._receive,
            on_end=self._end,
        )
        self._begin(project, axes)

    def stop(self) -> None:
        """The points in hand stay; those being solved end with their best plan so far."""
        if self._task:
            self._task.stop.set()
            self.points_changed.emit()

    def choose(self, point: SweepPoint | None) -> None:
        """A view that has yet to catch up may offer a point of an earlier sweep."""
        if point is not self.chosen and point in (None, *self.points):
            self.chosen = point
            if point:
                self.held = {axis.name: point.values[axis.name] for axis in self.axes[1:]}
            self.choice_changed.emit()

    def series(self, held: Values) -> list[SweepPoint]:
        """The points that have these values."""
        return [point for point in self.points if held.items() <= point.values.items()]

    def hold(self, held: Values) -> None:
        """A chosen point gives way to its like in the new series."""
        wanted = self.chosen and {**self.chosen.values, **held}
        self.held = held
        self.chosen = next(iter(self.series(wanted)), None) if wanted else None
        self.choice_changed.emit()

    def _begin(self, project: Project | None, axes: Sequence[Axis]) -> None:
        self.project, self.axes, self.points = project, axes, []
        self._renamings, self.held = [], grid(axes[1:])[0]
        self._places = {tuple(values.values()): place for place, values in enumerate(grid(axes))}
        self.choose(None)
        self.points_changed.emit()

    def _receive(self, point: SweepPoint) -> None:
        for carry in self._renamings:
            point = _renamed(point, carry)
        self.points.append(point)
        self.points.sort(key=lambda point: self._places[tuple(point.values.values())])
        if not self._burst.isActive():
            self._burst.start()

    def _take_new_names(self) -> None:
        before, self._last_seen = self._last_seen, self._document.project
        if self.project is None:
            return
        carry = CarryOver(before, self._last_seen)
        if (renamed := carry.renamed_project(self.project)) is self.project:
            return
        points = {point: _renamed(point, carry) for point in self.points}
        self.project, self.points = renamed, list(points.values())
        self.chosen = self.chosen and points.get(self.chosen)
        if self.running:
            self._renamings.append(carry)
        self.points_changed.emit()

    def _end(self) -> None:
        self._task = None
        self._burst.stop()
        self.points_changed.emit()

    def _forget(self) -> None:
        self._task = None
        self._begin(None, ())


def _renamed(point: SweepPoint, carry: CarryOver) -> SweepPoint:
    return replace(point, result=carry.renamed(point.result))
