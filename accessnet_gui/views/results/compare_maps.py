"""The chosen plans' maps, side by side, panning and zooming together."""

import math
from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.plan_wording import in_brief
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import weight
from accessnet_gui.views.common.text import heading, hint, tooltip
from accessnet_gui.views.map.plan_map import PlanMap
from accessnet_gui.views.results.compare_entries import Entry

MOST_MAPS = 8


class MapCard(QWidget):
    """One plan's map under its name and total."""

    opening = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.entry: Entry | None = None
        self._titles: tuple[str, ...] = ("",)
        """From the fullest to the shortest."""
        self.title = heading()
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.open_button = QToolButton()
        self.open_button.setText("Enlarge")
        self.open_button.setToolTip("Show this plan on the main map")
        self.open_button.clicked.connect(self._announce_opening)
        self.map = PlanMap()
        self.map.setMinimumSize(60, 60)
        self.map.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        top = QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self.open_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.map, 1)

    def show_entry(self, entry: Entry, plan: Plan, coloured_like: Project | None) -> None:
        self.entry = entry
        total = in_brief(plan)
        name = entry.short_title + entry.caveat
        figure = total if plan.project.budget is None else f"{weight(plan.weight)} served"
        self._titles = (f"{name} · {total}", f"{name} · {figure}", name, entry.short_title)
        self._fit_title()
        self.title.setToolTip(tooltip(f"{entry.title}{entry.caveat}\n{total}"))
        self.map.setAccessibleName(f"Map of {entry.title}")
        self.map.show_project(plan.project, plan, coloured_like)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_title()

    def _fit_title(self) -> None:
        metrics, room = self.title.fontMetrics(), self.title.width()
        fitting = (title for title in self._titles if metrics.horizontalAdvance(title) <= room)
        cut = metrics.elidedText(self._titles[-1], Qt.TextElideMode.ElideRight, room)
        self.title.setText(next(fitting, cut))

    def _announce_opening(self) -> None:
        self.opening.emit(self.entry)


class CompareMaps(QWidget):
    opening = Signal(object)
    """The `Entry` whose plan should go on the main map."""

    def __init__(self) -> None:
        super().__init__()
        self.cards: list[MapCard] = []
        """Those in sight."""
        self._made: list[MapCard] = []
        self._marks: tuple[Collection[str], Collection[str]] = ((), ())
        self._arranged = (0, 0)
        self._model: Project | None = None
        self._empty = hint("Tick plans in the table to see their maps side by side.", centred=True)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(6)
        self._grid.addWidget(self._empty, 0, 0)

    def show_entries(self, entries: Sequence[Entry]) -> None:
        """Those that have a plan, up to `MOST_MAPS`."""
        planned = [(entry, entry.plan) for entry in entries if entry.plan][:MOST_MAPS]
        for _, plan in planned[len(self._made) :]:
            self._made.append(self._new_card(plan))
        self.cards = self._made[: len(planned)]
        for card, (entry, plan) in zip(self.cards, planned, strict=True):
            card.show_entry(entry, plan, self._model or planned[0][1].project)
        self._arrange()

    def colour_like(self, project: Project) -> None:
        """Give each site the colour that it has on the main map, in plans of other sites too."""
        self._model = project
        self.show_entries([card.entry for card in self.cards if card.entry])

    def mark(self, terminals: Collection[str], sites: Collection[str]) -> None:
        self._marks = terminals, sites
        for card in self._made:
            card.map.highlight(terminals, sites)

    def bring_marks_into_view(self) -> None:
        for card in self.cards:
            if (marked := card.map.marks.nodes).size:
                card.map.bring_into_view(Box.around(card.map.scene.points(marked)))
                return

    def fit(self) -> None:
        for card in self._made:
            card.map.fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _new_card(self, plan: Plan) -> MapCard:
        card = MapCard()
        card.opening.connect(self.opening)
        card.map.highlight(*self._marks)
        # A map fits its first project into view, which must not move the others.
        card.map.show_project(plan.project, plan)
        if self._made:
            card.map.link_view(self._made[0].map)
        return card

    def _arrange(self) -> None:
        count = len(self.cards)

        def shorter_side(columns: int) -> float:
            return min(self.width() / columns, self.height() / math.ceil(count / columns))

        columns = max(range(min(count, 2), count + 1), key=shorter_side) if count else 1
        if (count, columns) == self._arranged:
            return
        self._arranged = count, columns
        self._empty.setVisible(not count)
        for place, card in enumerate(self._made):
            self._grid.removeWidget(card)
            if place < count:
                self._grid.addWidget(card, *divmod(place, columns))
            card.setVisible(place < count)
        for place in range(MOST_MAPS):
            self._grid.setColumnStretch(place, int(place < columns))
            self._grid.setRowStretch(place, int(place * columns < count))
