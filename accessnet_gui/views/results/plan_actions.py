"""What can be done with the plan on the map: adopt it, or keep it as a scenario."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu, QWidget

from accessnet_gui.core.costing.adoption import adopt, budget_after_adopting, cost_once_adopted
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.presentation.phrases import counted, money
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.messages import ask
from accessnet_gui.views.results.scenario_actions import can_keep, keep_scenario


def add_plan_actions(menu: QMenu, document: Document, parent: QWidget) -> None:
    """The actions stay enabled or disabled as the plan changes; `parent` owns their dialogs."""
    _PlanActions(menu, document, parent)


class _PlanActions(QObject):
    def __init__(self, menu: QMenu, document: Document, window: QWidget) -> None:
        super().__init__(menu)
        self._document, self._window = document, window
        self._adopt = menu.addAction("&Adopt this plan…")
        self._adopt.setStatusTip("Make this plan the existing network that later plans extend")
        self._adopt.triggered.connect(self._offer_adoption)
        self._keep = menu.addAction("&Keep as a scenario…")
        self._keep.setStatusTip("Keep this plan and its assumptions under a name")
        self._keep.triggered.connect(self._keep_scenario)
        document.shown_changed.connect(self._enable)
        document.project_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        self._adopt.setEnabled(self._document.current_plan is not None)
        self._keep.setEnabled(can_keep(self._document))

    def _keep_scenario(self) -> None:
        keep_scenario(self._document, self._window)

    def _offer_adoption(self) -> None:
        plan = self._document.current_plan
        if plan is None:
            return
        choices = {
            "Adopt": partial(self._adopt_plan, plan, pin_terminals=False),
            "Adopt and pin terminals": partial(self._adopt_plan, plan, pin_terminals=True),
        }
        ask(self._window, "Adopt this plan", _consequences(plan), choices)

    def _adopt_plan(self, plan: Plan, *, pin_terminals: bool) -> None:
        self._document.edit("Adopt the plan", adopt(plan, pin_terminals=pin_terminals))


def _consequences(plan: Plan) -> str:
    project = plan.project
    parts = [
        "Make this plan the existing network?",
        f"Its {counted(len(plan.equipment), 'open site')} will be required, with the routers "
        "and cards installed. Opening costs there become zero, as they have been paid; "
        "yearly costs stay. The next plan then shows only what must be bought.",
    ]
    if plan.uplinks:
        parts.append(
            "Uplinks are leased, like links, so the next plan still pays for them, and may "
            "choose others."
        )
    if (budget := budget_after_adopting(plan)) is not None:
        parts.append(
            f"The {counted(int(plan.served.sum()), 'terminal')} that it serves will be essential, "
            f"so that no later plan drops any. The budget falls by what has been paid, to "
            f"{money(budget, project.currency)}, of which this network's leases and upkeep take "
            f"{money(cost_once_adopted(plan), project.currency)}. Add the next phase's money to "
            "it under Rules ▸ Budget and cap on sites."
        )
    if project.max_open_sites is not None:
        cap = counted(project.max_open_sites, "open site")
        parts.append(f"The cap of {cap} stays, and the adopted sites count toward it.")
    if len(plan.assignment) == len(plan.links) == len(project.terminals):
        pinning = "Pinning also keeps every terminal at its present site."
    else:
        pinning = (
            "Pinning also keeps each main link that has a site there. Backups, links with no "
            "site and unserved terminals stay free."
        )
    return "\n\n".join((*parts, f"{pinning} Undo takes it all back."))
