"""Editing the shown plan: moving a link, changing its service, closing or opening a site."""

from collections.abc import Callable
from operator import methodcaller
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget
from shiboken6 import isValid

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.circuits import MAIN, ROLES
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.whatif.hand_edit import HandEdit, OverBudgetError, PlanEditor, move_title
from accessnet_gui.core.whatif.why import nearest_sites, other_services
from accessnet_gui.document.document import Document
from accessnet_gui.document.tasks import Task
from accessnet_gui.views.common.messages import tell
from accessnet_gui.views.common.text import menu_text, tooltip
from accessnet_gui.views.whatif.edit_words import describe_edit, edit_price, edit_summary

T = TypeVar("T")
Make = Callable[[PlanEditor], HandEdit]

NO_PLAN = "There is no up-to-date plan to edit. Solve first."
_WORKING = "working out the cost…"
_PATIENCE_MS = 40
_SITES_OFFERED = 8


def current_result(document: Document) -> Result | None:
    """The shown result, if it has a plan for the project as it is."""
    return document.shown if document.current_plan else None


class HandEditing(QObject):
    """The map's link dropper, and the same edits as menu items.

    All pricing is done in tasks: with a large catalogue, dimensioning one site can take seconds.
    """

    preview_changed = Signal()
    """The last `preview` was too slow to wait for. Ask again: the answer is now ready."""
    notice_changed = Signal(str)
    """Says that an edit is taking a while to make; empty once it is over."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._window = document, parent
        self._previewed: tuple[object, ...] = ()
        self._preview: list[str] = []
        document.opened.connect(self._clear_notice)

    def preview(self, terminal_id: str, site_id: str, role: int = MAIN) -> str:
        """What moving a link would cost, or the rule that forbids it."""
        result = current_result(self._document)
        if result is None:
            return NO_PLAN
        if self._previewed != (question := (result.plan, terminal_id, site_id, role)):
            title = move_title(result.project, terminal_id, site_id, role)
            answers = self._preview = [f"{title}: {_WORKING}"]
            self._previewed = question

            def work(editor: PlanEditor) -> None:
                try:
                    edit = editor.move(terminal_id, site_id, role)
                    answers.append(f"{title}: {edit_price(edit)}\n{describe_edit(edit)}")
                except InputError as refusal:
                    answers.append(str(refusal))

            task = self._start(result, work, lambda _: self.preview_changed.emit())
            task.wait(_PATIENCE_MS)
        return self._preview[-1].rstrip()

    def drop(self, terminal_id: str, site_id: str, role: int = MAIN) -> None:
        """Move a link, as one undoable step. Dropping it where it was does nothing."""
        if plan := self._document.current_plan:
            links, site = plan.links, plan.project.site_index[site_id]
            rows = links.of_terminal(plan.project.terminal_index[terminal_id])
            if any((links.role[row], links.site[row]) == (role, site) for row in rows):
                return
        self._commit(methodcaller("move", terminal_id, site_id, role))

    def add_site_actions(self, menu: QMenu, site_id: str) -> None:
        """Offer to close or open the site."""
        if plan := self._document.current_plan:
            verb = "close" if site_id in plan.equipment else "open"
            menu.addSeparator()
            self._offer(menu, f"{verb.capitalize()} in this plan", methodcaller(verb, site_id))

    def add_terminal_actions(self, menu: QMenu, terminal_id: str) -> None:
        """Offer to change each of the terminal's links and, under a budget, whether it has any."""
        plan = self._document.current_plan
        if plan is None:
            return
        rows = plan.links.of_terminal(plan.project.terminal_index[terminal_id])
        for row in rows:
            title = f"{ROLES[plan.links.role[row]].capitalize()} link"
            own = menu.addMenu(title) if len(rows) > 1 else menu
            self._add_link_actions(own, plan, terminal_id, row)
        if not rows:
            self._offer(menu, "Serve in this plan", methodcaller("serve", terminal_id))
        elif plan.project.budget is not None:
            menu.addSeparator()
            self._offer(menu, "Leave unserved", methodcaller("leave_unserved", terminal_id))

    def _add_link_actions(self, menu: QMenu, plan: Plan, terminal_id: str, row: int) -> None:
        project, links, role = plan.project, plan.links, int(plan.links.role[row])
        services = project.services[project.circuits.link[links.circuit[row]]]
        if not all(project.links[link].siteless for link in services):
            for site, _ in nearest_sites(project, terminal_id, _SITES_OFFERED + 1):
                if project.site_index[site.id] != links.site[row]:
                    move = methodcaller("move", terminal_id, site.id, role)
                    self._offer(menu, f"Connect to {site.label}", move)
        if others := other_services(plan, row):
            menu.addSeparator()
        for link_id in others:
            change = methodcaller("change_service", terminal_id, link_id, role)
            self._offer(menu, f"Change to {link_id}", change)
        if menu.isEmpty():
            menu.addAction("No other site or service").setEnabled(False)

    def _offer(self, menu: QMenu, title: str, make: Make) -> None:
        """The price joins the item as soon as it is known."""
        result = current_result(self._document)
        assert result is not None
        menu.setToolTipsVisible(True)
        action = menu.addAction(menu_text(f"{title}: {_WORKING}"))
        action.triggered.connect(lambda: self._commit(make))

        def relabel(price: str, details: str) -> None:
            if isValid(action):  # The menu may have closed by now.
                action.setText(menu_text(f"{title}: {price}"))
                action.setToolTip(tooltip(details))

        def refuse(refusal: InputError) -> None:
            if isinstance(refusal, OverBudgetError):
                relabel(f"{edit_price(refusal.edit)}, over the budget…", str(refusal))
            else:
                relabel("not allowed…", str(refusal))

        self._start(
            result, make, lambda edit: relabel(edit_summary(edit), describe_edit(edit)), refuse
        )

    def _commit(self, make: Make) -> None:
        result = current_result(self._document)
        if result is None:
            self._refuse(NO_PLAN)
            return

        def work(editor: PlanEditor) -> tuple[HandEdit, Result]:
            edit = make(editor)
            return edit, edit.apply()

        def land(made: tuple[HandEdit, Result]) -> None:
            edit, edited = made
            if self._document.is_current(result):
                self._document.edit_plan(edit.title, edited)
                self._document.noticed.emit(f"{edit.title}: {edit_summary(edit)}")

        task = self._start(result, work, land, self._refuse, self._clear_notice)
        if not task.wait(_PATIENCE_MS):
            self.notice_changed.emit("Changing the plan…")

    def _clear_notice(self) -> None:
        self.notice_changed.emit("")

    def _refuse(self, reason: object) -> None:
        tell(self._window, "The plan was not changed", str(reason))

    def _start(
        self,
        result: Result,
        work: Callable[[PlanEditor], T],
        on_done: Callable[[T], None],
        on_refusal: Callable[[InputError], None] | None = None,
        on_end: Callable[[], None] | None = None,
    ) -> Task:
        return self._document.tasks.start(
            lambda task: work(PlanEditor(result, task.stop)),
            on_done,
            on_refusal=on_refusal,
            on_end=on_end,
        )
