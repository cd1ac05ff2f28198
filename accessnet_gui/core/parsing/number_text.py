"""Reading numbers as people type them: 1234.5, 1 234,5, 1.234,50, 1'234.5."""

import math
import re
import unicodedata

from accessnet_gui.core.model.errors import InputError

_SPACES_AND_APOSTROPHES = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_SIMPLE = re.compile(r"[0-9]{1,15}(\.[0-9]{1,2})?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(_\d{2,3})*_\d{3}(\.\d*)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def parse_number(text: str, decimal_mark: str | None = None) -> float:
    """The number in a text, or `InputError`.

    `decimal_mark` only settles texts such as 1,234 that could be read both ways; without it, those
    are refused.
    """
    if _SIMPLE.fullmatch(text):
        return float(text)
    bare = _bare(text)
    mark = evident_decimal_mark(bare) or decimal_mark
    if mark is None and _EITHER.fullmatch(bare):
        whole, fraction = re.sub("[.,]", "", bare), bare.replace(",", ".")
        raise InputError(
            f'"{text.strip()}" could be {whole} or a decimal. Write {whole} or {fraction}0.'
        )
    grouping = "." if mark == "," else ","
    digits = bare.replace(grouping, "_").replace(",", ".")
    readable = "_" not in bare and (_PLAIN.fullmatch(digits) or _GROUPED.fullmatch(digits))
    if not readable or not math.isfinite(number := float(digits)):
        raise InputError(f'"{text.strip()[:60]}" is not a number.')
    return number


def evident_decimal_mark(text: str) -> str | None:
    """The decimal mark that a number's own text proves, if any."""
    bare = _bare(text)
    marks = re.findall("[.,]", bare)
    if not marks or _EITHER.fullmatch(bare):
        return None
    if len(marks) > 1 and len(set(marks)) == 1:  # A repeated mark groups thousands.
        return "," if marks[0] == "." else "."
    return marks[-1]


def _bare(text: str) -> str:
    """Without outer spaces, and the spaces or apostrophes that group digits."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    return _SPACES_AND_APOSTROPHES.sub("", text.strip())
