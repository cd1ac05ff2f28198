"""A sheet's table: its headers, and its cells by column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import tidy
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.presentation.phrases import listed


@dataclass(frozen=True, eq=False)
class SourceTable:
    sheet: SourceSheet
    headers: list[str]
    """Distinct, and never empty."""
    columns: list[list[str]]
    row_numbers: Sequence[int]
    """As the user's own program numbers them."""
    header_row: int = 0
    """Counted from 1; 0 if there is none, or the format names its fields."""
    units: Sequence[str] = ()
    title: str = ""
    """The text above the header."""
    groups: Sequence[str] = ()
    """What stands over each header, where the header takes two rows."""
    asides: Sequence[str] = ()
    """The lines of the title and of the footnotes, which speak of the whole table."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def texts(self, column: int) -> list[str]:
        """A column as plain text, fit to keep in a project."""
        return list(map(str, self.columns[column]))

    def caption(self, column: int) -> str:
        """A header with what stands over it and its unit, if other rows gave them."""
        header, at = self.headers[column], slice(column, column + 1)
        group = [text for text in self.groups[at] if text not in header]
        return " ".join((*group, header, *self.units[at]))

    def only(self, rows: Sequence[int], report: Report) -> "SourceTable":
        """With just these rows, by whose new positions the report then knows them."""
        report.faults = {n: report.faults[r] for n, r in enumerate(rows) if r in report.faults}
        return replace(
            self,
            columns=[[cells[row] for row in rows] for cells in self.columns],
            row_numbers=[self.row_numbers[row] for row in rows],
        )

    def place(self, row: int) -> str:
        noun = "row" if self.sheet.record_numbers is None else "feature"
        return f"{noun} {self.row_numbers[row]}"

    def places(self, rows: Sequence[int], most: int = 8) -> str:
        """Such as "rows 3, 8 and 12"."""
        noun = self.place(rows[0]).split()[0] + "s" * (len(rows) > 1)
        return f"{noun} {listed([str(self.row_numbers[row]) for row in rows], most)}"

    def column_named(self, name: str) -> int:
        """By its header, in any letter case, or by its number or letter."""
        if name in self.headers:
            return self.headers.index(name)
        for column, header in enumerate(self.headers):
            if header.casefold() == tidy(name).casefold():
                return column
        letter = ord(name) - ord("A") + 1 if re.fullmatch("[A-Z]", name) else 0
        number = int(name) if re.fullmatch("[0-9]{1,5}", name) else letter
        if 1 <= number <= len(self.headers):
            return number - 1
        raise InputError(
            f'There is no column "{name}".{suggestion(name, self.headers)} '
            f"The columns are {listed(self.headers, 30)}."
        )
