"""The rows of a comparison: each method's result, the manual plan, and the scenarios."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple

from accessnet_gui.core.costing.comparison import rank
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.solvers.methods import MANUAL, METHODS, origin_of
from accessnet_gui.core.whatif.comparison_table import ComparisonRow, comparison_rows
from accessnet_gui.document.document import Document
from accessnet_gui.document.solving import Solving
from accessnet_gui.views.results.wording import method_title

State = Literal["current", "out of date", "kept", "running", "waiting"]


class Key(NamedTuple):
    """What identifies a row while its result is replaced."""

    kind: Literal["method", "scenario"]
    name: str


@dataclass(frozen=True)
class Entry:
    key: Key
    method: str
    state: State
    result: Result | None
    """For a running method, its best so far."""
    row: ComparisonRow | None = None
    """The result, measured against the others."""

    @property
    def plan(self) -> Plan | None:
        return self.result.plan if self.result else None

    @property
    def title(self) -> str:
        return f"Scenario: {self.key.name}" if self.state == "kept" else method_title(self.method)

    @property
    def short_title(self) -> str:
        return self.key.name if self.state == "kept" else origin_of(self.method).short_name

    @property
    def caveat(self) -> str:
        """To follow the title of a plan that is not the last word on the project as it is."""
        if self.state == "running" and self.plan:
            return ", best so far"
        return ", out of date" if self.state == "out of date" else ""

    @property
    def remark(self) -> str:
        return self.row.remark if self.row and self.state != "running" else ""


def list_entries(document: Document, solving: Solving) -> list[Entry]:
    results, under_way = document.results, solving.under_way
    entries = []
    for method in (*METHODS, MANUAL.key):
        key = Key("method", method)
        if method in under_way:
            progress = under_way[method]
            entries.append(Entry(key, method, "running", progress.best if progress else None))
        elif method in solving.pending:
            entries.append(Entry(key, method, "waiting", None))
        elif result := results.get(method):
            state: State = "current" if document.is_current(result) else "out of date"
            entries.append(Entry(key, method, state, result))
    entries += [
        Entry(Key("scenario", kept.name), kept.result.method, "kept", kept.result)
        for kept in document.scenarios
    ]
    rows = _rows(tuple(entry.result for entry in entries if entry.result))
    return [replace(e, row=rows[e.result]) if e.result else e for e in entries]


@lru_cache(maxsize=1)
def _rows(results: tuple[Result, ...]) -> dict[Result, ComparisonRow]:
    """Remembered, as an edit changes none of them, and matching large projects takes time."""
    return {row.result: row for row in comparison_rows(results)}


def best_of(entries: Sequence[Entry]) -> Entry | None:
    """The first of those whose plans rank highest."""
    ranked = [(rank(entry.plan), entry) for entry in entries if entry.plan]
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None


def telling_pair(entries: Sequence[Entry]) -> list[Key]:
    """What to show until the user chooses: a plan to measure by, and then the best or the
    manual plan."""
    planned = [entry for entry in entries if entry.plan and entry.state != "running"]
    present = [entry for entry in planned if entry.state == "current"] or planned
    manual = next((entry for entry in present if entry.method == MANUAL.key), None)
    subject = manual or best_of(present)
    if subject is None:
        return []
    others = [entry for entry in present if entry is not subject]
    usual = [entry for entry in others if entry.method == "sp" and not manual]
    kept = [e for e in planned if e.state == "kept" and e.result is not subject.result]
    yardstick = best_of(usual or others or kept[-1:])
    return [yardstick.key, subject.key] if yardstick else [subject.key]
