"""Coordinates as people write them: 43,6045, 43°36'16"N, 20E32'20", pairs, WKT and WKB."""

import json
import re
import struct
import unicodedata
from typing import Literal, NamedTuple

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.geometries import Places, centre_of, places_of
from accessnet_gui.core.number_text import parse_number

Axis = Literal["x", "y", ""]

_LONGEST = 120
_LETTERS: dict[str, tuple[Axis, int]] = {
    **dict.fromkeys(("n", "north", "nord", "norte"), ("y", 1)),
    **dict.fromkeys(("s", "z", "south", "sud", "sur", "sul"), ("y", -1)),
    **dict.fromkeys(("e", "l", "east", "est", "este", "ost", "leste"), ("x", 1)),
    **dict.fromkeys(("w", "o", "west", "ouest", "oeste", "ovest"), ("x", -1)),
}
_MARKS = str.maketrans(
    dict.fromkeys("º˚", "°") | dict.fromkeys("′’‘´`", "'") | dict.fromkeys("″”“", '"')
    | dict.fromkeys("−–—‐‑", "-")
)  # fmt: skip
_NUMBER = r"\d+(?:[.,]\d+)?"
_DECIMAL = re.compile(rf"[+-]?(?:{_NUMBER}|[.,]\d+|\d+\.)(?:e[+-]\d+|(?<=[.,]\d)e\d)?")
_UNIT_LETTERS = re.compile(rf"(\d+) ?d(?:eg)? ?({_NUMBER}) ?m(?:in)?(?: ?({_NUMBER}) ?s(?:ec)?)?")
_SEXAGESIMAL = re.compile(
    rf"([+-]?) ?({_NUMBER})(?:[ °:-]+({_NUMBER})(?:[ ':-]+({_NUMBER})[ '\"]*|[ ']*)|[ °]*)"
)
_WKT = re.compile(r"(?:srid=\d+;)?\s*(?:multi)?(point|polygon|linestring)\s*+z?m?\s*\(", re.I)
_WKB = re.compile(r"0[01][0-9a-fA-F]{40,80}")
_PAIR_SHAPES = tuple(
    re.compile(shape, re.IGNORECASE)
    for shape in (
        r"([^;|/]+)[;|/]([^;|/]+)(?:[;|/][-\d., ]+)?",
        r"([^,]+(?:,\d[^,]*)?) ?, ([^,]+(?:,\d[^,]*)?)(?:, [-\d.]+)?",
        r"(?=.*[.°nsew])([^,]+),([^,]+)(?:,[-\d.]+)?",
        r"([+-]?\d+,\d+),([+-]?\d+,\d+)",
        r"([nsew][^nsew]+)([nsewo][^nsew]+)",
        r"([^nsew]+[nsew])([^nsew]+[nsewo])",
        r"(\S+) (\S+)(?: [-\d.]+)?",
        r"([+-]?\d+ ?°[^°]*) ([+-]?\d+ ?°[^°]*)",
    )
)


class Angle(NamedTuple):
    degrees: float
    axis: Axis = ""
    """Known only from a letter such as N."""


class Pair(NamedTuple):
    first: str
    second: str
    is_geometry: bool = False
    """Whether its notation puts x first."""


def compass_point(word: str) -> tuple[Axis, int] | None:
    """The axis and the sign that a word such as "W" or "Sud" stands for."""
    return _LETTERS.get(word.lower())


def parse_angle(text: str, *, o_is_east: bool = False) -> Angle:
    """Degrees, of any size, or `InputError`. O is west (ouest, oeste) unless it is east (Ost)."""
    if not text.strip():
        raise InputError("It is empty.")
    refusal = InputError(f'"{text.strip()[:60]}" is not a coordinate.')
    plain = _plain(text).lower()
    if len(plain) > _LONGEST:
        raise refusal
    if _DECIMAL.fullmatch(plain) and not re.search(r"e.\d{3}", plain):
        return Angle(float(plain.replace(",", ".")))
    plain = _UNIT_LETTERS.sub(lambda parts: " ".join(filter(None, parts.groups())), plain)
    letters = re.findall("[a-z]+", plain)
    if len(letters) > 1 or (letters and letters[0] not in _LETTERS):
        raise refusal
    axis, sign = _LETTERS[letters[0]] if letters else ("", 1)
    if letters == ["o"] and o_is_east:
        sign = 1
    found = _SEXAGESIMAL.fullmatch(re.sub("[a-z]+", " ", plain).strip())
    if found and (degrees := _degrees(found.groups()[1:])) is not None:
        if found[1] == "-" and axis and sign > 0:
            raise InputError(f'"{text.strip()}" has a minus sign, but is north or east.')
        if axis or "-" not in plain[1:] or (found[4] and degrees <= 180):  # 10-20 is no angle.
            return Angle(degrees * (-1 if found[1] == "-" else sign), axis)
    try:
        return Angle(parse_number(text))
    except InputError:
        raise refusal from None


def split_pair(text: str) -> Pair:
    """The two coordinates in one cell, or `InputError`. An area gives its centre."""
    if not text.strip():
        raise InputError("It is empty.")
    if (places := _geometry(text.strip())) is not None:
        if len(places) != 1 or len(places[0]) < 2:
            raise InputError(f'"{text.strip()[:40]}" is not one point or area.')
        return Pair(str(places[0][0]), str(places[0][1]), is_geometry=True)
    # Some portals write a street address, and then its position in brackets.
    plain = _plain(text[-_LONGEST:]).rpartition("(")[2].removeprefix("geo:").strip("()[] ")
    for shape in _PAIR_SHAPES if len(text) <= _LONGEST or "(" in text[-_LONGEST:] else ():
        if (found := shape.fullmatch(plain)) and _are_coordinates(*found.groups()):
            return Pair(found[1].strip(), found[2].strip())
    raise InputError(f'"{text.strip()[:60]}" is not a pair of coordinates.')


def _plain(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_MARKS))
    return " ".join(text.split()).removeprefix("'")


def _degrees(texts: tuple[str | None, ...]) -> float | None:
    parts = [text.replace(",", ".") for text in texts if text]
    values = list(map(float, parts))
    # Rounding leaves 60 seconds in real files, but never 60 minutes and more.
    if any(value > 60 for value in values[1:]) or "." in "".join(parts[:-1]):
        return None
    return sum(value / 60**place for place, value in enumerate(values))


def _are_coordinates(first: str, second: str) -> bool:
    try:
        axes = parse_angle(first).axis, parse_angle(second).axis
    except InputError:
        return False
    # 43° 36' is one angle, not two.
    return bool(axes[0]) == bool(axes[1]) and ("°" in first) == ("°" in second)


def _geometry(text: str) -> Places | None:
    """The places in WKT, WKB or GeoJSON; None if the text is none of those."""
    if found := _WKT.match(text):
        rings = re.findall(r"\(([^()]*)\)", text)
        outlines = [[corner.split() for corner in ring.split(",")] for ring in rings]
        kind = found[1].lower()
        if kind == "point":
            return [corner for outline in outlines for corner in outline]
        return centre_of(outlines) if kind == "polygon" else ()
    if _WKB.fullmatch(text) and len(text) % 2 == 0:
        content, order = bytes.fromhex(text), "<" if text[1] == "1" else ">"
        (code,) = struct.unpack_from(f"{order}I", content, 1)
        start = 9 if code & 0x20000000 else 5  # PostGIS adds the coordinate system.
        is_point = (code & 0xFFFF) % 1000 == 1 and len(content) >= start + 16
        return [struct.unpack_from(f"{order}dd", content, start)] if is_point else ()
    if text.startswith("{"):
        try:
            return places_of(json.loads(text.replace("'", '"')))[1]
        except (ValueError, RecursionError):
            return ()
    return None
