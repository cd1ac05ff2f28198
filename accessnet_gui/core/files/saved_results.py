"""Results inside a project file. Nothing in them is trusted until the checker has passed it."""

import hashlib
import math
from typing import Any

import msgspec
import numpy as np

from accessnet_gui.core.costing.checker import InvalidPlanError, check_plan
from accessnet_gui.core.costing.plan import Connections, FittedRouter, LeasedUplink, Plan
from accessnet_gui.core.costing.result import Result, Status
from accessnet_gui.core.files.json_text import convert
from accessnet_gui.core.files.saved_multipliers import pack_multipliers, unpack_multipliers
from accessnet_gui.core.files.versions import Fields, default_of, fields_with_bare_rows
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.methods import MANUAL, METHODS

_FIRST_SEALED = (
    *("name", "currency", "coordinates", "horizon_years", "discount_rate", "route_factor"),
    *("links", "cards", "routers", "sites", "terminals", "quotes"),
)
"""The first release's fields, in the order that its seals depend on. Never change this."""


class _SavedRouter(msgspec.Struct):
    model: str
    cards: dict[str, int]


class _SavedResult(msgspec.Struct, omit_defaults=True):
    """Every release passes over the keys here that it does not know."""

    method: str
    status: Status
    seconds: float
    seal: str
    """Ties the claims that cannot be checked, such as the bound, to the project."""
    lower_bound: float | None = None
    reason: str = ""
    note: str = ""
    repriced: bool = False
    applicable: bool = True
    cut_short: bool = False
    ended_early: bool = False
    multipliers: Any = None
    """Of a search that was cut short, to resume from. Damage to them must not lose the plan."""
    total: float | None = None
    site_of: list[int] | None = None
    link_of: list[int] | None = None
    """By circuit, as in `Connections`. The second is left out if every link is as asked for."""
    weight_bound: float | None = None
    equipment: dict[str, list[_SavedRouter]] = {}
    uplinks: dict[str, list[LeasedUplink]] = {}
    assumptions: Fields = {}
    """The fields in which the result's project differs from the file's."""
    unset: list[str] = []
    """Those of them that are None, since a null is read as a field left out."""


class ResultCodec:
    """Writes and reads the results saved beside one project."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._fields = fields_with_bare_rows(project)
        self._digests: list[tuple[Project, bytes]] = []
        self._variants: list[tuple[Fields, Project]] = [({}, project)]

    def encode(self, result: Result) -> object:
        assumptions = self._assumptions_of(result.project)
        saved = _SavedResult(
            result.method,
            result.status,
            result.seconds,
            self._seal(result.project, result.status, result.lower_bound, result.weight_bound),
            result.lower_bound,
            result.reason,
            result.note,
            result.repriced,
            result.applicable,
            result.cut_short,
            result.ended_early,
            weight_bound=result.weight_bound,
            assumptions={name: value for name, value in assumptions.items() if value is not None},
            unset=[name for name, value in assumptions.items() if value is None],
        )
        if result.cut_short and result._multipliers is not None:
            saved.multipliers = pack_multipliers(result._multipliers)
        if plan := result.plan:
            saved.total = plan.cost.total
            sites, links = plan.connections()
            saved.site_of = sites.tolist()
            if not np.array_equal(links, plan.project.circuits.link):
                saved.link_of = links.tolist()
            saved.uplinks = {site: list(leased) for site, leased in plan.uplinks.items()}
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
        project = self._project_under(saved.assumptions | dict.fromkeys(saved.unset))
        plan = _checked(project, saved) if saved.status in ("optimal", "feasible") else None
        if saved.seal == self._seal(project, saved.status, saved.lower_bound, saved.weight_bound):
            if plan and not math.isclose(plan.cost.total, saved.total or 0, abs_tol=0.01):
                raise InputError("It does not cost what it did when it was saved.")
            claims = saved.lower_bound, saved.reason, saved.note
            answer = saved.method, saved.status, saved.seconds, plan
            applicable = saved.applicable or plan is not None
            return Result(
                project,
                *answer,
                *claims,
                unpack_multipliers(saved.multipliers, len(project.circuits.link)),
                repriced=saved.repriced,
                applicable=applicable,
                weight_bound=saved.weight_bound,
                cut_short=saved.cut_short,
                ended_early=saved.ended_early,
            )
        if plan is None:
            raise InputError("The project was changed by another program.")
        note = "The project was changed by another program, so this plan was costed again."
        return Result(project, MANUAL.key, "feasible", saved.seconds, plan, note=note)

    def _assumptions_of(self, project: Project) -> Fields:
        theirs = self._fields if project is self._project else fields_with_bare_rows(project)
        return {name: value for name, value in theirs.items() if value != self._fields[name]}

    def _project_under(self, assumptions: Fields) -> Project:
        """Results saved under the same assumptions share one project."""
        for known, project in self._variants:
            if known == assumptions:
                return project
        project = convert(self._fields | assumptions, type(self._project))
        self._variants.append((assumptions, project))
        return project

    def _seal(
        self, project: Project, status: str, bound: float | None, weight_bound: float | None
    ) -> str:
        digest = next((digest for known, digest in self._digests if known == project), None)
        if digest is None:
            # Equal rows can encode differently, so seal the very ones that the file holds.
            digest = _digest(project, self._fields | self._assumptions_of(project))
            self._digests.append((project, digest))
        claims = f"{status} {None if bound is None else float(bound)!r}"
        if weight_bound is not None:
            claims += f" {float(weight_bound)!r}"
        return hashlib.sha256(digest + claims.encode()).hexdigest()[:32]


def _digest(project: Project, fields: Fields) -> bytes:
    """Saved files hold these, so a later field counts only when it does not have its default."""
    encoder = msgspec.json.Encoder(enc_hook=float, order="deterministic")
    types = {field.name: field.type for field in msgspec.structs.fields(project)}
    digest = hashlib.sha256()
    for name in (*_FIRST_SEALED, *sorted(fields.keys() - _FIRST_SEALED)):
        if name == "roads":
            digest.update(project.roads.digest if project.roads else b"")
            continue
        # Reading the value back makes 15000 and 15000.0 the same.
        value = msgspec.json.decode(encoder.encode(fields[name]), type=types[name])
        if name in _FIRST_SEALED:
            digest.update(encoder.encode(value))
        elif value != default_of(project, name):
            digest.update(encoder.encode({name: value}))
    return digest.digest()


def _checked(project: Project, saved: _SavedResult) -> Plan:
    equipment = {
        site: tuple(FittedRouter(router.model, router.cards) for router in routers)
        for site, routers in saved.equipment.items()
    }
    try:
        sites = np.array(saved.site_of or [], dtype=np.int64)
        links = project.circuits.link if saved.link_of is None else saved.link_of
        uplinks = {site: tuple(leased) for site, leased in saved.uplinks.items()}
        return check_plan(
            project, Connections(sites, np.array(links, dtype=np.int64)), equipment, uplinks
        )
    except (InvalidPlanError, OverflowError) as error:
        raise InputError(f"It does not fit the project. {error}") from error
