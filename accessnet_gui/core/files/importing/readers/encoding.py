"""From bytes to text. A code page that had to be guessed is always announced."""

import codecs
import re
from collections import Counter

from accessnet_gui.core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][@-~\x80-\xff]{0,60}")
_UNDECODED = re.compile("[\udc80-\udcff]")
_BINARY = re.compile("[\x01-\x08\x0e-\x19]")
_SAMPLE_BYTES = 2_000_000

# Statistical detectors confuse the Latin code pages on a list of names. Which one gives the
# letters of a single language is a far better test.
_WESTERN = ("àâçéèêëîïôùûœ", "äöüßé", "áéíóúñü¿¡", "áàâãçéêíóôõú", "àèéìíïòóúüç", "åäöæøé")
_CENTRAL = ("ąćęłńóśźż", "áäčďéěíľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_ALPHABETS = {
    "cp1252": (*_WESTERN, "áðéíóúýþæö", "äöõüšž"),
    "cp1250": _CENTRAL,
    "iso8859-2": _CENTRAL,
    "cp1254": ("çğıİöşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
_SYMBOLS = "°ºª€£’‘“”«»–—…´·²\xa0"
_OTHER_SCRIPTS = (
    *("cp1251", "koi8-r", "cp866", "cp1253", "cp1255", "cp1256", "cp874"),
    *("gb18030", "big5", "cp932", "euc-jp", "cp949"),
)


def decode(content: bytes, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding was a guess."""
    if encoding := encoding or _marked_encoding(content):
        return _decoded_as(content, encoding), ()
    text = content.decode("utf-8-sig", "surrogateescape")
    if len(_BINARY.findall(text, 0, 4000)) > 2 + min(len(text), 4000) // 100:
        raise InputError(
            "It is not a kind of file that can be imported. Save it as CSV, XLSX, GeoJSON or KML."
        )
    if not (stray := _UNDECODED.search(text)):
        return text, ()
    if declared := _declared_encoding(content):
        return _decoded_as(content, declared), ()
    if _mostly_utf8(text[max(0, stray.start() - _SAMPLE_BYTES) : stray.start() + _SAMPLE_BYTES]):
        line = text.count("\n", 0, stray.start()) + 1
        text = _UNDECODED.sub(lambda c: _as_western(c[0]), text)
        return text, (f"The encoding is UTF-8, but for letters (line {line}) read as cp1252.",)
    encoding = guess_code_page(content)
    return content.decode(encoding, "replace"), (code_page_note(content, encoding),)


def guess_code_page(content: bytes) -> str:
    words = _foreign_words(content)
    sample = b" ".join(words)
    # The Western page is by far the commonest, so another must fit clearly better.
    fits = {page: _fit(sample, page) + 0.05 * (page == "cp1252") for page in _ALPHABETS}
    latin = max(fits, key=fits.__getitem__)
    unbroken = sum(bool(re.search(rb"[\x80-\xff]{4}|(\x83.){3}", word)) for word in words)
    if unbroken <= len(words) / 10:
        return latin

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS), threshold=0.5).best()
    return best.encoding if best else latin


def code_page_note(content: bytes, encoding: str) -> str:
    example = b", ".join(_foreign_words(content)[:3]).decode(encoding, "replace")
    return f'The encoding is not UTF-8. It was taken to be {encoding}, which gives "{example}".'


def known_encoding(name: str) -> str | None:
    try:
        b"    ".decode(name, "replace")
    except (LookupError, ValueError):
        return None
    return codecs.lookup(name).name


def _foreign_words(content: bytes) -> list[bytes]:
    first = re.search(rb"[\x80-\xff]", content)
    start = max(0, first.start() - 30) if first else 0
    return list(dict.fromkeys(_FOREIGN_WORD.findall(content, start, start + _SAMPLE_BYTES)))[:2000]


def _fit(sample: bytes, page: str) -> float:
    """The share of the characters beyond ASCII that one language of the page accounts for."""
    text = sample.decode(page, "replace")
    counts = Counter(c for c in text if not c.isascii())
    inside_words = len(re.findall(f"(?<=[a-z])[{_SYMBOLS.replace('’', '')}](?=[a-z])", text))
    best = max(
        sum(counts[c] for c in set(letters + letters.upper() + _SYMBOLS))
        for letters in _ALPHABETS[page]
    )
    return (best - inside_words) / max(1, counts.total())


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared_encoding(content: bytes) -> str | None:
    found = _DECLARED.match(content)
    encoding = known_encoding(found[1].decode()) if found else None
    if encoding is None or encoding.startswith(("utf", "ascii")):
        return None  # The bytes have already shown that to be untrue.
    return "cp1252" if encoding == "iso8859-1" else encoding


def _decoded_as(content: bytes, encoding: str) -> str:
    if not known_encoding(encoding):
        raise InputError(f'"{encoding}" is not an encoding. Try utf-8, cp1252 or cp1250.')
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except UnicodeError as error:
        raise InputError(f"It is not {encoding} text throughout. Save it as UTF-8.") from error


def _mostly_utf8(text: str) -> bool:
    """Whether the stray bytes are lone letters among sound UTF-8, as after a careless edit."""
    strays = len(_UNDECODED.findall(text))
    sound = len(re.findall("[^\0-\x7f\udc80-\udcff]", text))
    return sound >= strays and not re.search("[^\0-\x7f][\udc80-\udcff]", text)


def _as_western(escaped: str) -> str:
    return escaped.encode("ascii", "surrogateescape").decode("cp1252", "replace")
