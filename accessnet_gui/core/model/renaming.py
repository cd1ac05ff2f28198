"""The new names that an edit gives, which plans made under other assumptions take on too."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

from msgspec.structs import replace

from accessnet_gui.core.model.catalogue_edits import NOUNS, change_models
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.project import Project

_NODE_LABELS = ("id", "name", "extra")
_KEPT_BY_A_RENAMED_ROW = {
    "sites": ("x", "y"),
    "terminals": ("x", "y"),
    "hubs": ("x", "y"),
    "links": ("mbps", "tariff"),
    "uplinks": ("mbps", "tariff"),
    "cards": ("ports", "mbps", "cost"),
    "routers": ("slots", "mbps", "cost"),
}

_Changes = dict[str, dict[str, Any]]
"""By a row's old id, its new labels."""


class Renaming:
    """Names, ids and imported columns that differ from one state of a project to another."""

    def __init__(self, before: Project, after: Project) -> None:
        self._name = after.name if after.name != before.name else None
        self._changes = {
            table: dict(_relabelled(table, getattr(before, table), getattr(after, table)))
            for table in _KEPT_BY_A_RENAMED_ROW
        }

    def __bool__(self) -> bool:
        return self._name is not None or any(self._changes.values())

    def apply(self, project: Project) -> Project:
        """Every row keeps its position, and whatever refers to it follows."""
        sites, terminals = (self._changes_to(project, table) for table in ("sites", "terminals"))
        if sites or terminals:
            project = change_nodes(project, sites=sites, terminals=terminals)
        if hubs := self._changes_to(project, "hubs"):
            project = project.replace(hubs=[replace(h, **hubs.get(h.id, {})) for h in project.hubs])
        for table in NOUNS:
            if changes := self._changes_to(project, table):
                rows = [replace(row, **changes.get(row.id, {})) for row in getattr(project, table)]
                project = change_models(project, table, rows)
        return project if self._name is None else project.replace(name=self._name)

    def _changes_to(self, project: Project, table: str) -> _Changes:
        """Those for rows that this project has, unless it uses the new id for another."""
        changes = self._changes[table]
        ids = {row.id for row in getattr(project, table)} if changes else set()
        return {old: new for old, new in changes.items() if old in ids and new.get("id") not in ids}


def _relabelled(
    table: str, before: Sequence[Any], after: Sequence[Any]
) -> Iterator[tuple[str, dict[str, Any]]]:
    if before is after:
        return
    labels = ("id",) if table in NOUNS else _NODE_LABELS
    pairs = [(old, new) for old, new in zip(before, after, strict=False) if old != new]
    shifted = {old.id for old, _ in pairs} & {new.id for _, new in pairs}
    labels_of = attrgetter(*labels)
    for old, new in pairs:
        if labels_of(old) == labels_of(new):
            continue
        if old.id != new.id and (old.id in shifted or new.id in shifted):
            continue
        # Another import or catalogue may put quite a different row in the same position.
        if all(getattr(old, key) == getattr(new, key) for key in _KEPT_BY_A_RENAMED_ROW[table]):
            yield old.id, {k: getattr(new, k) for k in labels if getattr(old, k) != getattr(new, k)}
