"""A table of the project as the editors see it: rows, fields, and edits from typed text."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from operator import attrgetter
from typing import Any

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.document.document import Document
from accessnet_gui.views.tables.field import Field

Entries = Mapping[Field, Mapping[int, str]]
"""Typed texts, by field and then by the row's position. Positions past the end are new rows."""


class CellError(InputError):
    """A refused text, and where it was typed."""

    def __init__(self, field: Field, row: int, cause: str) -> None:
        super().__init__(cause)
        self.field, self.row = field, row


class Sheet(ABC):
    """Each edit is one undo step, or raises `InputError` and changes nothing."""

    table: str
    noun: str
    unique: tuple[str, ...] = ("id",)
    """The fields that together tell rows apart."""
    identity = "id"
    """What the planner calls them."""
    naming: tuple[str, ...] = ()
    """The first fields, which stay in sight while the table scrolls sideways."""
    compact = False
    """A short table: its headers take two lines, and its blank cells say what they mean."""

    def __init__(self, document: Document) -> None:
        self.document = document

    @property
    def rows(self) -> Sequence[Any]:
        return getattr(self.document.project, self.table)

    @abstractmethod
    def fields(self) -> list[Field]:
        """They describe the project as it is now, so ask again after an edit."""

    def fields_called(self, *keys: str) -> list[Field]:
        by_key = {field.key: field for field in self.fields()}
        return [by_key[key] for key in keys]

    def new_rows(self) -> Iterator[Any]:
        """Rows that could be added, as many as are wanted."""
        return iter(())

    def with_rows(self, rows: Sequence[Any]) -> Project:
        """The project with these rows: the present ones in order, changed or not, then new ones."""
        return self.document.project.replace(**{self.table: rows})

    def without(self, positions: Collection[int]) -> Project:
        kept = [row for position, row in enumerate(self.rows) if position not in positions]
        return self.document.project.replace(**{self.table: kept})

    def new_row(self) -> Any:
        """What the Add button adds."""
        return self._fresh(1)[0]

    def add(self) -> None:
        self.document.edit(f"Add a {self.noun}", self.with_rows([*self.rows, self.new_row()]))

    def remove(self, positions: Collection[int]) -> None:
        project = self.without(set(positions))
        self.document.edit(f"Delete {counted(len(positions), self.noun)}", project)

    def enter(self, entries: Entries, action: str = "", decimal_mark: str | None = None) -> None:
        """Apply typed texts. `action` names the undo step."""
        entries = {field: texts for field, texts in entries.items() if not field.derived}
        touched = {position for texts in entries.values() for position in texts}
        if not touched:
            return
        rows = list(self.rows)
        values = {f: _parsed(f, texts, rows, decimal_mark) for f, texts in entries.items()}
        rows += self._fresh(max(0, max(touched) + 1 - len(rows)))
        for field, column in values.items():
            for position, value in () if field.project_setter else column.items():
                rows[position] = field.put(rows[position], value)
        self._check_unique(rows, values)
        project = self.with_rows(rows)
        for field, column in values.items():
            if field.project_setter and column:
                project = field.project_setter(project, [(rows[p], v) for p, v in column.items()])
        what = f"{next(iter(entries)).label.lower()} of " if len(entries) == 1 else ""
        self.apply(action or f"Change {what}{counted(len(touched), self.noun)}", project)

    def apply(self, action: str, project: Project) -> None:
        """The last step of `enter`."""
        self.document.edit(action, project)

    def _fresh(self, count: int) -> list[Any]:
        rows = list(islice(self.new_rows(), count))
        if len(rows) < count:
            raise InputError(f"There is no room for {counted(count, f'more {self.noun}')}.")
        return rows

    def _check_unique(self, rows: list[Any], values: Mapping[Field, Mapping[int, Any]]) -> None:
        """The project would refuse a repeat too, but might blame the row that was there first."""
        edited = {p: f for f, column in values.items() if f.key in self.unique for p in column}
        if not edited:
            return
        keys = list(map(attrgetter(*self.unique), rows))
        holder = {key: position for position, key in enumerate(keys) if position not in edited}
        for position, field in edited.items():
            if (other := holder.setdefault(keys[position], position)) != position:
                cause = f"Row {other + 1:,} already has this {self.identity}."
                raise CellError(field, position, cause)


def _parsed(
    field: Field, texts: Mapping[int, str], rows: Sequence[Any], decimal_mark: str | None
) -> dict[int, Any]:
    meanings: dict[str, Any] = {}
    values = {}
    for position, text in texts.items():
        # A number's text is rounded, so reading it back unchanged could still change its value.
        if field.numeric and position < len(rows) and text == field.text(rows[position]):
            continue
        if text not in meanings:
            try:
                meanings[text] = field.kind.parse(text, decimal_mark)
            except InputError as error:
                raise CellError(field, position, str(error)) from error
        values[position] = meanings[text]
    return values
