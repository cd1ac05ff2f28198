"""The Compare view: a table of plans, their maps, and what differs between two."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QSizePolicy, QSplitter, QVBoxLayout

from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, origin_of
from accessnet_gui.core.whatif.comparison_table import comparison_notes
from accessnet_gui.document.document import Document
from accessnet_gui.document.solving import Solving
from accessnet_gui.views.common.text import hint, plain_label, tooltip
from accessnet_gui.views.results.compare_columns import FOOTNOTE
from accessnet_gui.views.results.compare_controls import CompareControls
from accessnet_gui.views.results.compare_entries import (
    Entry,
    Key,
    best_of,
    list_entries,
    telling_pair,
)
from accessnet_gui.views.results.compare_maps import CompareMaps
from accessnet_gui.views.results.compare_table import CompareTable
from accessnet_gui.views.results.deferred_view import DeferredView
from accessnet_gui.views.results.difference_text import NamedPlan
from accessnet_gui.views.results.difference_view import DifferenceView
from accessnet_gui.views.results.wording import basis, shortened

_PROGRESS_PAUSE_MS = 500
_LONGEST_REMARK = 160
_EMPTY = (
    "No plans to compare yet.\n\nPress Compare all to solve the project by every method, "
    "and see their costs and maps side by side."
)


class ComparePanel(DeferredView):
    map_requested = Signal()
    """The user has put a plan on the main map, and wants to see it."""
    settings_requested = Signal()

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self._entries: list[Entry] = []
        self._chosen: list[Key] | None = None
        """In the order of choosing; None until the user has chosen."""
        self._progress_pause = QTimer(self, singleShot=True, interval=_PROGRESS_PAUSE_MS)
        self._progress_pause.timeout.connect(self.refresh_soon)

        self.controls = CompareControls(document, solving)
        self.controls.settings_requested.connect(self.settings_requested)
        self.table = CompareTable()
        self.table.selection_changed.connect(self._follow_ticks)
        self.table.row_activated.connect(self._open)
        self.remarks = plain_label(wrap=True)
        self.empty = hint(_EMPTY, centred=True)
        self.maps = CompareMaps()
        self.maps.opening.connect(self._open)
        self.differences = DifferenceView(document.tasks)
        self.differences.pointed_out.connect(self.maps.mark)
        self.differences.picked.connect(self.maps.bring_marks_into_view)
        self.differences.swap_requested.connect(self._swap)
        self._lay_out()

        document.opened.connect(self._start_afresh)
        solving.progressed.connect(self._follow_progress)
        for signal in (
            document.project_changed,
            document.results_changed,
            document.scenarios_changed,
            solving.started,
            solving.finished,
        ):
            signal.connect(self.refresh_soon)

    def compare_scenario(self, name: str) -> None:
        """Set a scenario beside the project as it is now, solving that first if need be."""
        entries = list_entries(self._document, self._solving)
        kept = next(entry for entry in entries if entry.key == Key("scenario", name))
        others = [entry for entry in entries if entry.result is not kept.result]
        present = [entry for entry in others if entry.state == "current"]
        on_map = [entry for entry in present if entry.result is self._document.shown]
        rival = best_of(on_map) or best_of(present)
        if kept.result and self._document.is_current(kept.result):
            rival = best_of([entry for entry in others if entry.state == "kept"][-1:]) or rival
        elif rival is None and DEFAULT_METHOD not in self._solving.pending:
            self._solving.solve(DEFAULT_METHOD)
        self._chosen = [kept.key, rival.key if rival else Key("method", DEFAULT_METHOD)]
        self.refresh_soon()

    def refresh(self) -> None:
        entries = list_entries(self._document, self._solving)
        if entries != self._entries:
            self._entries = entries
            self.table.show_entries(entries)
            self._show_remarks()
        self.empty.setVisible(not entries)
        self.table.setVisible(bool(entries))
        self._below.setVisible(bool(entries))
        self.controls.status.setText(self._status())
        self.table.tick(self._chosen_keys())
        self._show_chosen()

    def _lay_out(self) -> None:
        self._below = QSplitter(childrenCollapsible=False)
        self._below.setHandleWidth(6)
        self._below.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        for pane, share in ((self.maps, 2), (self.differences, 1)):
            self._below.addWidget(pane)
            self._below.setStretchFactor(self._below.indexOf(pane), share)
        self._below.setSizes([660, 340])
        self.remarks.hide()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 4)
        layout.setSpacing(4)
        layout.addWidget(self.controls)
        layout.addWidget(self.empty, 1)
        layout.addWidget(self.table, 3)
        layout.addWidget(self.remarks)
        layout.addWidget(self._below, 2)

    def _status(self) -> str:
        if under_way := self._solving.under_way:
            doings = [
                f"{origin_of(method).short_name}: {news.activity if news else 'starting'}…"
                for method, news in under_way.items()
            ]
            if (settings := self._document.settings).is_time_limit_set:
                doings.append(f"Each method stops after {settings.time_limit:,g} s.")
            return "  ".join(doings)
        if any(entry.state == "out of date" for entry in self._entries):
            return "Grey rows are from before the project changed. Compare again to renew them."
        bases = {basis(entry.plan.project) for entry in self._entries if entry.plan}
        amounts = f"Amounts in {bases.pop()}. " if len(bases) == 1 else ""
        measure = "Savings" if self._document.project.budget is None else "Gains"
        advice = f"{measure} are over standard practice. Tick two plans to see what differs."
        return amounts + advice if self._entries else ""

    def _show_remarks(self) -> None:
        rows = [entry.row for entry in self._entries if entry.row and entry.state == "current"]
        lines = [FOOTNOTE + note for note in comparison_notes(rows)]
        self.remarks.setText("\n".join(shortened(line, _LONGEST_REMARK) for line in lines))
        self.remarks.setToolTip(tooltip("\n".join(lines)))
        self.remarks.setVisible(bool(lines))

    def _chosen_keys(self) -> list[Key]:
        listed_keys = {entry.key for entry in self._entries}
        remaining = [key for key in self._chosen or () if key in listed_keys]
        return remaining if remaining or self._chosen == [] else telling_pair(self._entries)

    def _show_chosen(self) -> None:
        by_key = {entry.key: entry for entry in self._entries}
        chosen = [by_key[key] for key in self._chosen_keys()]
        self.maps.show_entries(chosen)
        plans = [NamedPlan(entry.short_title, entry.plan) for entry in chosen if entry.plan]
        self.differences.show_plans(plans)
        self.differences.setVisible(len(plans) <= 2)

    def _follow_ticks(self) -> None:
        ticked, before = [entry.key for entry in self.table.selected_rows()], self._chosen_keys()
        self._chosen = [key for key in before if key in ticked]
        self._chosen += [key for key in ticked if key not in before]
        self._show_chosen()

    def _swap(self) -> None:
        self._chosen = self._chosen_keys()[::-1]
        self._show_chosen()

    def _open(self, entry: Entry) -> None:
        if entry.result and entry.result.applicable:
            self._document.show(entry.result)
            self.map_requested.emit()

    def _follow_progress(self) -> None:
        if not self._progress_pause.isActive():
            self._progress_pause.start()

    def _start_afresh(self) -> None:
        self._chosen = None
        self.maps.fit()
