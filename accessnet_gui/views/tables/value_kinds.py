"""How each kind of value is shown, and read back from what the user types."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from PySide6.QtCore import QLocale

from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.model.ranges import COUNT, PRICE, Range
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.parsing.amounts.terms import Period
from accessnet_gui.core.parsing.amounts.text import read_amount
from accessnet_gui.core.parsing.number_text import parse_number
from accessnet_gui.core.parsing.rate_text import parse_rate
from accessnet_gui.core.presentation.phrases import listed, rate


class ValueKind:
    """Free text, and the base of the other kinds."""

    def show(self, value: Any) -> str:
        """For reading."""
        return self.text(value)

    def show_exactly(self, value: Any) -> str:
        """For a form, where one text is both read and edited."""
        return self.show(value)

    def text(self, value: Any) -> str:
        """For editing and copying: `parse` reads it back."""
        return "" if value is None else str(value)

    def parse(self, text: str, decimal_mark: str | None = None) -> Any:
        """The value meant, or `InputError`. Other cells of a paste may prove the decimal mark."""
        return text.strip()

    @property
    def options(self) -> Sequence[str] | None:
        """Texts to pick from, if this kind has any."""
        return None


@dataclass(frozen=True)
class Name(ValueKind):
    """Text that is usually required, and may come with suggestions."""

    suggestions: Sequence[str] | None = None
    required: bool = True

    def parse(self, text: str, decimal_mark: str | None = None) -> str:
        if self.required and not text.strip():
            raise InputError("This cannot be blank.")
        return text.strip()

    @property
    def options(self) -> Sequence[str] | None:
        return self.suggestions


@dataclass(frozen=True)
class Number(ValueKind):
    allowed: Range
    unit: str = ""
    """May be typed after the number."""
    blank: float | None = None
    required: bool = True
    """Otherwise an empty text means `blank`."""
    scale: float = 1.0
    """What is shown for a stored 1: 100 for per cent, or a twelfth for a monthly price."""
    decimals: int = 4
    often_thousands: bool = True
    """Whether 1,500 is far more likely to be fifteen hundred than one and a half."""
    period: Period | None = None
    """Of a price as it is shown. An amount that is typed for another period is converted."""

    def show(self, value: float | None) -> str:
        if value is None:
            return ""
        text = f"{value * self.scale:z,.{self.decimals}f}"
        return text.rstrip("0").rstrip(".") if self.decimals else text

    def show_exactly(self, value: float | None) -> str:
        with suppress(InputError):
            if self.parse(self.show(value)) == value:
                return self.show(value)
        return self.text(value)

    def text(self, value: float | None) -> str:
        """With the system's decimal mark, which is the one that its spreadsheets expect."""
        return "" if value is None else f"{value * self.scale:z.14g}".replace(".", self._own_mark)

    def parse(self, text: str, decimal_mark: str | None = None) -> float | None:
        if not text.strip():
            if self.required:
                raise InputError("A number is needed here.")
            return self.blank
        number = self._read(
            text.strip(),
            lambda digits: parse_number(digits, decimal_mark or self._likely_mark(digits)),
        )
        if self.allowed.whole and number.is_integer():
            number = int(number)
        if fault := self._shown_range.fault(number):
            raise InputError(fault)
        return number if self.scale == 1 else float(f"{number / self.scale:.14g}")

    @cached_property
    def _own_mark(self) -> str:
        return "," if QLocale().decimalPoint() == "," else "."

    @cached_property
    def _shown_range(self) -> Range:
        low, high, whole, _ = self.allowed
        return (
            self.allowed if self.scale == 1 else Range(low * self.scale, high * self.scale, whole)
        )

    def _read(self, text: str, read_number: Callable[[str], float]) -> float:
        if self.allowed is PRICE:
            return read_amount(text, read_number, self.unit, self.period)
        if self.unit == "Mbps" and not text.startswith("-"):
            return parse_rate(text, read_number)
        if self.unit and text.lower().endswith(self.unit.lower()):
            text = text[: -len(self.unit)] or text
        return read_number(text)

    def _likely_mark(self, digits: str) -> str | None:
        """How to read a number such as 1,444; None if it would be a guess."""
        used, other = (",", ".") if "," in digits else (".", ",")
        if self.allowed.whole:
            return other
        if used == self._own_mark:
            return used
        with suppress(InputError):
            if self._shown_range.fault(parse_number(digits, other)):
                return used
        if self.often_thousands:
            return other
        return "." if used == "." else None


class Choice(ValueKind):
    """One of a few values, each with its text. `also` holds other words for them."""

    def __init__(
        self, texts: Mapping[Any, str], noun: str, also: Mapping[str, Any] | None = None
    ) -> None:
        self._texts, self._noun, self._also = texts, noun, also or {}

    def text(self, value: Any) -> str:
        return self._texts.get(value, "")

    def parse(self, text: str, decimal_mark: str | None = None) -> Any:
        exact = {word: value for value, word in self._texts.items()}
        if text in exact:
            return exact[text]
        loose = {word.strip().casefold(): value for word, value in {**self._also, **exact}.items()}
        if (typed := text.strip().casefold()) in loose:
            return loose[typed]
        with suppress(InputError):  # A link type answers to its rate, however that is written.
            if (usual := rate(parse_rate(typed, parse_number))) in self._also:
                return self._also[usual]
        known = f"The choices are {listed(self.options, 8)}." if exact else "There is none yet."
        raise InputError(f'"{text.strip()[:60]}" is not {self._noun}. {known}')

    @property
    def options(self) -> Sequence[str]:
        return list(self._texts.values())


class NodeReference(ValueKind):
    """A site or a terminal, given by its id or its name. The value is its id."""

    def __init__(
        self,
        nodes: Sequence[Site | Terminal],
        index: Mapping[str, int],
        noun: str,
        *,
        required: bool = True,
    ) -> None:
        self._nodes, self._index, self._noun, self._required = nodes, index, noun, required

    def show(self, value: str | None) -> str:
        return _full_name(self._nodes[self._index[value]]) if value else ""

    def parse(self, text: str, decimal_mark: str | None = None) -> str | None:
        typed = text if text in self._index else text.strip()
        if typed in self._index:
            return typed
        if not typed:
            if self._required:
                raise InputError(f"A {self._noun} is needed here.")
            return None
        found = self._by_any_name.get(typed.casefold(), [])
        if len(found) > 1:
            raise InputError(f'"{typed}" could be {listed(found)}. Type the id of one.')
        if not found:
            hint = suggestion(typed, (node.label for node in self._nodes[:1000]))
            raise InputError(f'No {self._noun} is called "{typed[:60]}".{hint}')
        return found[0]

    @property
    def options(self) -> Sequence[str]:
        return [_full_name(node) for node in self._nodes]

    @cached_property
    def _by_any_name(self) -> dict[str, list[str]]:
        ids: dict[str, list[str]] = {}
        for node in self._nodes:
            for name in {node.id.casefold(), node.name.casefold(), _full_name(node).casefold()}:
                ids.setdefault(name, []).append(node.id)
        return ids


def _full_name(node: Site | Terminal) -> str:
    return node.id if node.label == node.id else f"{node.name} ({node.id})"


@dataclass(frozen=True)
class Several(ValueKind):
    """A list of values of another kind, between semicolons or commas."""

    each: ValueKind

    def show(self, value: Sequence[Any]) -> str:
        return "; ".join(map(self.each.show, value))

    def text(self, value: Sequence[Any]) -> str:
        return "; ".join(map(self.each.text, value))

    def parse(self, text: str, decimal_mark: str | None = None) -> tuple[Any, ...]:
        values = []
        for part in filter(str.strip, text.split(";")):
            try:  # A name may hold a comma.
                values.append(self.each.parse(part))
            except InputError:
                values.extend(self.each.parse(item) for item in part.split(",") if item.strip())
        return tuple(dict.fromkeys(values))

    @property
    def options(self) -> Sequence[str] | None:
        return self.each.options


@dataclass(frozen=True)
class Counts(ValueKind):
    """How many there are of each model, as in "2 × A; 1 × B"."""

    model: Choice

    def text(self, value: Mapping[str, int]) -> str:
        return "; ".join(f"{count} × {model}" for model, count in value.items())

    def parse(self, text: str, decimal_mark: str | None = None) -> dict[str, int]:
        counts: Counter[str] = Counter()
        commas_in_names = any("," in name for name in self.model.options)
        for item in filter(str.strip, re.split(";" if commas_in_names else "[;,]", text)):
            model, count = self._counted(item.strip())
            counts[model] += count
            if fault := COUNT.fault(counts[model]):
                raise InputError(fault)
        return dict(counts)

    def _counted(self, item: str) -> tuple[str, int]:
        try:  # A model's own name may look like a count, as 16x2M does.
            return self.model.parse(item), 1
        except InputError:
            if found := re.fullmatch(r"(\d{1,18})(?:\s*[×*]|\s*x|\s)\s*(.+)", item):
                with suppress(InputError):  # The x may have been the first letter of the name.
                    return self.model.parse(item.removeprefix(found[1])), int(found[1])
                return self.model.parse(found[2]), int(found[1])
            raise
