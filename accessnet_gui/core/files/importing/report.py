"""What an import guessed, doubted and could not read."""

from dataclasses import dataclass, field
from typing import NamedTuple

from accessnet_gui.core.errors import InputError


class Remark(NamedTuple):
    text: str
    flag: str = ""
    """The command line's way to decide otherwise."""


@dataclass
class Report:
    """Filled in step by step, so that a step which fails leaves the earlier guesses to show."""

    columns: dict[str, int] = field(default_factory=dict)
    """The column that each field was read from."""
    crs_name: str = ""
    notes: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)
    """The first thing wrong with each bad row, by its position in the table."""
    strays: list[int] = field(default_factory=list)

    def note(self, text: str, flag: str = "") -> None:
        self.notes.append(Remark(text, flag))

    def warn(self, text: str, flag: str = "") -> None:
        self.warnings.append(Remark(text, flag))

    def fault(self, row: int, header: str, cause: str | InputError) -> None:
        self.faults.setdefault(row, f'column "{header}": {cause}')
