"""The plan on the map: which it is, what it costs, and how good it is known to be."""

from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QMenu,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from accessnet_gui.core.costing.carry_over import why_invalid
from accessnet_gui.core.costing.comparison import Standing, standing
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.plan_wording import (
    is_weighted,
    spent,
    terminals_served,
)
from accessnet_gui.core.costing.result import OPTIMAL_GAP, Result, describe_weight_bound
from accessnet_gui.core.model.guidance import what_to_add
from accessnet_gui.core.presentation.palette import BAD, GOOD, WARNING
from accessnet_gui.core.presentation.phrases import counted, duration, length, weight
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, METHODS
from accessnet_gui.document.document import Document
from accessnet_gui.document.solving import Solving
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.text import heading, hint, plain_label, tooltip
from accessnet_gui.views.results.cost_bar import CostBreakdown
from accessnet_gui.views.results.plan_actions import add_plan_actions
from accessnet_gui.views.results.progress_chart import ProgressChart
from accessnet_gui.views.results.service_list import ServiceList
from accessnet_gui.views.results.wording import (
    KEEP_GOING_TIP,
    horizon,
    keyed,
    method_title,
    saving_sentence,
    shortened,
)

_LONGEST_REMARK = 320
_TRY_AGAIN = "Try another method, or allow more time."


class PlanPanel(QWidget):
    problems_requested = Signal()

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self._choices: list[Result] = []

        self.chooser = QComboBox(placeholderText="No plan yet")
        self.chooser.setAccessibleName("Plan on the map")
        self.chooser.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.chooser.activated.connect(self._choose)
        self.total = heading(scale=1.6)
        self.total.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.period = hint()
        self.spending = plain_label(wrap=True)
        self.verdict = _link_label()
        self.verdict.linkActivated.connect(self._follow_link)
        self.breakdown = CostBreakdown()
        self.facts = hint()
        self.saving = _link_label()
        self.saving.linkActivated.connect(self._price_standard_practice)
        self.remark = plain_label(wrap=True)
        self.keep_going = QPushButton(icon("solve"), "Keep going")
        self.keep_going.setToolTip(KEEP_GOING_TIP)
        self.keep_going.clicked.connect(solving.keep_going)
        self.services = ServiceList(document)
        self.chart = ProgressChart(document, solving)
        self._lay_out()

        for signal in (
            document.project_changed,
            document.results_changed,
            document.shown_changed,
            document.scenarios_changed,
            solving.started,
            solving.finished,
        ):
            signal.connect(self._refresh)
        self._refresh()
        solving.offer_changed.connect(self._offer_more)
        self._offer_more()

    def _lay_out(self) -> None:
        menu = QMenu(self)
        add_plan_actions(menu, self._document, self)
        self.actions_button = QToolButton()
        self.actions_button.setText("Actions")
        self.actions_button.setToolTip("Adopt this plan, or keep it as a scenario")
        self.actions_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.actions_button.setMenu(menu)
        top = QHBoxLayout()
        top.addWidget(heading("Plan"))
        top.addWidget(self.chooser, 1)
        top.addWidget(self.actions_button)
        headline = QHBoxLayout()
        headline.addWidget(self.total)
        self.period.setWordWrap(False)
        self.period.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        headline.addWidget(self.period, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 6)
        layout.setSpacing(3)
        for row in (top, headline):
            row.setSpacing(6)
            layout.addLayout(row)
        for part in (self.verdict, self.spending, self.breakdown, self.saving, self.facts):
            layout.addWidget(part)
        message = QHBoxLayout()
        message.setSpacing(6)
        message.addWidget(self.remark, 1)
        message.addWidget(self.keep_going)
        layout.addLayout(message)
        layout.addWidget(self.services)
        layout.addWidget(self.chart)

    def _offer_more(self) -> None:
        self.keep_going.setVisible(self._solving.can_keep_going)

    def _refresh(self) -> None:
        shown = self._document.shown
        if shown and not shown.project.terminals:
            shown = None  # A plan that connects nothing is no answer.
        plan = shown.plan if shown else None
        self._list_choices()
        if shown and plan:
            project = shown.project
            served = f"{weight(plan.weight)} served"
            self.total.setText(spent(plan) if project.budget is None else served)
            self.breakdown.show_cost(plan)
            in_use = f"{len(plan.equipment):,} of {counted(len(project.sites), 'site')} open"
            if project.budget is not None and is_weighted(project):
                in_use = f"{terminals_served(plan)} served\n{in_use}"
            took = f" · {duration(shown.seconds)}"
            took *= shown.method in METHODS and not shown.repriced
            roads = "" if plan.road_km is None else f"\n{length(plan.road_km)} of road used"
            self.facts.setText(in_use + took + roads)
        else:
            self.total.setText(shown.verdict.capitalize() if shown else "")
            self.facts.setText("" if shown else self._next_step())
        self._show_basis(plan)
        self.breakdown.setVisible(plan is not None)
        place = standing(shown, self._document.results.values()) if shown else Standing()
        self.verdict.setText(self._verdict(shown, place) if shown else "")
        self.saving.setText(self._saving(shown, place) if shown and plan else "")
        self._show_remark(self._remark(shown) if shown else "")
        headline = (self.total, self.period, self.verdict, self.spending)
        for label in (*headline, self.saving, self.facts, self.remark):
            label.setVisible(bool(label.text()))

    def _show_basis(self, plan: Plan | None) -> None:
        """What the headline counts. Under a budget that is weight, so money has its own line."""
        if plan and plan.project.budget is not None:
            whole = weight(float(plan.project.terminal_weight.sum()))
            unit = "by weight" if is_weighted(plan.project) else "terminals"
            self.period.setText(f"of {whole} {unit}")
            self.spending.setText(f"Spends {spent(plan)} {horizon(plan.project)}")
        else:
            self.period.setText(horizon(plan.project) if plan else "")
            self.spending.clear()

    def _next_step(self) -> str:
        project = self._document.project
        if self._solving.running:
            return "Looking for a first plan…"
        aim = "cheapest plan" if project.budget is None else "plan that serves the most"
        return what_to_add(project) or f"Press Solve to find the {aim}."

    def _remark(self, result: Result) -> str:
        broken = why_invalid(result, self._document.project)
        return broken or "\n".join(filter(None, (result.reason, result.note)))

    def _verdict(self, result: Result, place: Standing) -> str:
        again = "Solve again" if self._next_method(result) == result.method else "Solve by Auto"
        if self._is_hand_work(result):
            again = "Find its gap"
        action = "Solving…" if self._solving.running else f'<a href="solve">{again}</a>'
        if not self._document.is_current(result):
            return f"{keyed(WARNING, 'Out of date.', '▲')} {action}"
        if not result.applicable:
            return action
        if result.repriced and place.gap is None:
            return f"{keyed(WARNING, 'Re-priced, not proven.', '▲')} {action}"
        if result.status == "infeasible":
            return f'{keyed(BAD, "", "▲")}<a href="problems">See the Problems list</a>'
        if result.plan is None:
            return keyed(BAD, _TRY_AGAIN, "▲")
        words, most = place.verdict.capitalize(), place.weight_bound
        if place.gap is None or place.gap > OPTIMAL_GAP:
            return words
        return keyed(GOOD, words, "✔") + (
            "" if most is None else f": {describe_weight_bound(most)}"
        )

    def _saving(self, result: Result, place: Standing) -> str:
        document = self._document
        if result.method == "sp":
            return ""
        if sentence := saving_sentence(place, result.project.currency):
            return escape(sentence)
        usual = document.results.get("sp")
        if usual and usual.project == result.project and usual.plan is None:
            return (
                f"Standard practice {'finds no plan' if usual.applicable else 'is not applicable'}"
            )
        measure = "saving" if result.project.budget is None else "gain"
        offer = f"Find the {measure} over standard practice"
        available = document.is_current(result) and not self._solving.running
        return f'<a href="sp">{offer}</a>' if available else f"{measure.capitalize()} not yet known"

    def _show_remark(self, text: str) -> None:
        self.remark.setText(shortened(text, _LONGEST_REMARK))
        self.remark.setToolTip(tooltip(text))

    def _list_choices(self) -> None:
        document, shown = self._document, self._document.chosen
        self._choices = [result for result in document.results.values() if result.applicable]
        if shown and shown not in self._choices:
            self._choices.append(shown)
        titles = [self._title(result) for result in self._choices]
        # Filling it again would move the highlight under the mouse of a user who is choosing.
        if titles != [self.chooser.itemText(place) for place in range(self.chooser.count())]:
            self.chooser.clear()
            self.chooser.addItems(titles)
            self.chooser.view().setMinimumWidth(self.chooser.view().sizeHintForColumn(0) + 24)
        self.chooser.setCurrentIndex(self._choices.index(shown) if shown else -1)
        self.chooser.setEnabled(bool(titles))

    def _title(self, result: Result) -> str:
        document, title = self._document, method_title(result.method)
        repriced = result is document.chosen and result is not document.shown
        if result is document.results.get(result.method):
            caveat = ", re-priced" if repriced else ", out of date"
            return title if document.is_current(result) else title + caveat
        for scenario in document.scenarios:
            if scenario.result is result:
                return f"Scenario: {scenario.name}" + ", re-priced" * repriced
        if (latest := document.results.get(result.method)) and not latest.applicable:
            return f"{title}, earlier plan"
        streaming = self._solving.pending[:1] == (result.method,)
        return f"{title}, {'best so far' if streaming else 'what-if'}"

    def _choose(self, place: int) -> None:
        self._document.show(self._choices[place], reprice=True)

    def _follow_link(self, link: str) -> None:
        if link == "problems":
            self.problems_requested.emit()
        elif shown := self._document.shown:
            self._solving.solve(self._next_method(shown), show=not self._is_hand_work(shown))

    def _next_method(self, result: Result) -> str:
        """Its own, if that can plan the project as it is now."""
        method = METHODS.get(result.method)
        is_able = method and not method.why_not_applicable(self._document.project)
        return result.method if is_able else DEFAULT_METHOD

    def _is_hand_work(self, result: Result) -> bool:
        """A manual plan that still holds stays on the map while Auto proves a bound for it."""
        return result.method not in METHODS and self._document.is_current(result)

    def _price_standard_practice(self) -> None:
        self._solving.solve("sp", show=False)


def _link_label() -> QLabel:
    label = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
    label.setTextInteractionFlags(
        Qt.TextInteractionFlag.LinksAccessibleByMouse
        | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
    )
    return label
