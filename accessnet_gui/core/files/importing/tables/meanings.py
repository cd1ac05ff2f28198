"""The user's meanings for a column's words and ranges: "Secondary" is 1G, ">800" is 1G."""

import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.report import Mappable, Report
from accessnet_gui.core.files.importing.tables.cells import (
    Numbers,
    is_blank,
    is_readable,
    proven_mark,
)
from accessnet_gui.core.files.importing.tables.column_reading import read_column
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.name_search import folded
from accessnet_gui.core.parsing.number_text import parse_number
from accessnet_gui.core.presentation.phrases import listed

ANY_OTHER = "*"
MOST_WORDS = 60
"""A column with more distinct words than this holds free text."""

_NUMBER = r"\s*(\d[\d.,' ]*?)\s*"
_BETWEEN = re.compile(rf"{_NUMBER}(?:-|–|\.\.|to){_NUMBER}")
_ABOVE = re.compile(rf"(?:(>=|≥|from|at least)|>|over|above|more than){_NUMBER}|{_NUMBER}\+")
_BELOW = re.compile(rf"(?:(<=|≤|up to|at most)|<|under|below|less than){_NUMBER}")


class Span(NamedTuple):
    """Both ends belong to it."""

    low: float
    high: float


def span_of(text: str) -> Span | None:
    """Such as "200-800", ">800", "800+" or "up to 200"; None for anything else."""

    def number(digits: str) -> float:
        return parse_number(digits, ".")

    text = text.strip().lower()
    try:
        if found := _BETWEEN.fullmatch(text):
            return Span(*sorted(map(number, found.groups())))
        if found := _ABOVE.fullmatch(text):
            low = number(found[2] or found[3])
            return Span(low if found[1] or found[3] else math.nextafter(low, math.inf), math.inf)
        if found := _BELOW.fullmatch(text):
            high = number(found[2])
            return Span(-math.inf, high if found[1] else math.nextafter(high, -math.inf))
    except InputError:
        pass
    return None


class Meanings:
    """Reads the column of one field, by the user's meanings first and then by `understand`."""

    def __init__(
        self,
        field: str,
        options: list[str],
        understand: Callable[[str], str],
        choices: ImportChoices,
    ) -> None:
        self._field, self._options, self._understand = field, options, understand
        self._choices = choices
        self._given = {
            word: meaning
            for word, meaning in choices.meanings.items()
            if not meaning or is_readable(meaning, understand)
        }
        self._by_word = {_plain(word): meaning for word, meaning in self._given.items()}
        spans = [(span, m) for word, m in self._given.items() if (span := span_of(word))]
        # Where ranges overlap, the narrowest has the number: ">800" before ">200".
        self._spans = sorted(spans, key=lambda s: (s[0].high - s[0].low, -s[0].low, s[0].high))

    @property
    def are_given(self) -> bool:
        return any(self._given.values())

    def column_among(self, table: SourceTable, columns: list[int]) -> int | None:
        """The one that holds the most of the words that were given a meaning."""
        words = {word for word, meaning in self._by_word.items() if meaning and not word.isdigit()}
        held = {c: len(words & set(map(_plain, set(table.columns[c])))) for c in columns if words}
        return max(filter(held.get, held), key=held.__getitem__, default=None)

    def read(
        self,
        table: SourceTable,
        column: int,
        report: Report,
        read_cell: Callable[[str], str] | None = None,
        is_word: Callable[[str], bool] | None = None,
    ) -> dict[int, str]:
        """Asks about words that it does not know. `is_word` tells those from other bad cells."""
        read_cell, cells = read_cell or self._understand, table.columns[column]
        numbers = Numbers(self._choices.decimal_mark or proven_mark(cells) or ".")
        counts = Counter(cell for cell in cells if not is_blank(cell) or self._is_meant(cell))
        meant: dict[str, str] = {}
        unknown = []
        for cell in counts:
            is_ranged = bool(self._spans) and is_readable(cell, numbers.read)
            is_open = is_ranged or (is_word(cell) if is_word else not is_readable(cell, read_cell))
            meaning = self._meaning(cell, numbers.read(cell) if is_ranged else None, is_open)
            if meaning is not None:
                meant[cell] = meaning and self._understand(meaning)
            elif is_open and not cell.startswith("#"):
                unknown.append(cell)
        self._offer(table.headers[column], counts, unknown, numbers, report)
        if unknown and (len(unknown) <= MOST_WORDS or self._given):
            raise self._question(table.headers[column], unknown, bool(self._spans))
        values = read_column(
            table,
            column,
            lambda cell: meant[cell] if cell in meant else read_cell(cell),
            report,
            lambda cell: cell not in counts,
        )
        return {row: value for row, value in values.items() if value}

    def _is_meant(self, blank: str) -> bool:
        """Such as "NA", when it has a meaning of its own or all other words have one."""
        return _plain(blank) in self._by_word or bool(blank and ANY_OTHER in self._given)

    def _meaning(self, cell: str, number: float | None, is_open: bool) -> str | None:
        if (meaning := self._by_word.get(_plain(cell))) is not None:
            return meaning
        if number is not None:
            for span, meaning in self._spans:
                if span.low <= number <= span.high:
                    return meaning
            if self._field == "link" and self._choices.link and ANY_OTHER not in self._given:
                return ""
        return self._given.get(ANY_OTHER) if is_open else None

    def _offer(
        self,
        header: str,
        counts: Mapping[str, int],
        unknown: list[str],
        numbers: Numbers,
        report: Report,
    ) -> None:
        first = [*unknown[: 5 * MOST_WORDS], *list(counts)[: 5 * MOST_WORDS]]
        words = [cell for cell in dict.fromkeys(first) if not is_readable(cell, numbers.read)]
        has_numbers = len(words) < len(set(first))
        if len(counts) <= len(self._options):  # So few numbers are codes, such as 1, 3 and 12.
            words = list(dict.fromkeys(first))
        understood = {
            word: self._understand(word)
            for word in words[:MOST_WORDS]
            if word not in unknown and is_readable(word, self._understand)
        }
        report.mappable[self._field] = Mappable(
            header, self._options, words[:MOST_WORDS], understood, has_numbers
        )

    def _question(self, header: str, unknown: list[str], has_spans: bool) -> Question:
        quoted = listed([f'"{word[:40]}"' for word in unknown], 6)
        word = ANY_OTHER if has_spans else unknown[0][:40]
        ignoring = {"columns": {self._field: ""}}
        return Question(
            f'What does column "{header}" mean by {quoted}?',
            f'Say so for each with --map "{word}=MEANING", where MEANING is one of '
            f'{", ".join(self._options[:12])}; "*" stands for all others. Or leave the column out '
            f"with --column {self._field}=.",
            {"Leave the column out": ignoring},
            typed="meanings",
        )


def check_meanings(
    choices: ImportChoices, readers: Sequence[Callable[[str], str]], options: list[str]
) -> None:
    """Refuse a meaning that no field of this import could have."""
    for word, meaning in choices.meanings.items():
        if meaning and not any(is_readable(meaning, read) for read in readers):
            raise InputError(
                f'"{word}" cannot mean "{meaning}". The meanings are {listed(options, 12)}.'
            )


def _plain(word: str) -> str:
    return " ".join(folded(word).removesuffix(".0").split())
