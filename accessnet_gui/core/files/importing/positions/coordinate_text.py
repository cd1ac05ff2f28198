"""Coordinates as people write them: 43,6045, 43°36'16"N, 20E32'20", pairs, WKT and WKB."""

import json
import re
import unicodedata
from typing import Literal, NamedTuple

from accessnet_gui.core.files.importing.positions.geometries import (
    Places,
    centre_of,
    from_esri,
    places_in_wkb,
    places_of,
)
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.number_text import parse_number

Axis = Literal["x", "y", ""]
Notation = Literal["plain", "geometry", "survey", "named"]
"""A geometry has x first, and a survey's GPS cell the latitude. A named pair is given x first."""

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
_SIGNED_PART = re.compile(r"""(?<=\d)([ °':]+)-(?=\d)""")
_SURVEY_POINT = re.compile(r"(-?\d+\.\d+) (-?\d+\.\d+) (-?[\d.]+) ([\d.]+)")
_NAMED = re.compile(
    r"""\b(?:(lat|latitude)|lon|lng|long|longitude)\b["']?\s*[:=]?\s*["']?"""
    r"([+-]?\d+(?:\.\d+|,\d+)?(?:e-\d+)?)(?=\s*(?:$|[\"',;|/})\]]|l))",
    re.IGNORECASE,
)
_WKT = re.compile(r"(?:srid=\d+;)?\s*(?:multi)?(point|polygon|linestring)\s*+z?m?\s*\(", re.I)
_WKB = re.compile(r"0[01][0-9a-fA-F]{40,}")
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
    notation: Notation = "plain"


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
    plain = _with_one_sign(plain)
    letters = re.findall("[a-z]+", plain)
    if len(letters) > 1 or (letters and letters[0] not in _LETTERS):
        raise refusal
    axis, sign = _LETTERS[letters[0]] if letters else ("", 1)
    if letters == ["o"] and o_is_east:
        sign = 1
    found = _SEXAGESIMAL.fullmatch(re.sub("[a-z]+", " ", plain).strip())
    # 43°-36'-14" has dashes between its parts, but 43 -36 14 has a misplaced minus.
    if (
        found
        and not re.search(r"\d -\d", plain)
        and (degrees := _degrees(found.groups()[1:])) is not None
    ):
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
    if ("lat" in text.lower() and (pair := _named_pair(text))) or (pair := _surveyed(text)):
        return pair
    if (places := _geometry(text.strip())) is not None:
        if len(places) != 1 or len(places[0]) < 2:
            raise InputError(f'"{text.strip()[:40]}" is not one point or area.')
        return Pair(str(places[0][0]), str(places[0][1]), "geometry")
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


def _with_one_sign(text: str) -> str:
    """Within a degree of the equator or of Greenwich, the minus is put on minutes or seconds."""
    found = _SIGNED_PART.search(text)
    if (
        not found
        or not re.fullmatch(r"-.*|[0 °':]+", text[: found.start()])
        or re.search("[a-z]", text)
    ):
        return text
    return "-" + _SIGNED_PART.sub(r"\1", text).removeprefix("-")


def _named_pair(text: str) -> Pair | None:
    """Such as {'lon': 2.3, 'lat': 48.85} or "Lat: 48.85, Long: 2.3"."""
    found = sorted((bool(lat), number) for lat, number in _NAMED.findall(text[:2000]))
    if [is_latitude for is_latitude, _ in found] != [False, True]:
        return None
    return Pair(found[0][1], found[1][1], "named")


def _surveyed(text: str) -> Pair | None:
    """As ODK writes it: latitude, longitude, altitude and accuracy, or an outline of those."""
    found = [_SURVEY_POINT.fullmatch(part.strip()) for part in text.rstrip("; ").split(";")]
    points = [point.groups() for point in found if point]
    if len(points) < len(found):
        return None
    if len(points) > 1:
        centres = centre_of([points]) if points[0][:2] == points[-1][:2] else ()
        return next((Pair(str(centre.x), str(centre.y), "survey") for centre in centres), None)
    lat, lon, altitude, accuracy = points[0]
    is_box = altitude.partition(".")[0] == lat.partition(".")[0] and len(accuracy) > 6
    return None if is_box else Pair(lat, lon, "survey")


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
        return places_in_wkb(bytes.fromhex(text))[1]
    if text.startswith("{"):
        try:
            geometry = json.loads(text.replace("'", '"').replace("(", "[").replace(")", "]"))
            return places_of(from_esri(geometry))[1]
        except (ValueError, RecursionError):
            return ()
    return None
