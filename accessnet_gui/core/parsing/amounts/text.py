"""Reading an amount: 4800, "€4,800", "4.8k", "400 USD/month", "free"."""

import re
import unicodedata
from collections.abc import Callable

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.amounts.currencies import currency_called, may_be_same
from accessnet_gui.core.parsing.amounts.terms import TIMES_A_YEAR, Period, Terms, terms_in
from accessnet_gui.core.parsing.amounts.wording import Wording, any_of
from accessnet_gui.core.parsing.number_text import parse_number

_AMOUNT = re.compile(
    r"(?P<before>[^\d]*?)(?P<digits>(?:(?<![^\W\d])[.,])?\d(?:[\d.,'’ ]*\d)?(?:[eE][+-]?\d+)?)"
    r"(?:[.,][-–]{1,2}|[.,](?!\S))?(?P<after>[^\d]*)"
)
_PLAIN = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_NO_TERMS = Terms()
_MINUS = re.compile(r"^\s*[-−]|[-−]\s*$")
_HEDGE = re.compile(r"[~≈<>≤≥?±*]|^\s*[(–]|[-–+]\s*$|#")
_MILLIONS = re.compile(r"^\s*m{1,2}(?![^\W\d]|/|\.\w)|^\s*m(?=/)", re.IGNORECASE)
_FREE = (
    "free free-of-charge foc no-charge nil zero waived included incl inclusive gratuit* offert* "
    "inclus* gratis incluido* incluído* kostenlos kostenfrei inklusive inkl entfällt inbegrepen "
    "бесплатно 無料 免费 무료"
)
_SCALE_WORDS = {1: "", 0.01: "cents", 1e3: "k", 1e4: "万", 1e5: "lakh", 1e6: "M", 1e9: "bn"}
_LONGEST = 80


def split_amount(text: str, own_currency: str = "") -> tuple[str, Terms]:
    """The digits of an amount, and the terms that the rest of its text states.

    Every word must be understood: "400 per km" or "from 400" is no amount. `own_currency` is
    understood whatever it is called.
    """
    if _PLAIN.fullmatch(text):
        return text, _NO_TERMS
    plain = unicodedata.normalize("NFKC", text[: _LONGEST + 1]).strip()
    if found := len(plain) <= _LONGEST and _AMOUNT.fullmatch(plain):
        before, digits, after = found.groups()
        sign = "-" if _MINUS.search(before) else ""
        before = _MINUS.sub("", before)
        if before.strip() == "R" and len(digits) > 3:  # A lone R is the rand; R12 is a code.
            before = "ZAR"
        words = f"{before} {_MILLIONS.sub(' million ', after).replace('+', ' plus ')}"
        terms, rest = terms_in(words.strip())
        if own_currency and rest and rest == Wording(own_currency).rest:
            terms, rest = terms._replace(currency=own_currency), ()
        if not (rest or terms.unclear or terms.spans or _HEDGE.search(f"{before}0{after}")):
            return sign + digits, terms
    elif (wording := Wording(plain)).take(any_of(_FREE)) and not wording.rest:
        return "0", Terms()
    raise InputError(f'"{text.strip()[:60]}" is not an amount.')


def read_amount(
    text: str, read_number: Callable[[str], float], currency: str, period: Period | None
) -> float:
    """An amount typed where it must be in this currency, and for this period if one is known."""
    digits, terms = split_amount(text, currency)
    shown = f'"{text.strip()[:60]}"'
    if terms.currency and not may_be_same(terms.currency, currency_called(currency)):
        raise InputError(
            f"{shown} is in {terms.currency}, but the project is in {currency}. Convert it first; "
            "an import takes a rate of exchange."
        )
    amount = scaled(read_number(digits), terms.scale or 1)
    if terms.period in (None, period):
        return amount
    if terms.period in TIMES_A_YEAR and period in TIMES_A_YEAR:
        return scaled(amount, TIMES_A_YEAR[terms.period] / TIMES_A_YEAR[period])
    wanted = f"this amount is {period}" if period else "only the number is wanted here"
    raise InputError(f"{shown} is {terms.period}, but {wanted}.")


def restated(text: str, heading: Terms) -> str:
    """An amount with those terms of its heading that it does not state itself."""
    try:
        digits, own = split_amount(text)
    except InputError:
        return text
    scale = _SCALE_WORDS.get(own.scale or heading.scale or 1)
    if scale is None:
        raise InputError(f'"{text.strip()[:60]}" is in a unit that only an import can read.')
    period = own.period or heading.period
    return " ".join(filter(None, (digits, scale, own.currency or heading.currency, period)))


def parse_exchange_rate(text: str) -> float:
    """Rates often have three decimals, so 1.085 is not taken for a thousand and more."""
    rate = parse_number(text, "." if "." in text else None)
    if rate <= 0:
        raise InputError("A rate of exchange must be above 0.")
    return rate


def scaled(amount: float, factor: float) -> float:
    """The product, without the binary dust that would make 4.35 thousand 4349.999…"""
    return amount if factor == 1 else float(f"{amount * factor:.14g}")
