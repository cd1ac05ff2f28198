"""What every reader gives: a grid of text, with whatever the format says about it."""

from collections.abc import Sequence
from dataclasses import dataclass

GEOMETRY_COLUMNS = ("geometry x", "geometry y")
WGS84 = "EPSG:4326"


class StoredNumber(str):
    """The text of a value that its file stored as a number, so that 1.234 is not in doubt."""

    currency = ""
    """The sign or code, such as "$" or "USD", that only the cell's number format shows."""

    @classmethod
    def of_money(cls, text: str, currency: str) -> "StoredNumber":
        number = cls(text)
        number.currency = currency
        return number


@dataclass(frozen=True, eq=False)
class SourceSheet:
    name: str
    rows: list[list[str]]
    record_numbers: Sequence[int] | None = None
    """For formats with named fields: the first row is the header, and these number the rest."""
    has_geometry: bool = False
    """Whether `GEOMETRY_COLUMNS` come first."""
    crs: str | None = None
    """The coordinate system that the file states for its geometry."""
    on_request: bool = False
    """Hidden, or another view of the same file: not chosen while there is an alternative."""
    notes: tuple[str, ...] = ()
    hidden_rows: frozenset[int] = frozenset()
    """Indices into `rows` of those that the user's own program hides or filters out."""


def cell_text(value: object) -> str:
    """A typed value as a spreadsheet would show it."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        whole = value.is_integer() and abs(value) < 1e16
        return str(int(value)) if whole else StoredNumber(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None else str(value)
