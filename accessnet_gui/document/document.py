"""The open project, its plans and its history."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from accessnet_gui.core.costing.carry_over import CarryOver, caught_up, repriced_if_valid
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, MANUAL, METHODS
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.document.notices import about_deleted_sites, about_hubs, about_kept_scenarios
from accessnet_gui.document.selection import Selection
from accessnet_gui.document.tasks import Tasks


class _State(NamedTuple):
    """What undo restores."""

    project: Project
    scenarios: tuple[Scenario, ...] = ()
    manual: Result | None = None


class Document(QObject):
    """Views read from it and listen to it; every edit goes through it as an undo command.

    Results are carried over each edit, so one is current exactly if its project is the document's.
    An edit that can change a plan leaves the methods' results out of date, and re-prices the manual
    plan and the one on the map.
    """

    opened = Signal()
    """Another project has taken this one's place. The other signals follow."""
    project_changed = Signal()
    results_changed = Signal()
    """`results` changed. Whether they are out of date also changes with `project_changed`."""
    shown_changed = Signal()
    scenarios_changed = Signal()
    settings_changed = Signal()
    noticed = Signal(str)
    """A sentence or two on what has just happened, for the planner; empty to withdraw them."""
    hub_tool_requested = Signal()
    """The planner wants to click hubs onto the map."""

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.selection = Selection(self)
        self.tasks = Tasks(self)
        """Opening another project cancels them all."""
        self._settings = Settings()
        self.path: Path | None = None
        self.shown: Result | None = None
        """The result on the map. It may be out of date, or a step of a running solve."""
        self.chosen: Result | None = None
        """The result that was put on the map: `shown` itself, or what that is re-priced from."""
        self._state = _State(project or new_project())
        self._solved: dict[str, Result] = {}

    @property
    def project(self) -> Project:
        return self._state.project

    @property
    def settings(self) -> Settings:
        return self._settings

    @settings.setter
    def settings(self, settings: Settings) -> None:
        self._settings = settings
        self.settings_changed.emit()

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
        solved = {method: self._solved[method] for method in METHODS if method in self._solved}
        return solved | ({manual.method: manual} if manual else {})

    @property
    def current_plan(self) -> Plan | None:
        """The shown plan, unless it is out of date."""
        return self.shown.plan if self.shown and self.is_current(self.shown) else None

    def is_current(self, result: Result) -> bool:
        return result.project == self.project

    def contents(self) -> ProjectFile:
        """What saving writes. The shown result comes first, so that opening shows it again."""
        answers = [result for result in self.results.values() if result.applicable]
        results = sorted(answers, key=lambda result: result is not self.chosen)
        return ProjectFile(self.project, tuple(results), self.scenarios)

    def open(self, contents: ProjectFile, path: Path | None = None) -> None:
        self.tasks.cancel_all()
        project = contents.project
        self._solved = {result.method: result for result in contents.results}
        manual = self._solved.pop(MANUAL.key, None)
        self._state = _State(
            project, contents.scenarios, manual and repriced_if_valid(manual, project)
        )
        self.path = path
        self.chosen = self.results[contents.results[0].method] if contents.results else None
        self.shown = self.chosen and repriced_if_valid(self.chosen, project)
        self.selection.select()
        self.undo_stack.clear()
        self.opened.emit()
        self.project_changed.emit()
        self.results_changed.emit()
        self.shown_changed.emit()
        self.scenarios_changed.emit()

    def edit(self, text: str, project: Project) -> None:
        """Replace the project in one undoable step, named like "Move 3 terminals"."""
        before, plan = self.project, self.shown.plan if self.shown else None
        if project == before:
            return
        carry = CarryOver(before, project)
        scenarios = tuple(replace(s, result=carry.renamed(s.result)) for s in self.scenarios)
        manual = self._state.manual
        state = _State(
            project, scenarios, manual and repriced_if_valid(carry.followed(manual), project)
        )
        self.undo_stack.push(_Change(text, self, self._state, state, carry))
        notices = about_deleted_sites(before, project, plan), about_hubs(before, project, plan)
        self._notice(" ".join(filter(None, notices)))

    def edit_with_plan(self, text: str, result: Result) -> None:
        """Take a result's project and show the result, in one undoable step."""
        self.undo_stack.beginMacro(text)
        self.edit(text, result.project)
        self.undo_stack.push(_NewResult(self, result))
        self.undo_stack.endMacro()

    def edit_scenarios(self, text: str, scenarios: Iterable[Scenario]) -> None:
        before = self.scenarios
        self._push(text, self._state._replace(scenarios=tuple(scenarios)))
        self._notice(about_kept_scenarios(before, self.scenarios))

    def edit_plan(self, text: str, manual: Result) -> None:
        """Make this the manual plan and show it, in one undoable step."""
        self._push(text, self._state._replace(manual=caught_up(manual, self.project)))

    def add_result(self, result: Result, *, show: bool = True) -> None:
        """Keep a method's result in place of its last one. It may predate some edits."""
        replaces_shown = self.shown is not None and self.shown.method == result.method
        self._solved[result.method] = result = caught_up(result, self.project)
        self.results_changed.emit()
        spares_a_plan = not result.applicable and self.shown and self.shown.plan
        if (show or replaces_shown) and not spares_a_plan:
            self.show(result, reprice=True)

    def show(self, result: Result | None, *, reprice: bool = False) -> None:
        """Without `reprice`, a plan made under other assumptions is shown as it was made."""
        is_kept = any(scenario.result is result for scenario in self.scenarios)
        self.chosen = result if result is None or is_kept else caught_up(result, self.project)
        shown = self.chosen
        if shown and reprice:
            shown = repriced_if_valid(shown, self.project)
        if shown is not self.shown:
            self.shown = shown
            self.shown_changed.emit()

    def _notice(self, text: str) -> None:
        if text:
            self.noticed.emit(text)

    def _push(self, text: str, state: _State) -> None:
        if state != self._state:
            self.undo_stack.push(_Change(text, self, self._state, state))

    def _restore(self, state: _State, follow: Callable[[Result], Result]) -> None:
        old, results, shown = self._state, self.results, self.shown
        self._state = state
        if state.project is not old.project:
            self._carry_results(old, follow)
            # No listener may see a selected id that the project lacks.
            selection_shrank = self.selection.drop_missing(state.project)
            self.project_changed.emit()
            if selection_shrank:
                self.selection.changed.emit()
        if state.scenarios != old.scenarios:
            self.scenarios_changed.emit()
        if self.results != results:
            self.results_changed.emit()
        if self.shown is not shown:
            self.shown_changed.emit()
        if state.project is old.project and state.manual is not old.manual:
            solved = self._solved.get(DEFAULT_METHOD) or next(iter(self._solved.values()), None)
            self.show(state.manual or solved, reprice=True)

    def _carry_results(self, old: _State, follow: Callable[[Result], Result]) -> None:
        self._solved = {method: follow(result) for method, result in self._solved.items()}
        if self.chosen is None:
            return
        self.chosen = self._state.manual if self.chosen is old.manual else follow(self.chosen)
        self.shown = self.chosen and repriced_if_valid(self.chosen, self.project)


class _Change(QUndoCommand):
    """States are immutable and share their rows, so keeping both sides is cheap."""

    def __init__(
        self,
        text: str,
        document: Document,
        old: _State,
        new: _State,
        carry: CarryOver | None = None,
    ) -> None:
        super().__init__(text)
        self._document, self._old, self._new = document, old, new
        self._forward = carry or CarryOver(old.project, new.project)
        self._originals: dict[Result, Result] = {}
        """Undoing gives the very same results back, so that nothing seems unsaved."""

    def redo(self) -> None:
        def follow(result: Result) -> Result:
            followed = self._forward.followed(result)
            if followed is not result:
                self._originals[followed] = result
            return followed

        self._document._restore(self._new, follow)

    def undo(self) -> None:
        self._document.noticed.emit("")
        back = CarryOver(self._new.project, self._old.project)
        self._document._restore(
            self._old, lambda result: self._originals.get(result) or back.followed(result)
        )


class _NewResult(QUndoCommand):
    """Undoing it brings back the method's earlier result, and the one that was on the map."""

    def __init__(self, document: Document, result: Result) -> None:
        super().__init__()
        self._document, self._result = document, result
        self._earlier, self._chosen = document.results.get(result.method), document.chosen

    def redo(self) -> None:
        self._document.add_result(self._result)

    def undo(self) -> None:
        document = self._document
        del document._solved[self._result.method]
        if self._earlier:
            document._solved[self._result.method] = self._earlier
        document.results_changed.emit()
        document.show(self._chosen)
