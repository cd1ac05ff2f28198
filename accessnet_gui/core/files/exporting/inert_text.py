"""Keeping users' text as text, in formats that would run it or choke on it."""

import re

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# These would turn round whatever follows a name on its line.
_DIRECTION_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")
_BREAKS = re.compile("[ \t\r\n\u2028\u2029]+")
_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
_SIGNED_NUMBER = re.compile(r"[+-]\d*([.,]\d+)?")
_CONTROL_PICTURES = 0x2400


def printable(text: str) -> str:
    """With a visible stand-in, such as ␇, for each character that XML or a font cannot hold."""
    return _UNPRINTABLE.sub(_stand_in, text)


def one_line(text: str) -> str:
    """Fit to be drawn as a label."""
    return _BREAKS.sub(" ", _DIRECTION_OVERRIDES.sub("", printable(text))).strip()


def no_formula(text: str) -> str:
    """For a CSV cell: an apostrophe goes before what a spreadsheet would calculate."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def _stand_in(match: re.Match[str]) -> str:
    code = ord(match[0])
    return chr(_CONTROL_PICTURES + code) if code < 0x20 else "\ufffd"
