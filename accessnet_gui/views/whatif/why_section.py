"""The inspector's answer to "why?", for the one selected site or terminal."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QGridLayout, QMenu, QPushButton, QScrollArea, QVBoxLayout, QWidget

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.whatif.why import (
    SiteReason,
    TerminalReason,
    other_services,
    skipped_sites,
    why_site,
    why_terminal,
)
from accessnet_gui.document.document import Document
from accessnet_gui.document.tasks import Task
from accessnet_gui.views.common.text import heading, hint, plain_label
from accessnet_gui.views.results.deferred_view import DeferredView
from accessnet_gui.views.whatif.hand_editing import HandEditing, current_result
from accessnet_gui.views.whatif.why_words import NONE_NEARER, Answer, site_answer, terminal_answer

_LAYOUT_PAUSE_MS = 50


class WhySection(DeferredView):
    """Takes no room unless there is something to explain."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._editing = HandEditing(document, self)
        self._subject: tuple[object, ...] = ()
        self._task: Task | None = None
        self._use: Callable[[], None] | None = None
        self._moved: tuple[str, ...] = ()

        self.question = heading()
        self.answer = plain_label(wrap=True)
        self.sureness = hint()
        self.ask_button = _button("", "Solve again with the opposite decision", self._ask_or_stop)
        self.use_button = _button("", "Show it as the Manual plan; Undo returns", self._use_plan)
        self.moved_button = _button(
            "Show moved", "Select the terminals whose links would change", self._select_moved
        )
        self.edit_button = QPushButton("Edit by hand")
        self.edit_menu = QMenu(self.edit_button)
        self.edit_menu.aboutToShow.connect(self._offer_edits)
        self.edit_button.setMenu(self.edit_menu)
        self._lay_out()
        for signal in (
            document.selection.changed,
            document.project_changed,
            document.shown_changed,
        ):
            signal.connect(self._follow)

    def _lay_out(self) -> None:
        self._body = QWidget()
        grid = QGridLayout(self._body)
        grid.setContentsMargins(0, 6, 0, 0)
        grid.setSpacing(4)
        grid.addWidget(self.question, 0, 0, 1, 2)
        grid.addWidget(self.answer, 1, 0, 1, 2)
        grid.addWidget(self.sureness, 2, 0, 1, 2)
        grid.addWidget(self.ask_button, 3, 0, 1, 2)
        grid.addWidget(self.use_button, 4, 0)
        grid.addWidget(self.moved_button, 4, 1)
        grid.addWidget(self.edit_button, 5, 0, 1, 2)
        outer = QVBoxLayout(self)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.addWidget(self._body)
        self._body.hide()

    def _follow(self) -> None:
        """An answer is dropped at once when it no longer fits; the next question can wait."""
        selection = self._document.selection
        subject = (self._document.current_plan, selection.sites, selection.terminals)
        if subject != self._subject:
            self._subject = subject
            if self._task:
                self._task.cancel()
            self._end()
            self.refresh_soon()

    def refresh(self) -> None:
        selection, result = self._document.selection, current_result(self._document)
        single = len(selection.sites) + len(selection.terminals) == 1
        self._body.setVisible(result is not None and single)
        if result and result.plan and single:
            if selection.sites:
                self._offer_question(result.plan, min(selection.sites))
            else:
                self._explain_terminal(result, result.plan, min(selection.terminals))

    def _offer_question(self, plan: Plan, site_id: str) -> None:
        is_open = site_id in plan.equipment
        self._show(Answer(""))
        self.question.setText("Why this site?" if is_open else "Why not this site?")
        self.ask_button.setText(f"Find the best plan {'without' if is_open else 'with'} it")
        self.ask_button.show()

    def _explain_terminal(self, result: Result, plan: Plan, terminal_id: str) -> None:
        rows = plan.links.of_terminal(plan.project.terminal_index[terminal_id])
        if not rows:
            question = "Why is it unserved?"
        elif len(rows) > 1:
            question = "Why these links?"
        elif other_services(plan, rows[0]) or plan.links.site[rows[0]] == NO_SITE:
            question = "Why this link?"
        elif skipped_sites(plan, rows[0]):
            question = "Why not the nearest site?"
        else:
            self.question.setText("Why its site?")
            self._show(Answer(NONE_NEARER))
            return
        self.question.setText(question)
        self._start(lambda task: why_terminal(result, terminal_id, task.stop))

    def _ask_or_stop(self) -> None:
        result = current_result(self._document)
        if self._task:
            self._task.stop.set()
        elif result:
            site_id, settings = min(self._document.selection.sites), self._document.settings
            self._start(lambda task: why_site(result, site_id, settings, task.stop))
            self.ask_button.setText("Stop with the best so far")
            self.ask_button.show()
            self.ask_button.setFocus()

    def _start(self, work: Callable[[Task], SiteReason | TerminalReason]) -> None:
        self._show(Answer("", "Working it out…"))
        self._task = self._document.tasks.start(work, self._explain, on_end=self._end)

    def _end(self) -> None:
        self._task = self._use = None
        self._show(Answer(""))

    def _explain(self, reason: SiteReason | TerminalReason) -> None:
        if isinstance(reason, SiteReason):
            self._explain_site(reason)
            return
        self._show(terminal_answer(reason))
        # Among several edits, a lone button would not say which it makes: the menu has them all.
        priced = [attempt for attempt in reason.attempts if attempt.edit]
        if len(priced) == 1 and (edit := priced[0].edit) and not priced[0].excess:
            text = "Serve it" if reason.serving else "Connect it there"
            if any(priced[0] in link.services.values() for link in reason.links):
                text = "Change the service"
            self._offer_plan(text, edit.title, edit.apply)

    def _explain_site(self, reason: SiteReason) -> None:
        self._show(site_answer(reason))
        QTimer.singleShot(_LAYOUT_PAUSE_MS, self, self._scroll_into_sight)
        if not reason.exact and reason.alternative.status != "infeasible":
            self.ask_button.setText("Search again")
            self.ask_button.show()
        if reason.difference and (changed := reason.difference.terminals):
            self._moved = changed
            self.moved_button.show()
        if manual := reason.as_manual:
            verb = "without" if reason.is_open else "with"
            self._offer_plan("Use that plan", f"Plan {verb} {reason.site.label}", lambda: manual)

    def _scroll_into_sight(self) -> None:
        ancestor = self.parentWidget()
        while ancestor is not None and not isinstance(ancestor, QScrollArea):
            ancestor = ancestor.parentWidget()
        if ancestor is not None:
            ancestor.ensureWidgetVisible(self, 0, 0)

    def _show(self, answer: Answer) -> None:
        for label, text in zip((self.answer, self.sureness), answer, strict=True):
            label.setText(text)
            label.setVisible(bool(text))
        for button in (self.ask_button, self.use_button, self.moved_button):
            button.hide()

    def _offer_plan(self, button_text: str, undo_text: str, manual: Callable[[], Result]) -> None:
        self._use = lambda: self._document.edit_plan(undo_text, manual())
        self.use_button.setText(button_text)
        self.use_button.show()

    def _use_plan(self) -> None:
        if self._use:
            self._use()

    def _select_moved(self) -> None:
        self._document.selection.select(terminals=self._moved, reveal=True)

    def _offer_edits(self) -> None:
        self.edit_menu.clear()
        selection = self._document.selection
        if selection.sites:
            self._editing.add_site_actions(self.edit_menu, min(selection.sites))
        elif selection.terminals:
            self._editing.add_terminal_actions(self.edit_menu, min(selection.terminals))


def _button(text: str, tip: str, on_click: Callable[[], None]) -> QPushButton:
    button = QPushButton(text)
    button.setToolTip(tip)
    button.clicked.connect(on_click)
    return button
