"""What an import guessed, doubted and could not read, and what it adds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal


class Remark(NamedTuple):
    text: str
    flag: str = ""
    """The command line's way to decide otherwise."""


class Addition(NamedTuple):
    project: Project
    """With the sound rows added."""
    size: int
    nodes: Mapping[int, Site | Terminal]
    """What became of each row; empty for quotes."""


@dataclass
class Report:
    """Filled in step by step, so that a step which fails leaves the earlier guesses to show.

    Rows are known by their position in the table.
    """

    columns: dict[str, int] = field(default_factory=dict)
    """The column that each field was read from."""
    crs_name: str = ""
    whereabouts: str = ""
    notes: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)
    """The first thing wrong with each bad row."""
    column_faults: list[str] = field(default_factory=list)
    """In a matrix, a column can be as bad as a row."""
    strays: dict[int, str] = field(default_factory=dict)

    def note(self, text: str, flag: str = "") -> None:
        self.notes.append(Remark(text, flag))

    def warn(self, text: str, flag: str = "") -> None:
        self.warnings.append(Remark(text, flag))

    def fault(self, row: int, header: str, cause: str | InputError) -> None:
        self.faults.setdefault(row, f'column "{header}": {cause}')
