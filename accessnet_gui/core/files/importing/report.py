"""What an import guessed, doubted and could not read, and what it adds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Hub, Quote, Site, Terminal

Answers = Mapping[str, Mapping[str, Any]]
"""Labels, each with its changes to `ImportChoices`."""


class Remark(NamedTuple):
    text: str
    flag: str = ""
    """The command line's way to decide otherwise."""
    answers: Answers = MappingProxyType({})
    """The window's."""


class Addition(NamedTuple):
    project: Project
    """With the sound rows added."""
    size: int
    nodes: Mapping[int, Site | Terminal | Hub]
    """What became of each row; empty for quotes."""
    quotes: Mapping[int, Sequence[Quote]] = {}
    """What became of each row of quotes."""


class Mappable(NamedTuple):
    """A column whose words or numbers the user may give meanings to."""

    header: str
    options: Sequence[str]
    words: Sequence[str]
    """Its distinct words; those that are not understood come first."""
    understood: Mapping[str, str]
    has_numbers: bool


@dataclass
class Report:
    """Filled in step by step, so that a step which fails leaves the earlier guesses to show.

    Rows are known by their position in the table.
    """

    columns: dict[str, int] = field(default_factory=dict)
    """The column that each field was read from."""
    further_columns: dict[int, str] = field(default_factory=dict)
    """The field of each column that was read beside its first."""
    mappable: dict[str, Mappable] = field(default_factory=dict)
    missing_rates: list[str] = field(default_factory=list)
    """The currencies that need a rate of exchange."""
    has_empty_prices: bool = False
    hidden: int = 0
    """How many rows the workbook hides."""
    is_elsewhere: bool = False
    """Whether the points are so far from the project's that they may belong in a new one."""
    crs_name: str = ""
    whereabouts: str = ""
    notes: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)
    """The first thing wrong with each bad row."""
    column_faults: list[str] = field(default_factory=list)
    """In a matrix, a column can be as bad as a row."""
    strays: dict[int, str] = field(default_factory=dict)

    @property
    def used_columns(self) -> set[int]:
        return {*self.columns.values(), *self.further_columns}

    def use(self, field: str, column: int) -> None:
        if self.columns.setdefault(field, column) != column:
            self.further_columns[column] = field

    def columns_of(self, field: str) -> list[int]:
        further = [column for column, its in self.further_columns.items() if its == field]
        return [self.columns[field], *further] if field in self.columns else []

    def note(self, text: str, flag: str = "", answers: Answers | None = None) -> None:
        self.notes.append(Remark(text, flag, answers or {}))

    def warn(self, text: str, flag: str = "", answers: Answers | None = None) -> None:
        self.warnings.append(Remark(text, flag, answers or {}))

    def fault(self, row: int, header: str, cause: str | InputError) -> None:
        self.faults.setdefault(row, f'column "{header}": {cause}')
