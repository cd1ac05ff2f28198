"""The open project, its plans and its history."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.document.selection import Selection
from accessnet_gui.document.tasks import Tasks


class _State(NamedTuple):
    """What undo restores."""

    project: Project
    scenarios: tuple[Scenario, ...] = ()
    manual: Result | None = None


class Document(QObject):
    """Views read from it and listen to it; every edit goes through it as an undo command."""

    opened = Signal()
    """Another project has taken this one's place. The other signals follow."""
    project_changed = Signal()
    results_changed = Signal()
    """`results` changed. Whether they are out of date also changes with `project_changed`."""
    shown_changed = Signal()
    scenarios_changed = Signal()

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.selection = Selection(self)
        self.tasks = Tasks(self)
        """Opening another project cancels them all."""
        self.settings = Settings()
        self.path: Path | None = None
        self.shown: Result | None = None
        """The result on the map. It may be out of date, or a step of a running solve."""
        self._state = _State(project or new_project())
        self._solved: dict[str, Result] = {}

    @property
    def project(self) -> Project:
        return self._state.project

    @property
    def title(self) -> str:
        """The file's name, or the project's while it has no file."""
        return self.path.name if self.path else self.project.name

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return self._state.scenarios

    @property
    def results(self) -> dict[str, Result]:
        """The latest result of each method, and the manual plan, by method key."""
        manual = self._state.manual
        return self._solved | ({manual.method: manual} if manual else {})

    @property
    def current_plan(self) -> Plan | None:
        """The shown plan, unless it is out of date."""
        return self.shown.plan if self.shown and self.is_current(self.shown) else None

    def is_current(self, result: Result) -> bool:
        return result.project == self.project

    def contents(self) -> ProjectFile:
        """What saving writes. The shown result comes first, so that opening shows it again."""
        results = sorted(self.results.values(), key=lambda result: result is not self.shown)
        return ProjectFile(self.project, tuple(results), self.scenarios)

    def open(self, contents: ProjectFile, path: Path | None = None) -> None:
        self.tasks.cancel_all()
        self._solved = {result.method: result for result in contents.results}
        self._state = _State(contents.project, contents.scenarios, self._solved.pop("manual", None))
        self.path = path
        self.shown = next(iter(contents.results), None)
        self.selection.select()
        self.undo_stack.clear()
        self.opened.emit()
        self.project_changed.emit()
        self.results_changed.emit()
        self.shown_changed.emit()
        self.scenarios_changed.emit()

    def edit(self, text: str, project: Project) -> None:
        """Replace the project in one undoable step, named like "Move 3 terminals"."""
        self._push(text, self._state._replace(project=project))

    def edit_scenarios(self, text: str, scenarios: Iterable[Scenario]) -> None:
        self._push(text, self._state._replace(scenarios=tuple(scenarios)))

    def edit_plan(self, text: str, manual: Result) -> None:
        """Make this the manual plan and show it, in one undoable step."""
        self._push(text, self._state._replace(manual=manual))

    def add_result(self, result: Result, *, show: bool = True) -> None:
        """Keep a method's result in place of its last one."""
        replaces_shown = self.shown is not None and self.shown.method == result.method
        self._solved[result.method] = result
        self.results_changed.emit()
        if show or replaces_shown:
            self.show(result)

    def show(self, result: Result | None) -> None:
        if result is not self.shown:
            self.shown = result
            self.shown_changed.emit()

    def _push(self, text: str, state: _State) -> None:
        if state != self._state:
            self.undo_stack.push(_Change(text, self, self._state, state))

    def _restore(self, state: _State) -> None:
        old, self._state = self._state, state
        if state.project is not old.project:
            # No listener may see a selected id that the project lacks.
            selection_shrank = self.selection.drop_missing(state.project)
            self.project_changed.emit()
            if selection_shrank:
                self.selection.changed.emit()
        if state.scenarios != old.scenarios:
            self.scenarios_changed.emit()
        if state.manual is not old.manual:
            self.results_changed.emit()
            solved = self._solved.get(DEFAULT_METHOD) or next(iter(self._solved.values()), None)
            self.show(state.manual or solved)


class _Change(QUndoCommand):
    """States are immutable and share their rows, so keeping both sides is cheap."""

    def __init__(self, text: str, document: Document, old: _State, new: _State) -> None:
        super().__init__(text)
        self._document, self._old, self._new = document, old, new

    def redo(self) -> None:
        self._document._restore(self._new)

    def undo(self) -> None:
        self._document._restore(self._old)
