"""What the user may decide about an import, and the question asked when only they can."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from accessnet_gui.core.errors import InputError

Kind = Literal["terminals", "sites", "quotes"]
Order = Literal["lonlat", "latlon"]
Period = Literal["yearly", "monthly", "one-off"]

GRID_KM = "planar"
GRID_METRES = "planar-m"

NODE_FIELDS = ("x", "y", "id", "name", "role")
FIELDS: dict[Kind, tuple[str, ...]] = {
    "terminals": (*NODE_FIELDS, "link", "pinned_site"),
    "sites": (*NODE_FIELDS, "opening_cost", "per_year", "status", "max_routers", "max_mbps"),
    "quotes": ("terminal", "site", "install", "per_year", "per_month", "price", "available"),
}


@dataclass(frozen=True)
class Choices:
    """Whatever is None, or absent from `columns`, is guessed."""

    kind: Kind
    sheet: str | None = None
    header_row: int | None = None
    """Counted from 1; 0 says that there is no header."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The name or number of the column for a field; an empty name says that there is none."""
    crs: str | None = None
    """Anything that pyproj knows, `GRID_KM` or `GRID_METRES`."""
    order: Order | None = None
    """Of two coordinates in one cell."""
    decimal_mark: str | None = None
    link: str | None = None
    """For terminals whose row names none."""
    opening_cost: float | None = None
    """For sites whose row names none."""
    period: Period | None = None
    """Of quoted prices whose header does not say."""
    update: bool = False
    """A row whose id the project has already changes that node, rather than adding another."""
    skip_strays: bool = False
    """Leave out points at 0, 0 or far from all the others."""
    near: str | None = None
    """A town's name, or "lon,lat", near the points: it tells their coordinate system."""

    def changed(self, changes: Mapping[str, Any]) -> "Choices":
        """With these fields replaced, but `columns` added to; None takes a column out."""
        merged = {**self.columns, **changes.get("columns", {})}
        columns = {field: name for field, name in merged.items() if name is not None}
        return replace(self, **{**changes, "columns": columns})


class Question(InputError):
    """The file can be read in more than one way.

    `flags` tells the command line's user how to settle it. `answers` offers the same to the
    window's, as a label and the changes to `Choices` for each. `typed` names a field of `Choices`
    whose value the user may type instead.
    """

    def __init__(
        self,
        cause: str,
        flags: str,
        answers: Mapping[str, Mapping[str, Any]] | None = None,
        *,
        typed: str = "",
    ) -> None:
        super().__init__(f"{cause} {flags}")
        self.cause, self.flags, self.typed = cause, flags, typed
        self.answers = answers or {}

    def at(self, place: str) -> "Question":
        return Question(f"In {place}, {self.cause}", self.flags, self.answers, typed=self.typed)
