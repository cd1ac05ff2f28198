"""Shapefiles, with whichever of their side files came along."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from typing import Any

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.geometries import Places, Shape, centre_of
from accessnet_gui.core.files.importing.limits import check_size
from accessnet_gui.core.files.importing.readers.encoding import (
    code_page_note,
    guess_code_page,
    known_encoding,
)
from accessnet_gui.core.files.importing.readers.features import Feature, feature_sheets
from accessnet_gui.core.files.importing.sheet import Sheet, cell_text

SIDE_SUFFIXES = (".dbf", ".shx", ".prj", ".cpg")

Records = list[dict[str, str] | None]
"""None stands for a deleted record."""


def read_shapefile(
    content: bytes, side_file: Callable[[str], bytes | None], encoding: str | None
) -> list[Sheet]:
    index, table, projection = map(side_file, (".shx", ".dbf", ".prj"))
    files = {"shp": content, "shx": index} if index else {"shp": content}
    geometries = []
    with _reader(**files) as reader:
        for shape in reader.iterShapes():
            geometries.append(_places(shape))
            check_size(len(geometries))
    records: Records = [{} for _ in geometries]
    notes = ["There is no .dbf file beside it, so the places have no names or other columns."]
    if table:
        records, notes = _records(table, side_file(".cpg"), encoding)
    if len(records) != len(geometries):
        raise InputError(
            f"It has {len(geometries):,} shapes, but its .dbf file has {len(records):,} records. "
            "One of them is cut short, or belongs to another shapefile."
        )
    features = (
        Feature(shape, fields, places)
        for (shape, places), fields in zip(geometries, records, strict=True)
        if fields is not None
    )
    crs = (projection or b"").decode("utf-8-sig", "replace").strip() or None
    return [replace(s, notes=(*notes, *s.notes)) for s in feature_sheets(features, crs)]


def read_dbase(
    content: bytes, side_file: Callable[[str], bytes | None], encoding: str | None
) -> list[Sheet]:
    records, notes = _records(content, side_file(".cpg"), encoding)
    features = (Feature("none", fields) for fields in records if fields is not None)
    notes.append("There is no .shp file beside it, so only its columns were read.")
    return [replace(sheet, notes=tuple(notes)) for sheet in feature_sheets(features, None)]


@contextmanager
def _reader(**files: bytes) -> Iterator[Any]:
    import shapefile  # type: ignore[import-untyped]

    streams: dict[str, Any] = {name: io.BytesIO(content) for name, content in files.items()}
    try:
        # Latin-1 keeps every byte, for decoding once all of the text can be seen.
        with warnings.catch_warnings(action="ignore"):
            yield shapefile.Reader(**streams, encoding="latin-1")
    except InputError:
        raise
    except Exception as error:  # The library reports damage in many ways.
        raise InputError(f"The .{next(iter(files))} file is damaged or cut short.") from error


def _places(shape: Any) -> tuple[Shape, Places]:
    kind = shape.shapeTypeName
    if "POINT" in kind:
        return "point", shape.points
    if "POLYGON" in kind:
        ends = pairwise([*shape.parts, len(shape.points)])
        return "area", centre_of([shape.points[start:end] for start, end in ends])
    return ("none" if kind == "NULL" else "line"), ()


def _records(
    table: bytes, code_page: bytes | None, encoding: str | None
) -> tuple[Records, list[str]]:
    with _reader(dbf=table) as reader:
        names = [field.name for field in reader.fields[1:]]
        check_size(reader.numRecords, len(names))
        rows = [
            None if record is None else [cell_text(value) for value in record]
            for record in reader.iterRecords(deleted_as_None=True)
        ]
    foreign = [text for row in (names, *rows) for text in row or () if not text.isascii()]
    encoding, notes = _encoding(" ".join(foreign).encode("latin-1"), code_page, encoding)

    def decoded(text: str) -> str:
        return text if text.isascii() else text.encode("latin-1").decode(encoding, "replace")

    names = list(map(decoded, names))
    return [
        None if row is None else dict(zip(names, map(decoded, row), strict=False)) for row in rows
    ], notes


def _encoding(text: bytes, code_page: bytes | None, chosen: str | None) -> tuple[str, list[str]]:
    """The user's encoding, or else the stated one if the text bears it out, or else a guess."""
    if chosen and not known_encoding(chosen):
        raise InputError(f'"{chosen}" is not an encoding. Try utf-8, cp1252 or cp1250.')
    stated = (code_page or b"").decode("ascii", "ignore").upper().removeprefix("ANSI").strip()
    stated = stated.replace("8859", "iso8859-", 1) if stated[:4] == "8859" else stated
    encoding = chosen or known_encoding(stated) or known_encoding(f"cp{stated}") or "utf-8"
    decoded = text.decode(encoding, "replace")
    # A full field may end in half a character, so a few failures prove nothing.
    failures = decoded.count("\ufffd") - text.count("\ufffd".encode())
    if chosen or failures <= sum(not c.isascii() for c in decoded) / 20:
        return encoding, []
    encoding = guess_code_page(text)
    return encoding, [code_page_note(text, encoding)]
