"""The plan to hand over, and the results that it is measured against."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from accessnet_gui.core.costing.bill import BillLine, bill_by_site
from accessnet_gui.core.costing.carry_over import caught_up, repriced_if_valid, why_invalid
from accessnet_gui.core.costing.comparison import Standing, standing
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.exporting.report_sections import USUAL_SECTIONS
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, MANUAL
from accessnet_gui.core.solvers.progress import Progress
from accessnet_gui.core.solvers.settings import Settings

STANDARD_PRACTICE = "sp"


class NoPlanError(InputError):
    """There is no plan to export."""

    def __init__(self, result: Result) -> None:
        super().__init__(f"Nothing was exported: {result.verdict}. {result.reason}".rstrip())
        self.result = result


@dataclass(frozen=True)
class ExportData:
    result: Result
    others: tuple[Result, ...] = ()
    """What other methods answer for the same project."""
    solved: tuple[Result, ...] = ()
    """Those of the results that were not at hand."""
    sections: frozenset[str] = USUAL_SECTIONS
    """What a report of it holds."""

    @property
    def project(self) -> Project:
        return self.result.project

    @property
    def plan(self) -> Plan:
        if self.result.plan is None:
            raise NoPlanError(self.result)
        return self.result.plan

    @property
    def results(self) -> tuple[Result, ...]:
        return self.result, *self.others

    @property
    def standard_practice(self) -> Result | None:
        return _standard_practice(self.results)

    @cached_property
    def standing(self) -> Standing:
        return standing(self.result, self.others)

    @cached_property
    def bill(self) -> list[BillLine]:
        return bill_by_site(self.plan)


def prepare_export(
    project: Project,
    saved: Iterable[Result] = (),
    method: str | None = None,
    settings: Settings | None = None,
    *,
    compare: bool = False,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> ExportData:
    """The first saved plan that is current, or `method`'s. What is missing is solved for, and with
    `compare` that includes standard practice. Raises `NoPlanError`."""

    new: list[Result] = []

    def solved(key: str) -> Result:
        from accessnet_gui.core.solvers.solve import solve

        new.append(solve(project, key, settings, stop=stop, on_progress=on_progress))
        return new[-1]

    current: dict[str, Result] = {}
    refusal = ""
    for result in (caught_up(result, project) for result in saved):
        if result.method == MANUAL.key:
            result = repriced_if_valid(result, project)
            refusal = why_invalid(result, project)
        if result.project == project:
            current.setdefault(result.method, result)
    chosen = next((r for r in current.values() if r.plan and method in (None, r.method)), None)
    if chosen is None and method == MANUAL.key:
        raise InputError(f"The project has no manual plan that is up to date. {refusal}".rstrip())
    chosen = chosen or solved(method or DEFAULT_METHOD)
    if chosen.plan is None:
        raise NoPlanError(chosen)
    others = [result for result in current.values() if result.method != chosen.method]
    if compare and not _standard_practice([chosen, *others]) and not (stop and stop.is_set()):
        others = [*(r for r in others if r.method != STANDARD_PRACTICE), solved(STANDARD_PRACTICE)]
        # Cut short, standard practice would look dearer than it is, and the saving larger.
        if stop and stop.is_set():
            others.remove(new.pop())
    return ExportData(chosen, tuple(others), tuple(new))


def _standard_practice(results: Iterable[Result]) -> Result | None:
    return next((r for r in results if r.method == STANDARD_PRACTICE and not r.repriced), None)
