"""Currencies by their codes, signs and names. A sign such as $ may stand for several."""

import re
import unicodedata
from functools import cache, lru_cache

from accessnet_gui.core.parsing.amounts.wording import Lexicon, Wording, any_of

_CODES = (
    "AED AFN ANG AOA ARS AUD AWG AZN BBD BDT BGN BHD BIF BMD BND BRL BSD BTN BWP BYN BZD CAD CDF "
    "CHF CLP CNY COP CRC CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GHS GIP GMD GNF GTQ "
    "GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD "
    "KZT LAK LBP LKR LRD LSL LYD MDL MGA MKD MMK MNT MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK "
    "NPR NZD OMR PAB PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SRD "
    "SSP STN SYP SZL THB TJS TMT TND TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XOF "
    "XPF YER ZAR ZMW ZWG MAD PEN AMD BAM BOB GEL MOP SOS"
)
_CODES_THAT_ARE_WORDS = "ALL CUP TOP TRY"
_NAMES = {
    "EUR": "€ euro euros евро ευρώ 欧元 ユーロ يورو",
    "USD": "us-$ $-us u-$-s us-dollar* u-s-dollar* 美元 米ドル",
    "CAD": "ca-$ can-$ c-$ $-ca canadian-dollar*",
    "AUD": "au-$ a-$ australian-dollar*",
    "NZD": "nz-$",
    "HKD": "hk-$",
    "SGD": "s-$ sg-$",
    "TWD": "nt-$",
    "MXN": "mx-$ mex-$",
    "BRL": "r-$ reais",
    "GBP": "pounds-sterling pound-sterling sterling",
    "CHF": "sfr franken swiss-franc* francs-suisses",
    "JPY": "yen 円",
    "CNY": "yuan rmb 人民币",
    "KRW": "₩ won 원",
    "INR": "₹",
    "RUB": "₽ руб рубл* rouble* ruble*",
    "UAH": "₴ грн",
    "PLN": "zł złot*",
    "CZK": "kč",
    "HUF": "forint*",
    "RON": "lei",
    "BGN": "лв",
    "TRY": "₺ tl",
    "ILS": "₪ nis shekel*",
    "NGN": "₦ naira",
    "GHS": "gh-₵ ₵ cedi cedis",
    "KES": "ksh kshs",
    "TZS": "tsh tshs",
    "UGX": "ush ushs",
    "ETB": "birr",
    "ZAR": "rand (-r-)",
    "IDR": "rp rupiah",
    "MYR": "rm ringgit",
    "PHP": "₱",
    "THB": "฿ baht บาท",
    "VND": "₫",
    "BDT": "৳ taka",
    "KZT": "₸ тенге",
}
_SHARED = {
    "$": ("$ dollar* dólar* доллар* ドル دولار", "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU"),
    "£": ("£ pounds", "GBP EGP GIP FKP SHP SSP"),
    "¥": ("¥", "JPY CNY"),
    "元": ("元", "CNY TWD HKD"),
    "kr": ("kr kronor kroner", "SEK NOK DKK ISK"),
    "Rs": ("rs rupee*", "INR PKR LKR NPR MUR SCR"),
    "CFA": ("fcfa f-cfa francs-cfa cfa", "XOF XAF"),
    "francs": ("francs", "CHF XOF XAF XPF CDF RWF BIF DJF GNF KMF"),
    "pesos": ("pesos", "MXN ARS CLP COP UYU DOP PHP CUP"),
    "shillings": ("shilling* shs", "KES TZS UGX SOS"),
    "dirhams": ("dirham* dh dhs درهم", "MAD AED"),
    "dinars": ("dinar* دينار", "DZD TND LYD JOD KWD BHD IQD RSD"),
    "riyals": ("riyal* rial rials ريال", "SAR QAR OMR YER IRR"),
}
_LEXICON = Lexicon({**_NAMES, **{label: names for label, (names, _) in _SHARED.items()}})
_SIGNS = "".join(c for c in map(chr, range(0x2100)) if unicodedata.category(c) == "Sc")


@cache
def currency_pattern() -> str:
    """Matches any currency in a `Wording`."""
    return f"(?:{'|'.join((any_of(_CODES), *_LEXICON.patterns.values()))}|[{_SIGNS}])"


def take_currencies(wording: Wording, text: str) -> set[str]:
    """Those named in a text: each as its code, or as a sign that several share."""
    found = {match[0].upper() for match in wording.take(any_of(_CODES))}
    for code in _CODES_THAT_ARE_WORDS.split():  # "ALL PRICES" are not in Albanian lek.
        if code in text and re.search(rf"(^|[(\[\da-z])\s*{code}\s*($|[)\]/\d.,])", text):
            found.add(code)
            wording.take(any_of(code))
    found.update(wording.meanings(_LEXICON))
    found.update(match[0] for match in wording.take(f"[{_SIGNS}]"))
    return {a for a in found if not any(codes_of(b) < codes_of(a) for b in found)}


def part_scales_from_codes(wording: Wording) -> None:
    """So that "KEUR" reads as "K EUR"."""
    codes = "eur|euros?|usd|gbp|chf|cad|aud|sek|nok|dkk|pln|czk|huf|jpy|cny|inr|brl|zar|xof|xaf|kr"
    wording.rewrite(rf"(?<!\S)([kmt])({codes})(?!\S)", r"\1 \2")
    wording.rewrite(rf"(?<!\S)({codes})([km])(?!\S)", r"\1 \2")


@lru_cache(maxsize=256)
def currency_called(text: str) -> str:
    """The usual label for a currency as a user wrote it; the text itself if it is not known."""
    wording = Wording(text)
    found = take_currencies(wording, text.upper())
    return found.pop() if len(found) == 1 and not wording.rest else text.strip()


@lru_cache(maxsize=256)
def codes_of(currency: str) -> frozenset[str]:
    return frozenset(_SHARED[currency][1].split() if currency in _SHARED else (currency,))


def usual_code(currency: str) -> str:
    return _SHARED[currency][1].split()[0] if currency in _SHARED else currency


def may_be_same(one: str, other: str) -> bool:
    return not codes_of(one).isdisjoint(codes_of(other))
