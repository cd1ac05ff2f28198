"""Sorting and filtering, a column at a time so that large tables stay quick."""

import operator
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.number_text import evident_decimal_mark, parse_number
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.value_kinds import Number

_DIGITS = re.compile(r"([0-9]+)")
_ACCENTS = re.compile("[\u0300-\u036f]")
_COMPARISON = re.compile(r"(<=|>=|<|>|=)?\s*(.*)", re.DOTALL)
_NUMERALS = re.compile(r"\W*\d[\d\W]*(?:[eE][+-]?\d+)?")
_PLAIN_DECIMAL = re.compile(r"-?\d+\.\d+")
_TEXTS_JUDGED = 200
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def sorted_rows(
    rows: Sequence[Any], positions: Sequence[int], field: Field, *, descending: bool
) -> list[int]:
    """Numbers by value, and texts so that T2 comes before T10. Blanks come last."""
    if field.numeric:
        keys = list(map(field.value, rows))
    elif field.imported and _holds_numbers(rows, field):
        keys = _numbers_in(list(map(field.value, rows)))
    else:
        keys = [text or None for text in _in_bulk(_padded, _folded_column(rows, field))]
    filled = [position for position in positions if keys[position] is not None]
    filled.sort(key=keys.__getitem__, reverse=descending)
    return filled + [position for position in positions if keys[position] is None]


def named_column(fields: Sequence[Field], query: str) -> tuple[Field | None, str]:
    """The column that a query such as "capacity > 800" starts with, and the rest of it."""
    for field in fields:
        if found := re.fullmatch(rf"{re.escape(_folded(field.label))}\s*([<>=].*)", _folded(query)):
            return field, found[1]
    return None, query


def matching_rows(rows: Sequence[Any], fields: Sequence[Field], query: str) -> list[int]:
    """The rows that hold every word of a query, whatever its case and accents.

    A query may instead be "=word", for a whole cell, or a comparison such as ">10".
    """
    found = _COMPARISON.fullmatch(_folded(query.strip()))
    assert found
    sign, rest = found.groups()
    if len(fields) == 1 and (fields[0].numeric or sign in _COMPARE):
        return _compared(rows, fields[0], sign, rest)
    if sign in _COMPARE:
        measures = [field for field in fields if field.numeric or field.imported]
        return sorted({p for field in measures for p in _compared(rows, field, sign, rest)})
    columns = [_folded_column(rows, field) for field in fields if not field.numeric]
    if sign:
        return [p for p, cells in enumerate(zip(*columns, strict=True)) if rest in cells]
    lines = list(map("\n".join, zip(*columns, strict=True)))
    positions = list(range(len(lines)))
    for word in rest.split():
        positions = [position for position in positions if word in lines[position]]
    return positions


def _compared(rows: Sequence[Any], field: Field, sign: str | None, text: str) -> list[int]:
    (wanted,) = _numbers_in([text])
    if wanted is None:
        return []
    compare = _COMPARE.get(sign or "", operator.eq)
    if isinstance(kind := field.kind, Number):
        values = map(field.value, rows)
        numbers = [None if n is None else round(n * kind.scale, kind.decimals) for n in values]
    else:
        numbers = _numbers_in(field.column(rows, lambda values: list(map(kind.text, values))))
    return [p for p, number in enumerate(numbers) if number is not None and compare(number, wanted)]


def _holds_numbers(rows: Sequence[Any], field: Field) -> bool:
    """Most of its different texts, going by the first: a few may be such as "NA"."""
    texts = list(islice(dict.fromkeys(filter(None, map(field.value, rows))), _TEXTS_JUDGED))
    return 2 * sum(number is not None for number in _numbers_in(texts)) >= len(texts)


def _numbers_in(texts: Sequence[str]) -> list[float | None]:
    """None for a text that is no number. Together they settle what one such as 1,250 means."""
    likely = list(filter(_NUMERALS.fullmatch, dict.fromkeys(texts)))
    marked = islice((text for text in likely if "," in text or "." in text), _TEXTS_JUDGED)
    marks = Counter(map(evident_decimal_mark, marked))
    mark = "," if marks[","] > marks["."] else "."
    numbers = {}
    for text in likely:
        if text.isdecimal() or (mark == "." and _PLAIN_DECIMAL.fullmatch(text)):
            numbers[text] = float(text)  # Many times quicker.
        else:
            with suppress(InputError):
                numbers[text] = parse_number(text.rstrip("% "), mark)
    return list(map(numbers.get, texts))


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
