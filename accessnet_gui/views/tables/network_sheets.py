"""The terminals, sites and hubs as sheets, and how their rows relate to the selection."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Sequence
from operator import attrgetter
from typing import Any

import numpy as np

from accessnet_gui.core.model.defaults import usual_opening_cost, with_default_uplinks
from accessnet_gui.core.model.edits import change_nodes, free_ids, remove_nodes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Hub, Site, Terminal
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.network_fields import (
    extra_fields,
    hub_fields,
    site_fields,
    terminal_fields,
)
from accessnet_gui.views.tables.plan_fields import (
    hub_plan_fields,
    site_plan_fields,
    terminal_plan_fields,
)
from accessnet_gui.views.tables.sheet import Sheet


class NetworkSheet(Sheet):
    @abstractmethod
    def selected(self) -> list[int]:
        """The positions of the rows that the document's selection covers."""

    @abstractmethod
    def ids_of(self, positions: Collection[int]) -> dict[str, Any]:
        """The nodes that these rows stand for, by the name of their table."""


class NodeSheet(NetworkSheet):
    naming = ("id", "name")
    leading: tuple[str, ...] = ()
    """The fields that come between the name and the plan's columns."""

    @abstractmethod
    def own_fields(self) -> list[Field]:
        """Those that every node of its kind has."""

    @abstractmethod
    def plan_fields(self) -> list[Field]:
        """They appear once there is a plan."""

    def fields(self) -> list[Field]:
        rest = {field.key: field for field in self.own_fields()}
        first = [rest.pop(key) for key in (*self.naming, *self.leading)]
        return [*first, *self.plan_fields(), *rest.values(), *extra_fields(self.rows)]

    def selected(self) -> list[int]:
        ids = getattr(self.document.selection, self.table)
        if not ids:
            return []
        return sorted(map(self._index(self.document.project).__getitem__, ids))

    def ids_of(self, positions: Collection[int]) -> dict[str, Any]:
        rows = self.rows
        return {self.table: [rows[position].id for position in positions]}

    def with_rows(self, rows: Sequence[Any]) -> Project:
        project = self.document.project
        # The fields that pins and quotes depend on.
        keys = ("id", "link") if self.table == "terminals" and project.quotes else ("id",)
        followed = attrgetter(*keys)
        changes = {
            old.id: {key: getattr(new, key) for key in keys}
            for old, new in zip(self.rows, rows, strict=False)
            if old is not new and followed(old) != followed(new)
        }
        if changes:
            project = change_nodes(project, **{self.table: changes})
        return project.replace(**{self.table: rows})

    def apply(self, action: str, project: Project) -> None:
        """A selected node stays selected under its new id."""
        rows, selection = getattr(project, self.table), self.document.selection
        lost = getattr(selection, self.table).difference(self._index(project))
        before = self._index(self.document.project)
        selection.expect(self.table, [rows[before[name]].id for name in lost])
        super().apply(action, project)

    def without(self, positions: Collection[int]) -> Project:
        return remove_nodes(self.document.project, **self.ids_of(positions))

    def _index(self, project: Project) -> dict[str, int]:
        return getattr(project, f"{self.noun}_index")

    def _middle(self) -> tuple[float, float]:
        """Where a new node goes until it is given a place: among the others."""
        project = self.document.project
        places = np.concatenate((project.site_xy, project.terminal_xy, project.hub_xy))
        x, y = np.median(places, axis=0).round(5).tolist() if len(places) else (0.0, 0.0)
        return x, y


class TerminalSheet(NodeSheet):
    table, noun, leading = "terminals", "terminal", ("link",)

    def own_fields(self) -> list[Field]:
        return terminal_fields(self.document.project)

    def plan_fields(self) -> list[Field]:
        return terminal_plan_fields(self.document)

    def new_rows(self) -> Iterator[Terminal]:
        project = self.document.project
        if not project.links:
            raise InputError("A terminal needs a link type. Add one in the catalogue first.")
        link = project.terminals[-1].link if project.terminals else project.links[0].id
        x, y = self._middle()
        for name in free_ids("T", project.terminal_index, len(project.terminals) + 1):
            yield Terminal(id=name, x=x, y=y, link=link)


class SiteSheet(NodeSheet):
    table, noun, leading = "sites", "site", ("status",)

    def own_fields(self) -> list[Field]:
        return site_fields(self.document.project)

    def plan_fields(self) -> list[Field]:
        return site_plan_fields(self.document)

    def new_rows(self) -> Iterator[Site]:
        project = self.document.project
        (x, y), cost = self._middle(), usual_opening_cost(project)
        for name in free_ids("S", project.site_index, len(project.sites) + 1):
            yield Site(id=name, x=x, y=y, opening_cost=cost)


class HubSheet(NodeSheet):
    table, noun = "hubs", "hub"

    def own_fields(self) -> list[Field]:
        return hub_fields(self.document.project)

    def plan_fields(self) -> list[Field]:
        return hub_plan_fields(self.document)

    def new_rows(self) -> Iterator[Hub]:
        project, (x, y) = self.document.project, self._middle()
        for name in free_ids("H", project.hub_index, len(project.hubs) + 1):
            yield Hub(id=name, x=x, y=y)

    def with_rows(self, rows: Sequence[Any]) -> Project:
        project = super().with_rows(rows)
        return with_default_uplinks(project) if len(rows) > len(self.rows) else project
