"""The checks that every project passes, a column at a time so that large tables stay quick."""

from collections.abc import Collection, Hashable, Sequence
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import msgspec

from accessnet_gui.core.model.attributes import ATTRIBUTES, REFERENT_NOUNS
from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.model.ranges import COUNT, Range, range_of
from accessnet_gui.core.model.roads.lines import Roads, as_roads
from accessnet_gui.core.model.rows import (
    Band,
    Card,
    Hub,
    Link,
    Quote,
    Router,
    Row,
    Site,
    Terminal,
    Uplink,
)
from accessnet_gui.core.presentation.phrases import listed

if TYPE_CHECKING:
    from accessnet_gui.core.model.project import Project

ROW_TYPES: dict[str, type[Row]] = {
    "links": Link,
    "cards": Card,
    "routers": Router,
    "sites": Site,
    "terminals": Terminal,
    "quotes": Quote,
    "hubs": Hub,
    "uplinks": Uplink,
}


class FieldError(InputError):
    """One wrong value. An editor that already points at the cell shows `cause` alone."""

    def __init__(self, place: str, field: str, cause: str) -> None:
        super().__init__(place, field, cause)
        self.cause = cause

    def __str__(self) -> str:
        place, field, cause = self.args
        return f'{place}, field "{field}": {cause}'


def row_place(table: str, index: int, row_id: object = None) -> str:
    return f"{table}, row {index + 1}" + (f" ({str(row_id)[:60]})" if row_id else "")


def read_roads(given: object) -> Roads | None:
    try:
        return as_roads(given)
    except InputError as error:
        raise FieldError("project", "roads", str(error)) from error


def require_roads(project: "Project") -> None:
    """A project may ask for routes before its roads are imported, but cannot be planned so."""
    routed = {
        "links": [link.id for link in project.routed_links],
        "uplinks": [uplink.id for uplink in project.routed_uplinks],
    }
    names = [f"{listed(ids)} {noun}" for noun, ids in routed.items() if ids]
    if project.roads is None and names:
        raise InputError(
            f"{' and '.join(names)} are measured by road, but the project has no roads. Import "
            "roads, or set the route to direct."
        )


def validate(project: "Project") -> None:
    """Raise `FieldError` for the first senseless value or broken reference."""
    _check_settings(project)
    tables = {name: _Table(name, getattr(project, name), row) for name, row in ROW_TYPES.items()}
    for table in tables.values():
        table.check_numbers(project.coordinates)
    ids = {name: table.checked_ids() for name, table in tables.items() if name != "quotes"}

    for name, attributes in ATTRIBUTES.items():
        for key, attribute in attributes.items():
            if referent := attribute.refers_to:
                tables[name].check_among(key, ids[referent], REFERENT_NOUNS[referent])
            elif choices := attribute.choices:
                tables[name].check_among(
                    key, choices, f"{', '.join(choices[:-1])} or {choices[-1]}"
                )
    _check_catalogue(project, ids)
    _check_quotes(project, tables["quotes"], ids)
    _check_installed(project, ids)
    _check_roads(project)


class _Table:
    def __init__(self, name: str, rows: Sequence[Any], row_type: type[Row]) -> None:
        self._name = name
        self._rows = rows
        self._may_be_empty = _may_be_empty(row_type)

    def error(self, index: int, field: str, cause: str) -> FieldError:
        row_id = getattr(self._rows[index], "id", None)
        return FieldError(row_place(self._name, index, row_id), field, cause)

    def _column(self, field: str) -> list[Any]:
        return list(map(attrgetter(field), self._rows))

    def check_numbers(self, coordinates: str) -> None:
        declared = ATTRIBUTES.get(self._name, {})
        for field, may_be_empty in self._may_be_empty.items():
            allowed = declared[field].allowed if field in declared else range_of(field, coordinates)
            if allowed is None or _plainly_within(column := self._column(field), allowed):
                continue
            for index, value in enumerate(column):
                if not (value is None and may_be_empty) and (fault := allowed.fault(value)):
                    raise self.error(index, field, fault)

    def checked_ids(self) -> set[str]:
        ids = self._column("id")
        if set(map(type, ids)) - {str} or not all(map(str.strip, ids)):
            for index, value in enumerate(ids):
                if not isinstance(value, str) or not value.strip():
                    raise self.error(index, "id", "An id must be text, and not blank.")
        return self.check_unique("id", ids, "This id is already used")

    def check_unique(self, field: str, values: Sequence[Hashable], cause: str) -> set[Any]:
        distinct = set(values)
        if len(distinct) < len(values):
            first_seen: dict[Hashable, int] = {}
            for index, value in enumerate(values):
                if first_seen.setdefault(value, index) != index:
                    raise self.error(index, field, f"{cause} in row {first_seen[value] + 1}.")
        return distinct

    def check_among(self, field: str, known: Collection[str], kind: str) -> None:
        column = self._column(field)
        unknown = set(column).difference(known, [None] if self._may_be_empty[field] else [])
        if unknown:
            index = next(index for index, value in enumerate(column) if value in unknown)
            raise self.error(index, field, _not_among(column[index], known, kind))


@cache
def _may_be_empty(row_type: type[Row]) -> dict[str, bool]:
    return {field.name: field.default is None for field in msgspec.structs.fields(row_type)}


def _plainly_within(column: list[Any], allowed: Range) -> bool:
    if not column:
        return True
    if not set(map(type, column)) <= ({int} if allowed.whole else {int, float}):
        return False
    if not allowed.low <= min(column) <= max(column) <= allowed.high:
        return False
    try:
        total = sum(column)
    except OverflowError:
        return False
    return total == total  # A NaN can slip past min and max, but not past a sum.


def _not_among(value: object, known: Collection[str], kind: str) -> str:
    hint = suggestion(str(value), known) if len(known) <= 1000 else ""
    return f'"{str(value)[:60]}" is not {kind}.{hint}'


def _check_settings(project: "Project") -> None:
    if project.coordinates not in ("lonlat", "planar_km"):
        raise FieldError("project", "coordinates", 'It must be "lonlat" or "planar_km".')
    for field in msgspec.structs.fields(project):
        value, allowed = getattr(project, field.name), range_of(field.name)
        if allowed and not (value is field.default is None) and (fault := allowed.fault(value)):
            raise FieldError("project", field.name, fault)


def _check_catalogue(project: "Project", ids: dict[str, set[str]]) -> None:
    card_ids = ids["cards"]
    for index, link in enumerate(project.links):
        for name in link.alternatives:
            if name not in ids["links"]:
                cause = _not_among(name, ids["links"], "a link type")
                raise FieldError(row_place("links", index, link.id), "alternatives", cause)
    for table in ("links", "uplinks"):
        for index, link in enumerate(getattr(project, table)):
            if link.route not in ("direct", "road"):
                cause = 'It must be "direct" or "road".'
                raise FieldError(row_place(table, index, link.id), "route", cause)
            bands = _Table(f"{row_place(table, index, link.id)}, tariff", link.tariff, Band)
            bands.check_numbers(project.coordinates)
            starts = [band.from_km for band in link.tariff]
            bands.check_unique("from_km", starts, "A band already starts at this distance")
    for index, card in enumerate(project.cards):
        if not card.port.strip():
            raise FieldError(
                row_place("cards", index, card.id), "port", "A card needs a port type."
            )
    for index, router in enumerate(project.routers):
        for name in router.cards or ():
            if name not in card_ids:
                cause = _not_among(name, card_ids, "a card model")
                raise FieldError(row_place("routers", index, router.id), "cards", cause)


def _check_quotes(project: "Project", table: _Table, ids: dict[str, set[str]]) -> None:
    table.check_among("terminal", ids["terminals"], "a terminal")
    table.check_among("site", ids["sites"], "a site")
    table.check_among("link", ids["links"], "a link type")
    keys = [(quote.terminal, quote.site, quote.link) for quote in project.quotes]
    table.check_unique("site", keys, "This pair is already quoted")
    siteless = {link.id for link in project.links if link.siteless}
    for index, (terminal, site, link) in enumerate(keys):
        if site is not None and link in siteless:
            raise table.error(index, "site", f"{link} needs no site, so its quote has none.")
        if (
            site is None
            and (link or project.terminals[project.terminal_index[terminal]].link) not in siteless
        ):
            raise table.error(
                index, "site", "A quote needs a site, unless its link type is siteless."
            )


def _check_roads(project: "Project") -> None:
    if (roads := project.roads) is None:
        return
    for axis, name in enumerate("xy"):
        allowed = range_of(name, project.coordinates)
        for value in roads.bounds[:, axis].tolist():
            if allowed and (fault := allowed.fault(value)):
                line = roads.start.searchsorted((roads.xy[:, axis] == value).argmax(), "right")
                raise FieldError("project", "roads", f"Line {line:,}, {name}: {fault}")


def _check_installed(project: "Project", ids: dict[str, set[str]]) -> None:
    for index, site in enumerate(project.sites):
        for table in ("routers", "cards") if site.installed else ():
            for model, count in getattr(site.installed, table).items():
                fault = COUNT.fault(count)
                if model not in ids[table]:
                    fault = _not_among(model, ids[table], f"among the {table}")
                if fault:
                    raise FieldError(row_place("sites", index, site.id), "installed", fault)
