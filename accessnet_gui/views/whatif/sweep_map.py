"""How often a sweep opens each site, what budget serves each terminal, or one point's plan."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout

from accessnet_gui.core.basemap.symbology import NEUTRAL
from accessnet_gui.core.model.edits import free_ids
from accessnet_gui.core.presentation.phrases import counted, money, weight
from accessnet_gui.core.presentation.terminal_classes import TerminalClasses
from accessnet_gui.core.whatif.coverage import Coverage, budget_classes, coverages
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.core.whatif.sweep import SweepPoint, site_shares
from accessnet_gui.core.whatif.sweep_variables import describe_values
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.text import heading, plain_label
from accessnet_gui.views.map.plan_map import PlanMap
from accessnet_gui.views.results.deferred_view import DeferredView
from accessnet_gui.views.results.wording import keyed, saving_sentence
from accessnet_gui.views.whatif.sweep_run import SweepRun
from accessnet_gui.views.whatif.sweep_tables import verdict


class SweepMap(DeferredView):
    def __init__(self, document: Document, run: SweepRun) -> None:
        super().__init__()
        self._document, self._run = document, run
        self._fitted: object = None
        self.map = PlanMap()
        self.title = heading()
        self.title.setWordWrap(True)
        self.caption = plain_label(wrap=True)
        self.legend = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.back_button = QPushButton("Back to all plans")
        self.back_button.setToolTip("Show what the plans have in common")
        self.back_button.clicked.connect(lambda: run.choose(None))
        self.keep_button = QPushButton()
        self.keep_button.setToolTip("To compare it with other plans, or to take on its values")
        self.keep_button.clicked.connect(self._keep)
        buttons = QHBoxLayout()
        buttons.addWidget(self.back_button)
        buttons.addWidget(self.keep_button)
        buttons.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.title)
        layout.addWidget(self.caption)
        layout.addWidget(self.legend)
        layout.addWidget(self.map, stretch=1)
        layout.addLayout(buttons)
        for signal in (run.points_changed, run.choice_changed, document.scenarios_changed):
            signal.connect(self.refresh_soon)

    def refresh(self) -> None:
        run = self._run
        project, point = run.project, run.chosen
        if project is None:
            return
        # Every point has the same sites and terminals, so the view stays where the user put it.
        self.map.show_project(
            point.result.project if point else project, point.plan if point else None
        )
        if self._fitted is not project:
            self._fitted = project
            self.map.fit()
        found = [] if point else coverages(run.series(run.held))
        self._show_classes(budget_classes(found[0], project.currency) if found else None)
        if point:
            self.map.show_site_shares({})
            self._describe(point)
        elif found:
            self.map.show_site_shares({})
            self._describe_coverage(found[0])
        else:
            self._show_shares(run.points)
        self.back_button.setVisible(point is not None)
        self.keep_button.setVisible(point is not None and point.plan is not None)

    def _show_shares(self, points: Iterable[SweepPoint]) -> None:
        shares = site_shares(points)
        self.map.show_site_shares(shares)
        always = sum(share == 1 for share in shares.values())
        self.title.setText("How often each site is opened")
        self.caption.setText(
            f"{counted(always, 'site')} open in every plan, {len(shares) - always:,} in some. "
            "A fuller disc is opened more often. Click a chart to see one plan."
            if shares
            else "No plan opens a site so far."
        )

    def _show_classes(self, classes: TerminalClasses | None) -> None:
        """The legend goes above the map, which is too narrow to share."""
        self.map.show_terminal_classes(classes)
        self.legend.setVisible(classes is not None)
        if classes:
            keys = list(zip(classes.colours, classes.captions, strict=True))
            if len(keys) in classes.of_terminal:
                keys.append((NEUTRAL, classes.rest))
            colour = self.map.colours.category
            self.legend.setText(" &nbsp; ".join(keyed(colour(c), t, "●") for c, t in keys))

    def _describe_coverage(self, coverage: Coverage) -> None:
        never = int(np.isnan(coverage.least).sum())
        sentences = [f"{describe_values(coverage.held)}."] if coverage.held else []
        sentences += (
            [f"None of these budgets serves {counted(never, 'terminal')}."] if never else []
        )
        self.title.setText("The least budget that serves each terminal")
        self.caption.setText(" ".join([*sentences, "Click a chart to see one plan."]))

    def _describe(self, point: SweepPoint) -> None:
        sentences = [verdict(point)]
        if plan := point.plan:
            total = money(plan.cost.total, plan.project.currency)
            sentences.insert(0, f"{total} with {counted(len(plan.equipment), 'open site')}.")
            if self._run.by_weight:
                served = f"{plan.served.sum():,} of {counted(len(plan.served), 'terminal')}"
                sentences.insert(0, f"Serves {served}, a weight of {weight(plan.weight)}.")
            if saving := saving_sentence(point.standing, plan.project.currency):
                sentences.append(f"{saving}.")
        self.title.setText(describe_values(point.values))
        self.caption.setText(" ".join(sentences))
        kept = any(scenario.result is point.result for scenario in self._document.scenarios)
        self.keep_button.setText("Kept as a scenario" if kept else "Keep as a scenario")
        self.keep_button.setEnabled(not kept)

    def _keep(self) -> None:
        point, scenarios = self._run.chosen, self._document.scenarios
        if point is None:
            return
        name, taken = describe_values(point.values), {scenario.name for scenario in scenarios}
        if name in taken:
            name = next(free_ids(f"{name}, no. ", taken, 2))
        self._document.edit_scenarios("Keep a scenario", (*scenarios, Scenario(name, point.result)))
