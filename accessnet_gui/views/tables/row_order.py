"""Sorting and filtering, a column at a time so that large tables stay quick."""

import operator
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.number_text import evident_decimal_mark, parse_number
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.value_kinds import Number

_DIGITS = re.compile(r"([0-9]+)")
_ACCENTS = re.compile("[\u0300-\u036f]")
_COMPARISON = re.compile(r"(<=|>=|<|>|=)?\s*(.*)", re.DOTALL)
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def sorted_rows(
    rows: Sequence[Any], positions: Sequence[int], field: Field, *, descending: bool
) -> list[int]:
    """Numbers by value, and texts so that T2 comes before T10. Blanks come last."""
    if field.numeric:
        keys = list(map(field.value, rows))
    else:
        keys = [text or None for text in _in_bulk(_padded, _folded_column(rows, field))]
    filled = [position for position in positions if keys[position] is not None]
    filled.sort(key=keys.__getitem__, reverse=descending)
    return filled + [position for position in positions if keys[position] is None]


def matching_rows(rows: Sequence[Any], fields: Sequence[Field], query: str) -> list[int]:
    """The rows that hold every word of a query, whatever its case and accents.

    A query may instead be "=word", for a whole cell, or a comparison such as ">10".
    """
    found = _COMPARISON.fullmatch(_folded(query.strip()))
    assert found
    sign, rest = found.groups()
    if len(fields) == 1 and fields[0].numeric:
        return _compared(rows, fields[0], sign, rest)
    if sign in _COMPARE:
        return sorted({p for f in fields if f.numeric for p in _compared(rows, f, sign, rest)})
    columns = [_folded_column(rows, field) for field in fields if not field.numeric]
    if sign:
        return [p for p, cells in enumerate(zip(*columns, strict=True)) if rest in cells]
    lines = list(map("\n".join, zip(*columns, strict=True)))
    positions = list(range(len(lines)))
    for word in rest.split():
        positions = [position for position in positions if word in lines[position]]
    return positions


def _compared(rows: Sequence[Any], field: Field, sign: str | None, text: str) -> list[int]:
    kind = field.kind
    assert isinstance(kind, Number)
    try:
        wanted = parse_number(text, evident_decimal_mark(text) or ".")
    except InputError:
        return []
    compare = _COMPARE.get(sign or "", operator.eq)
    return [
        position
        for position, value in enumerate(map(field.value, rows))
        if value is not None and compare(round(value * kind.scale, kind.decimals), wanted)
    ]


def _folded_column(rows: Sequence[Any], field: Field) -> list[str]:
    return field.column(rows, lambda values: _in_bulk(_folded, list(map(field.kind.show, values))))


def _in_bulk(change: Callable[[str], str], texts: list[str]) -> list[str]:
    """Changing them as one text is several times quicker, unless one holds the separator."""
    changed = change("\0".join(texts)).split("\0")
    return changed if len(changed) == len(texts) else list(map(change, texts))


def _folded(text: str) -> str:
    if text.isascii():
        return text.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold()


def _padded(text: str) -> str:
    parts = _DIGITS.split(text)
    parts[1::2] = [digits.zfill(16) for digits in parts[1::2]]
    return "".join(parts)
