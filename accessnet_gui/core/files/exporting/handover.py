"""The plan to hand over, and the results that it is measured against."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from accessnet_gui.core.costing.bill import BillLine, bill_by_site
from accessnet_gui.core.costing.comparison import Standing, standing
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.errors import InputError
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
class Handover:
    result: Result
    others: tuple[Result, ...] = ()
    """What other methods answer for the same project."""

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
        return next((r for r in self.results if r.method == STANDARD_PRACTICE), None)

    @cached_property
    def standing(self) -> Standing:
        return standing(self.result, self.others)

    @cached_property
    def bill(self) -> list[BillLine]:
        return bill_by_site(self.plan)

    @property
    def lower_bound(self) -> float | None:
        bounds = (r.lower_bound for r in self.results if r.lower_bound is not None)
        return max(bounds, default=None)


def prepare_handover(
    project: Project,
    saved: Iterable[Result] = (),
    method: str | None = None,
    settings: Settings | None = None,
    *,
    compare: bool = False,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Handover:
    """The first saved plan that is current, or `method`'s. What is missing is solved for, and with
    `compare` that includes standard practice. Raises `NoPlanError`."""

    def solved(key: str) -> Result:
        from accessnet_gui.core.solvers.solve import solve

        return solve(project, key, settings, stop=stop, on_progress=on_progress)

    current: dict[str, Result] = {}
    for result in saved:
        if result.project == project:
            current.setdefault(result.method, result)
    chosen = next((r for r in current.values() if r.plan and method in (None, r.method)), None)
    if chosen is None and method == MANUAL.key:
        raise InputError("The project has no manual plan that is up to date.")
    chosen = chosen or solved(method or DEFAULT_METHOD)
    if chosen.plan is None:
        raise NoPlanError(chosen)
    current[chosen.method] = chosen
    if compare and STANDARD_PRACTICE not in current and not (stop and stop.is_set()):
        usual = solved(STANDARD_PRACTICE)
        # Cut short, standard practice would look dearer than it is, and the saving larger.
        if not (stop and stop.is_set()):
            current[STANDARD_PRACTICE] = usual
    return Handover(chosen, tuple(r for r in current.values() if r is not chosen))
