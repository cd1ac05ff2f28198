"""The number formats that change what a cell means: leading zeros, a currency or a unit."""

import re
import unicodedata
from functools import partial

from accessnet_gui.core.files.importing.readers.layout import Format
from accessnet_gui.core.files.importing.tables.sheet import StoredNumber

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(General|.)', re.I)
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[+-]\d+)?")
_CODE = re.compile(
    r"\b([A-Z]{3}|(?i:kr|zł|kč|ft|lei|ksh|rp|rs|rm|fr|f?cfa|руб|лв|грн)|R)\b|[円元원]"
)
_RATE = re.compile(r"[kmg]b(ps|it|/s)", re.IGNORECASE)
_PERIOD_OR_SCALE = re.compile(r"/|\b(per|p\.? ?[am]|pcm|k|m|mio|mln|tsd)\b", re.IGNORECASE)


def excel_format(code: str) -> Format | None:
    """None for a format that only changes how a number looks."""
    pattern, literals = "", [""]
    for found in _TOKEN.finditer(code):
        if found[4] == ";":  # What follows is for negative numbers.
            break
        if found[4] and (found[4] in "0#?.,%" or (found[4].isascii() and found[4].isalpha())):
            pattern += found[4]
            literals.append("")
        else:
            literals[-1] += "".join(filter(None, found.groups()))
    if not re.fullmatch(r"[0#?.,]+|General", pattern):
        return None
    if re.fullmatch("#*00+", pattern):
        return partial(_padded, pattern, literals)
    # A comma at the end shows thousands, of a value that is stored in full.
    return unit_format(" ".join(" ".join(literals).split()), is_scaled=pattern.endswith(","))


def unit_format(words: str, *, is_scaled: bool) -> Format | None:
    """For what a format writes beside the digits, such as "$", "€/month" or "Gbps"."""
    currency = _currency_in(words)
    qualified = currency and _PERIOD_OR_SCALE.search(words.replace(currency, " "))
    if not is_scaled and (qualified or _RATE.search(words)):
        return lambda value: f"{value} {words}" if _NUMBER.fullmatch(value) else value
    if currency:
        return lambda v: StoredNumber.of_money(v, currency) if _NUMBER.fullmatch(v) else v
    return None


def _currency_in(words: str) -> str:
    for sign in words:
        if unicodedata.category(sign) == "Sc":
            dollar = re.search(r"\b(?![KM]\$)[A-Z]{1,3}\$", words)
            return dollar[0] if dollar else sign
    code = _CODE.search(words)
    return code[0] if code else ""


def _padded(pattern: str, literals: list[str], value: str) -> str:
    """42 under "S"0000 is S0042."""
    if not value.isdecimal():
        return value
    digits = value.zfill(pattern.count("0")).rjust(len(pattern))
    spare = len(digits) - len(pattern)
    places = [digits[: spare + 1], *digits[spare + 1 :], ""]
    return "".join(a + b.strip() for a, b in zip(literals, places, strict=True)).strip()
