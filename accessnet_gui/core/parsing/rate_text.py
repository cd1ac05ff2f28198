"""Reading rates as people write them: 30, "10M", "10 Mbit/s", "1GbE", "100/20 Mbps"."""

import re
import unicodedata
from collections.abc import Callable

from accessnet_gui.core.model.errors import InputError

_MBPS_IN = {"": 1e-6, "k": 1e-3, "m": 1.0, "g": 1e3, "t": 1e6}
_LATIN = str.maketrans("кмгтбитс", "kmgtbits")
_PER_SECOND = r"(?:bps|b/s|bits?(?:/s(?:ec)?|ps)?)"
_UNIT = rf"([kmgt])(?:ilo|ega|iga?|eg|era)?(?:{_PER_SECOND}|bs?|be|e|s)?|(){_PER_SECOND}"
_DIRECTION = r"down(?:load|stream)?|up(?:load|stream)?|dl|ul|[↓↑]|sym(?:metric(?:al)?)?"
_ONE_WAY = re.compile(rf"(\d[\d.,' ]{{0,20}}?|\d[\d.]{{0,20}}e[+-]?\d\d?) ?(?:{_UNIT})?")
_UNIT_IN_TEXT = re.compile(
    rf"(?<![^\W\d_])(?:([kmgt]?)(?:ilo|ega|iga)?{_PER_SECOND}|([kmgt])b)(?![a-z])"
)
_LONGEST = 80


def parse_rate(text: str, read_number: Callable[[str], float], bare_unit: float = 1.0) -> float:
    """In Mbps, or `InputError`. Of a rate down and a rate up, the faster sizes the link."""
    ways = split_rate(text)
    units = [unit for _, unit in ways if unit]
    return max(
        read_number(digits) * (unit or (units[-1] if units else bare_unit)) for digits, unit in ways
    )


def split_rate(text: str) -> list[tuple[str, float | None]]:
    """For each direction given, its digits and the Mbps in its unit, if it names one."""
    plain = _plain(text[: _LONGEST + 1])
    parts = [part.strip(" :()") for part in re.split(rf"/(?!s(?!ym))|{_DIRECTION}|, ", plain)]
    ways = [_ONE_WAY.fullmatch(part) for part in parts if part]
    if len(text) > _LONGEST or len(ways) not in (1, 2) or not all(ways):
        raise InputError(f'"{text.strip()[:60]}" is not a rate.')
    return [
        # A bare number is passed on as it came, since it may know its own decimal mark.
        (text if way[1] == text else way[1], _MBPS_IN.get(way[2] or way[3]))
        for way in ways
        if way
    ]


def rate_unit_in(text: str) -> float | None:
    """The Mbps in the unit that a heading or a cell names, if any."""
    found = _UNIT_IN_TEXT.search(_plain(re.sub(r"(?<=[a-z]{2})(?=[KMGT][bB])", " ", text)))
    return _MBPS_IN[found[1] or found[2] or ""] if found else None


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower().translate(_LATIN)
