"""Results inside a project file. Nothing in them is trusted until the checker has passed it."""

import hashlib
import math
from typing import Any

import msgspec
import numpy as np

from accessnet_gui.core.costing.checker import InvalidPlanError, check_plan
from accessnet_gui.core.costing.plan import FittedRouter, Plan
from accessnet_gui.core.costing.result import Result, Status
from accessnet_gui.core.files.json_text import convert
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.methods import MANUAL, METHODS


class _SavedRouter(msgspec.Struct):
    model: str
    cards: dict[str, int]


class _SavedResult(msgspec.Struct, omit_defaults=True):
    method: str
    status: Status
    seconds: float
    seal: str
    """Ties the claims that cannot be checked, such as the bound, to the project."""
    lower_bound: float | None = None
    reason: str = ""
    note: str = ""
    repriced: bool = False
    total: float | None = None
    site_of: list[int] | None = None
    equipment: dict[str, list[_SavedRouter]] = {}
    assumptions: dict[str, Any] = {}
    """The fields in which the result's project differs from the file's."""


class ResultCodec:
    """Writes and reads the results saved beside one project."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._digests: list[tuple[Project, bytes]] = []
        self._variants: list[tuple[dict[str, Any], Project]] = [({}, project)]

    def encode(self, result: Result) -> object:
        ours, theirs = (msgspec.structs.asdict(p) for p in (self._project, result.project))
        saved = _SavedResult(
            result.method,
            result.status,
            result.seconds,
            self._seal(result.project, result.status, result.lower_bound),
            result.lower_bound,
            result.reason,
            result.note,
            result.repriced,
            assumptions={name: value for name, value in theirs.items() if value != ours[name]},
        )
        if plan := result.plan:
            saved.total = plan.cost.total
            saved.site_of = plan.links.site.tolist()
            saved.equipment = {
                site: [_SavedRouter(router.model, dict(router.cards)) for router in routers]
                for site, routers in plan.equipment.items()
            }
        return saved

    def decode(self, fields: object) -> Result:
        """Raises `InputError` if the result is damaged or does not fit the project."""
        try:
            saved = msgspec.convert(fields, _SavedResult)
        except msgspec.ValidationError as error:
            raise InputError(f"It is damaged: {error}.") from error
        if saved.method not in (*METHODS, MANUAL.key) or not 0 <= saved.seconds < math.inf:
            raise InputError("Its method or time is damaged.")
        project = self._project_under(saved.assumptions)
        plan = _checked(project, saved) if saved.status in ("optimal", "feasible") else None
        if saved.seal == self._seal(project, saved.status, saved.lower_bound):
            if plan and not math.isclose(plan.cost.total, saved.total or 0, abs_tol=0.01):
                raise InputError("It does not cost what it did when it was saved.")
            claims = saved.lower_bound, saved.reason, saved.note
            answer = saved.method, saved.status, saved.seconds, plan
            return Result(project, *answer, *claims, repriced=saved.repriced)
        if plan is None:
            raise InputError("The project was changed by another program.")
        note = "The project was changed by another program, so this plan was costed again."
        return Result(project, MANUAL.key, "feasible", saved.seconds, plan, note=note)

    def _project_under(self, assumptions: dict[str, Any]) -> Project:
        """Results saved under the same assumptions share one project."""
        for known, project in self._variants:
            if known == assumptions:
                return project
        project = convert(msgspec.structs.asdict(self._project) | assumptions, Project)
        self._variants.append((assumptions, project))
        return project

    def _seal(self, project: Project, status: str, bound: float | None) -> str:
        digest = next((digest for known, digest in self._digests if known == project), None)
        if digest is None:
            digest = _digest(project)
            self._digests.append((project, digest))
        claims = f"{status} {None if bound is None else float(bound)!r}"
        return hashlib.sha256(digest + claims.encode()).hexdigest()[:32]


def _digest(project: Project) -> bytes:
    # Saved files hold these digests. A field that a later release adds to Project must be left
    # out here while it has its default, as rows already leave theirs out.
    encoder = msgspec.json.Encoder(enc_hook=float, order="deterministic")
    digest = hashlib.sha256()
    for field in msgspec.structs.fields(Project):
        # Reading the value back makes 15000 and 15000.0 the same.
        value = msgspec.json.decode(encoder.encode(getattr(project, field.name)), type=field.type)
        digest.update(encoder.encode(value))
    return digest.digest()


def _checked(project: Project, saved: _SavedResult) -> Plan:
    equipment = {
        site: tuple(FittedRouter(router.model, router.cards) for router in routers)
        for site, routers in saved.equipment.items()
    }
    try:
        return check_plan(project, np.array(saved.site_of or [], dtype=np.int64), equipment)
    except (InvalidPlanError, OverflowError) as error:
        raise InputError(f"It does not fit the project. {error}") from error
