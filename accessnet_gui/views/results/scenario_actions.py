"""Keeping, renaming and going back to scenarios, each in one undoable step."""

from collections.abc import Callable, Container
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QUndoCommand
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.edits import free_ids
from accessnet_gui.core.solvers.methods import MANUAL
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.messages import ask
from accessnet_gui.views.common.text import hint, plain_label

_LONGEST_NAME = 80


def can_keep(document: Document) -> bool:
    return document.shown is not None and document.shown.plan is not None


def keep_scenario(document: Document, parent: QWidget) -> None:
    """Ask for a name, and keep the plan that is on the map now under it."""
    result = document.shown
    if result is None:
        return
    prompt = "Keep this plan and the assumptions behind it under the name:"
    if not document.is_current(result):
        prompt = "This plan is out of date. Keep it, with the assumptions it was made for, as:"
    keep = partial(_keep, document, result)
    NameDialog(
        parent, "Keep as a scenario", prompt, _free_name(document), _names(document), keep
    ).open()


def rename_scenario(document: Document, scenario: Scenario, parent: QWidget) -> None:
    def rename(name: str) -> None:
        renamed = (replace(s, name=name) if s is scenario else s for s in document.scenarios)
        document.edit_scenarios("Rename a scenario", renamed)

    taken = _names(document) - {scenario.name}
    NameDialog(parent, "Rename the scenario", "New name:", scenario.name, taken, rename).open()


def delete_scenario(document: Document, scenario: Scenario) -> None:
    others = (other for other in document.scenarios if other is not scenario)
    document.edit_scenarios("Delete a scenario", others)


def go_back(document: Document, scenario: Scenario, parent: QWidget) -> None:
    """Restore a scenario's assumptions and plan, offering first to keep those that it replaces."""
    result = document.shown
    kept = any(document.is_current(other.result) for other in document.scenarios)
    if kept or result is None or document.current_plan is None:
        _restore(document, scenario)
        return
    name = _free_name(document)
    text = (
        f'Going back to "{scenario.name}" replaces the project\'s present assumptions. '
        f'Keep them and their plan as "{name}", so that you can return to either?'
    )
    choices = {
        "Keep and go back": partial(_restore, document, scenario, Scenario(name, result)),
        "Just go back": partial(_restore, document, scenario),
    }
    ask(parent, "Go back to a scenario", text, choices)


def _names(document: Document) -> set[str]:
    return {scenario.name for scenario in document.scenarios}


def _free_name(document: Document) -> str:
    return next(free_ids("Scenario ", _names(document), len(document.scenarios) + 1))


def _keep(document: Document, result: Result, name: str) -> None:
    document.edit_scenarios("Keep a scenario", (*document.scenarios, Scenario(name, result)))


def _restore(document: Document, scenario: Scenario, also_keep: Scenario | None = None) -> None:
    result = scenario.result
    if document.is_current(result) and result is document.results.get(result.method):
        document.show(result)
        return
    text = "Go back to a scenario"
    document.undo_stack.beginMacro(text)
    # Made first, it remembers the plan on the map before the other steps change it.
    bring_back = _BringBack(document, result)
    if also_keep:
        _keep(document, also_keep.result, also_keep.name)
    document.edit(text, result.project)
    document.undo_stack.push(bring_back)
    if result.method == MANUAL.key:
        document.edit_plan(text, result)
    document.undo_stack.endMacro()


class _BringBack(QUndoCommand):
    """Puts a kept result on the map, in the place of its method's latest; undoing reverses that.

    The manual plan is only shown, as the document's own history holds it.
    """

    def __init__(self, document: Document, result: Result) -> None:
        super().__init__()
        self._document, self._result = document, result
        self._displaced, self._shown = document.results.get(result.method), document.chosen
        self._repriced = document.shown is not document.chosen

    def redo(self) -> None:
        self._put(self._result, self._result)

    def undo(self) -> None:
        self._put(self._displaced, self._shown)

    def _put(self, result: Result | None, shown: Result | None) -> None:
        if result is not None and result.method != MANUAL.key:
            self._document.add_result(result, show=False)
        self._document.show(shown, reprice=self._repriced)


class NameDialog(QDialog):
    """Asks for a name that is neither blank nor taken."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        prompt: str,
        name: str,
        taken: Container[str],
        on_named: Callable[[str], None],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(420)
        self._taken, self._on_named = taken, on_named
        self.field = QLineEdit(name, maxLength=_LONGEST_NAME)
        self.field.setAccessibleName("Scenario name")
        self.field.selectAll()
        self.field.textChanged.connect(self._check)
        self.fault = hint()
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._ok = buttons.button(standard.Ok)
        layout = QVBoxLayout(self)
        for widget in (plain_label(prompt, wrap=True), self.field, self.fault, buttons):
            layout.addWidget(widget)

    def accept(self) -> None:
        self._on_named(self.field.text().strip())
        super().accept()

    def _check(self) -> None:
        name = self.field.text().strip()
        self.fault.setText("Another scenario has this name." if name in self._taken else "")
        self._ok.setEnabled(bool(name) and name not in self._taken)
