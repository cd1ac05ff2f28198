"""One description of a field, shared by the tables, the inspector and the forms."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any

from msgspec.structs import replace

from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import PRICE, range_of
from accessnet_gui.core.model.rows import Row
from accessnet_gui.core.parsing.amounts.terms import terms_in
from accessnet_gui.views.tables.value_kinds import Counts, Number, ValueKind


@dataclass(frozen=True, eq=False)
class Field:
    """By default, the attribute `key` of a row."""

    key: str
    label: str
    kind: ValueKind
    unit: str = ""
    help: str = ""
    empty: str = ""
    """What having no value means, such as "no limit"."""
    width: int = 10
    """In characters: of its column while that is blank, and the least in a short table."""
    getter: Callable[[Any], Any] | None = None
    setter: Callable[[Any, Any], Any] | None = None
    """Gives a copy of a row with a new value."""
    project_setter: Callable[[Project, Sequence[tuple[Any, Any]]], Project] | None = None
    """For a value that is kept outside its row. It takes pairs of row and value."""
    derived: bool = False
    """Worked out from other things, such as the plan, and so read-only."""
    out_of_date: bool = False
    imported: bool = False
    """Kept as the text that a file had, which may well be numbers."""
    unused: bool = False
    """It has no column until some row has a value, typed in the inspector or pasted by header."""
    formerly: tuple[str, ...] = ()
    """Labels that users' spreadsheets may still have."""

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def former_headers(self) -> list[str]:
        return [header for old in self.formerly for header in (old, f"{old} ({self.unit})")]

    @cached_property
    def numeric(self) -> bool:
        return isinstance(self.kind, Number)

    @cached_property
    def value(self) -> Callable[[Any], Any]:
        return self.getter or attrgetter(self.key)

    def show(self, row: Any) -> str:
        return self.kind.show(self.value(row))

    def text(self, row: Any) -> str:
        return self.kind.text(self.value(row))

    def column(self, rows: Iterable[Any], write: Callable[[list[Any]], list[str]]) -> list[str]:
        """The texts that `write` makes of these rows' values. It gets each value only once."""
        values = list(map(self.value, rows))
        if isinstance(self.kind, Counts):  # Mappings, which cannot be keys.
            return write(values)
        distinct = list(dict.fromkeys(values))
        texts = write(distinct)
        if len(distinct) == len(values):
            return texts
        return list(map(dict(zip(distinct, texts, strict=True)).__getitem__, values))

    def put(self, row: Row, value: Any) -> Any:
        return self.setter(row, value) if self.setter else replace(row, **{self.key: value})


def number_field(
    key: str, label: str, unit: str = "", help: str = "", *, empty: str = "", **kind: Any
) -> Field:
    """A number within the range that the project file allows. With `empty`, it is optional."""
    allowed = range_of(key)
    assert allowed
    number = Number(allowed, unit, required=not empty, **kind)
    return Field(key, label, number, unit, help, empty, width=8)


def price_field(
    key: str, label: str, currency: str, help: str = "", *, per: str = "", scale: float = 1.0
) -> Field:
    """An amount of money, where blank means free. `per` is such as "/km/year"."""
    period = terms_in(per)[0].period or "one-off"
    number = Number(PRICE, currency, blank=0.0, required=False, scale=scale, period=period)
    return Field(key, label, number, currency + per, help, width=9)
