"""The versions of project and catalogue files: which one to write, and how to read each.

A file takes the lowest version that can hold it, so that older releases still open it.
"""

from collections.abc import Callable, Iterator
from typing import Any

import msgspec
from msgspec.structs import asdict, replace

from accessnet_gui.core.model.errors import InputError

Fields = dict[str, Any]

ADDED_IN: dict[str, int] = dict.fromkeys(
    (
        *("terminals.backup_link", "sites.zone"),
        *("links.alternatives", "links.siteless", "quotes.link"),
        *("budget", "max_open_sites", "terminals.weight", "terminals.essential"),
        *("hubs", "uplinks", "contention", "hubs_per_site", "sites.uplink_mbps"),
        *("links.route", "roads", "roads_credit", "road_ranks"),
    ),
    2,
)
"""The version that brought each field, if not the first: `"budget": 2` for one of the project's,
and `"sites.zone": 2` for one of a table's rows. Each must have a default."""


def _from_version_1(fields: Fields) -> Fields:
    """Version 2 only adds optional fields."""
    return fields


_UPGRADES: tuple[Callable[[Fields], Fields], ...] = (_from_version_1,)
"""From each version to the next."""
NEWEST = len(_UPGRADES) + 1


def upgraded(fields: Fields, expected_format: str) -> Fields:
    """A parsed file as the newest version has it, without its `format` and `version`."""
    fields = dict(fields)
    if fields.pop("format", None) != expected_format:
        raise InputError(f'The field "format" should be "{expected_format}".')
    version = fields.pop("version", None)
    if type(version) is int and version > NEWEST:
        raise InputError(
            f"It was saved by a newer AccessNet, as version {version}; this one reads up to "
            f"version {NEWEST}. Upgrade AccessNet to open it."
        )
    if isinstance(version, bool) or version not in range(1, NEWEST + 1):
        raise InputError(f'The field "version" should be a whole number from 1 to {NEWEST}.')
    for upgrade in _UPGRADES[int(version) - 1 :]:
        fields = upgrade(fields)
    return fields


def version_needed(record: msgspec.Struct) -> int:
    """The lowest version that can hold a project or a catalogue."""
    needed = 1
    for version, _, name, rows in _later_fields(record):
        default = default_of(rows[0], name)
        if version > needed and any(getattr(row, name) != default for row in rows):
            needed = version
    return needed


def fields_to_save(record: msgspec.Struct) -> Fields:
    """Those of a project or a catalogue, less the later ones that it does not use."""
    return {
        name: value
        for name, value in fields_with_bare_rows(record).items()
        if name not in ADDED_IN or value != default_of(record, name)
    }


def fields_with_bare_rows(record: msgspec.Struct) -> Fields:
    """Every field, with rows that encode none of their later fields at the default.

    msgspec leaves out only the default object itself, so it would write a weight typed as 1.
    """
    fields = asdict(record)
    for _, table, name, rows in _later_fields(record):
        if table:
            default = default_of(rows[0], name)
            fields[table] = tuple(
                replace(row, **{name: default})
                if (value := getattr(row, name)) is not default and value == default
                else row
                for row in fields[table]
            )
    return fields


def default_of(record: msgspec.Struct, name: str) -> Any:
    field = next(field for field in msgspec.structs.fields(record) if field.name == name)
    return field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()


def _later_fields(record: msgspec.Struct) -> Iterator[tuple[int, str, str, tuple[Any, ...]]]:
    """The version, table and name of each one that occurs here, and the rows that have it."""
    for path, version in ADDED_IN.items():
        table, _, name = path.rpartition(".")
        rows = getattr(record, table, ()) if table else (record,)
        if rows and hasattr(rows[0], name):
            yield version, table, name, rows
