"""What the user may decide about an import, and the question asked when only they can."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from accessnet_gui.core.model.attributes import ATTRIBUTES
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.amounts.terms import Period

ImportKind = Literal["terminals", "sites", "hubs", "quotes"]
Order = Literal["lonlat", "latlon"]

GRID_KM = "planar"
GRID_METRES = "planar-m"

NODE_FIELDS = ("x", "y", "id", "name", "role")
_PRICES = ("per_year", "per_quarter", "per_month", "price")
TERM_FIELDS = ("period", "currency", "scale")
"""Columns that say, row by row, what the amounts beside them mean."""
RULE_FIELDS = {
    table: {key: a for key, a in attributes.items() if key != "link" and a.kind != "price"}
    for table, attributes in ATTRIBUTES.items()
}
"""Those of terminals and sites that are read from one column each, as they stand."""
FIELDS: dict[ImportKind, tuple[str, ...]] = {
    "terminals": (*NODE_FIELDS, "link", *RULE_FIELDS["terminals"]),
    "sites": (*NODE_FIELDS, "opening_cost", *_PRICES, *RULE_FIELDS["sites"], *TERM_FIELDS),
    "hubs": NODE_FIELDS,
    "quotes": ("terminal", "site", "link", "install", *_PRICES, "available", *TERM_FIELDS),
}
PRICE_FIELDS: dict[str, Period | None] = {
    "opening_cost": "one-off",
    "install": "one-off",
    "per_year": "yearly",
    "per_quarter": "quarterly",
    "per_month": "monthly",
    "price": None,
}
PLUS = " + "
"""Joins the columns of one price field, which are then added."""
_MERGED = ("columns", "meanings", "scales", "exchange_rates")


@dataclass(frozen=True)
class ImportChoices:
    """Whatever is None, or absent from `columns`, is guessed."""

    kind: ImportKind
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
    """For terminals, or quotes, whose row names none."""
    opening_cost: float | None = None
    """For sites whose row names none."""
    period: Period | None = None
    """Of amounts that do not say."""
    update: bool = False
    """A row whose id the project has already changes that node, rather than adding another."""
    skip_strays: bool = False
    """Leave out points at 0, 0 or far from all the others."""
    near: str | None = None
    """A town's name, or "lon,lat", near the points: it tells their coordinate system."""

    skip_hidden: bool = False
    """Leave out the rows that a workbook hides."""
    ignored: tuple[str, ...] = ()
    """Columns that no field may be guessed to be."""
    meanings: Mapping[str, str] = field(default_factory=dict)
    """What a word, a range such as ">800" or "*" stands for; an empty meaning is an empty cell."""
    scales: Mapping[str, float] = field(default_factory=dict)
    """What 1 stands for in a column of amounts; under an empty name, in all of them."""
    currency: str | None = None
    """Of amounts that name none."""
    exchange_rates: Mapping[str, float] = field(default_factory=dict)
    """What one unit of each other currency is worth in the project's."""
    empty_as_zero: bool = False
    """An empty price beside others in its row means that there is nothing to pay."""

    def changed(self, changes: Mapping[str, Any]) -> "ImportChoices":
        """With these fields replaced, but mappings added to; None takes an entry out."""
        merged = {name: {**getattr(self, name), **changes.get(name, {})} for name in _MERGED}
        kept = {n: {k: v for k, v in merged[n].items() if v is not None} for n in _MERGED}
        return replace(self, **{**changes, **kept})


class Question(InputError):
    """The file can be read in more than one way.

    `flags` tells the command line's user how to settle it. `answers` offers the same to the
    window's, as a label and the changes to `ImportChoices` for each. `typed` names a field of
    those whose value the user may type instead.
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
