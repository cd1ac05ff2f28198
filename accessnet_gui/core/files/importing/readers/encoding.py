"""From bytes to text. A code page that had to be guessed is always announced."""

import codecs
import re
from collections import Counter

from accessnet_gui.core.files.importing.positions.coordinate_words import axis_fit
from accessnet_gui.core.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][@-~\x80-\xff]{0,60}")
_UNDECODED = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile("[\0-\x08\x0e-\x19]")
# Kinds of file that may start with enough text to pass for it.
_NOT_TABLES = re.compile(rb"%PDF-|%!PS|\{\\rtf|\x89PNG|GIF8[79]a|\xff\xd8\xff|Rar!\x1a|7z\xbc\xaf")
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
_COMMONEST_LETTERS = {
    **dict.fromkeys(("cp1251", "koi8-r", "cp866"), "оеаинтсрвлкмі"),
    "cp1253": "αάοόιίετσςνηρλκ",
    "cp1255": "יוהלארתבמשםן",
    "cp1256": "اليمونرةدبسع",
    "cp874": "านรอกเงมยลวด",
}
_OTHER_SCRIPTS = (*_COMMONEST_LETTERS, "gb18030", "big5", "cp932", "euc-jp", "cp949")
_COMMONEST_HANGUL = (
    "이다는의에을하가고지기사리로한서도자대시정수인부전동산구주성장원상일제신교학초등중국소"
    "남북천강화영공안경광진양평문보관청군면읍역점회센터우체병마아라나미세연용명포항울창해"
)
_HALF_WIDTH_KANA = re.compile("[\uff66-\uff9f]")
_MISSPELT = re.compile("\ufffd|[ךםןףץςة](?=\\w)|[а-яα-ω][А-ЯΑ-Ω]|\\b[ыьъЫЬЪ]")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding was a guess."""
    marked = _marked_encoding(content)
    is_wide = (known_encoding(encoding or "") or "").startswith(("utf-16", "utf-32"))
    _check_is_text(content, encoding if is_wide else marked)
    if encoding := encoding or marked:
        return _decoded_as(content, encoding), ()
    text = content.decode("utf-8-sig", "surrogateescape")
    if not (stray := _UNDECODED.search(text)):
        return text, ()
    if declared := _declared_encoding(content):
        return _decoded_as(content, declared), ()
    if _mostly_utf8(text[max(0, stray.start() - _SAMPLE_BYTES) : stray.start() + _SAMPLE_BYTES]):
        line = text.count("\n", 0, stray.start()) + 1
        text = _UNDECODED.sub(lambda c: _as_western(c[0]), text)
        return text, (f"The encoding is UTF-8, but for letters (line {line}) read as cp1252.",)
    encoding = _guess_code_page(content)
    return content.decode(encoding, "replace"), (_code_page_note(content, encoding),)


def field_encoding(text: bytes, stated: str | None, chosen: str | None) -> tuple[str, list[str]]:
    """The user's encoding, or else the stated one if the text bears it out, or else a guess."""
    if chosen:
        _check_known(chosen)
    encoding = chosen or stated or "utf-8"
    decoded = text.decode(encoding, "replace")
    # A full field may end in half a character, so a few failures prove nothing.
    failures = decoded.count("\ufffd") - text.count("\ufffd".encode())
    if chosen or failures <= sum(not c.isascii() for c in decoded) / 20:
        return encoding, []
    encoding = _guess_code_page(text)
    return encoding, [_code_page_note(text, encoding)]


def _guess_code_page(content: bytes) -> str:
    if page := _page_of_headers(content):
        return page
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
    if best is None:
        return latin
    # On a few words, the detector confuses the alphabets. Their commonest letters tell them apart.
    page = codecs.lookup(best.encoding).name
    shares = {each: _common_share(sample, each) for each in _COMMONEST_LETTERS}
    likeliest = max(shares, key=shares.__getitem__)
    if page in shares:
        return likeliest if shares[likeliest] > shares[page] + 0.1 else page
    if page == "cp949" and sum(c in _COMMONEST_HANGUL for c in str(best)) < len(sample) / 16:
        return "gb18030"  # The two use the same bytes.
    is_kana = len(_HALF_WIDTH_KANA.findall(str(best))) > len(sample) / 2
    return likeliest if is_kana and shares[likeliest] > 0.7 else page


def _page_of_headers(content: bytes) -> str | None:
    """The page in which the start of a table has the words for longitude and latitude."""
    for page in _OTHER_SCRIPTS:
        cells = re.split(r"[,;|\t\n]", content[:4000].decode(page, "replace"))
        foreign = [cell for cell in cells if not re.search("[A-Za-z]{3}", cell)]
        if all(any(axis_fit(cell, axis) for cell in foreign) for axis in ("longitude", "latitude")):
            return page
    return None


def _common_share(sample: bytes, page: str) -> float:
    text = sample.decode(page, "replace")
    letters = [letter for letter in text.lower() if not letter.isascii()]
    common = sum(letter in _COMMONEST_LETTERS[page] for letter in letters)
    return (common - 3 * len(_MISSPELT.findall(text))) / max(1, len(letters))


def _code_page_note(content: bytes, encoding: str) -> str:
    example = b", ".join(_foreign_words(content)[:3]).decode(encoding, "replace")
    return f'The encoding is not UTF-8. It was taken to be {encoding}, which gives "{example}".'


def known_encoding(name: str) -> str | None:
    try:
        b"    ".decode(name, "replace")
    except (LookupError, ValueError):
        return None
    return codecs.lookup(name).name


def _check_known(encoding: str) -> None:
    if not known_encoding(encoding):
        raise InputError(f'"{encoding}" is not an encoding. Try utf-8, cp1252 or cp1250.')


def _check_is_text(content: bytes, wide_encoding: str | None) -> None:
    # Some programs pad a text file with zeros, or leave a stray control character in it.
    text = content[:_SAMPLE_BYTES].decode(wide_encoding or "latin-1", "replace").rstrip("\0")
    samples = text[:200], text[:4000], text
    if _NOT_TABLES.match(content) or any(
        len(_CONTROL.findall(sample)) > 2 + len(sample) // 50 for sample in samples
    ):
        raise InputError(
            "It is not a kind of file that can be imported. "
            "Save it as CSV, XLSX, GeoPackage, GeoJSON or KML."
        )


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
    _check_known(encoding)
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
