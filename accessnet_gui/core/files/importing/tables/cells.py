"""Reading the cells of a column: tidy text, blanks, and numbers with the file's decimal mark."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from accessnet_gui.core.files.importing.choices import Question
from accessnet_gui.core.files.importing.tables.sheet import StoredNumber
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.number_text import evident_decimal_mark, parse_number

_SAMPLE = 60
_LONGEST_NUMBER = 60
_BLANKS = frozenset(
    ("", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "\\n", "<null>")
)
_UNTIDY = re.compile(r"[^ -~]|=\"|'[=+@-]")
_INVISIBLE = re.compile(
    "\x1b\\[[\\d;]*m|_x000D_|[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\ufeff"
    "\ud800-\udfff\ufffe\uffff]"
)
# The two ways in which exports keep a spreadsheet from reading text as a number or a formula.
_GUARDED = re.compile(r"=\"([^\"]*)\"|'([=+@-].*)")
_NUMERAL = re.compile(r"\W{0,3}\d[\d\s.,'’]*\W{0,3}")


def tidy(text: str) -> str:
    """On one line, without invisible characters, and with accents composed."""
    if isinstance(text, StoredNumber):
        return text
    if not _UNTIDY.search(text):
        return text.strip()
    text = re.sub(r"[^\S ]+", " ", _INVISIBLE.sub("", text)).strip()
    if guarded := _GUARDED.fullmatch(text):
        text = guarded[1] or guarded[2] or ""
    return unicodedata.normalize("NFC", text)


def is_blank(text: str) -> bool:
    return text.lower() in _BLANKS


def sample_of(cells: Sequence[str]) -> list[str]:
    """Some filled cells, from all along a column."""
    spread = [cell for cell in cells[:: max(1, len(cells) // _SAMPLE)] if not is_blank(cell)]
    return spread or list(islice((cell for cell in cells if not is_blank(cell)), _SAMPLE))


def readable_share(cells: Sequence[str], read: Callable[[str], object]) -> float:
    """About what share of the filled cells `read` accepts."""
    sample = sample_of(cells)
    return sum(is_readable(cell, read) for cell in sample) / max(1, len(sample))


def is_readable(cell: str, read: Callable[[str], object]) -> bool:
    try:
        read(cell)
    except InputError:
        return False
    return True


def proven_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that these cells prove, unless they disagree."""
    marked = (c for c in cells if ("," in c or "." in c) and not isinstance(c, StoredNumber))
    numerals = filter(_NUMERAL.fullmatch, marked)
    marks = set(islice(filter(None, map(evident_decimal_mark, numerals)), 2000))
    return marks.pop() if len(marks) == 1 else None


class Numbers:
    """Reads numbers, settling those such as 1,250 by their neighbours or else by asking."""

    def __init__(self, mark: str | None, file_mark: str | None = None) -> None:
        """`mark` is known for these cells. `file_mark` is only what other columns use."""
        self._mark, self._file_mark = mark, file_mark

    def read(self, cell: str) -> float:
        """Raises `InputError` for a bad cell, and `Question` for one that reads both ways."""
        if not cell:
            raise InputError("It is empty.")
        if isinstance(cell, StoredNumber):
            return parse_number(cell, ".")
        if len(cell) > _LONGEST_NUMBER:
            raise InputError(f'"{cell[:_LONGEST_NUMBER]}…" is not a number.')
        number = parse_number(cell, self._mark or self._file_mark or ".")
        if self._mark or (self._file_mark and self._file_mark not in cell):
            return number
        if (by_point := parse_number(cell, ".")) == (by_comma := parse_number(cell, ",")):
            return number
        raise Question(
            f'"{cell}" could be {by_point:.15g} or {by_comma:.15g}.',
            "Name the decimal mark with --decimal point or --decimal comma.",
            {
                f"It is {by_point:.15g}": {"decimal_mark": "."},
                f"It is {by_comma:.15g}": {"decimal_mark": ","},
            },
        )
