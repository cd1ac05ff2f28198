"""MapInfo tables (TAB) and their interchange format (MIF)."""

import re
from contextlib import AbstractContextManager
from pathlib import Path

from accessnet_gui.core.files.gdal import MAPINFO
from accessnet_gui.core.files.importing.readers.archive import SideFiles
from accessnet_gui.core.files.importing.readers.encoding import known_encoding
from accessnet_gui.core.files.importing.readers.layers import BYTE_FOR_BYTE, copied, read_layer
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.model.errors import InputError

SIDE_SUFFIXES = {".tab": (".dat", ".map", ".id", ".ind"), ".mif": (".mid",)}

_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_STARTS = {
    ".tab": re.compile(rb"\s*!table\s", re.IGNORECASE),
    ".mif": re.compile(rb"\s*version\s+\d+\s+(charset|delimiter|coordsys|columns)\b", re.I),
}
_OWN_DATA = re.compile(rb'^\s*type\s+"?(native|linked|dbf)\b', re.IGNORECASE | re.MULTILINE)
_OTHER_TABLES = re.compile(rb'create\s+view|open\s+table|\\IsSeamless"\s*=\s*"true', re.IGNORECASE)
_CHARSET = re.compile(rb'(charset\s+)"?([\w-]+)"?', re.IGNORECASE)
_CHARSETS = {
    "windowslatin1": "cp1252",
    "windowslatin2": "cp1250",
    "windowscyrillic": "cp1251",
    "windowsgreek": "cp1253",
    "windowsturkish": "cp1254",
    "windowshebrew": "cp1255",
    "windowsarabic": "cp1256",
    "windowsbalticrim": "cp1257",
    "windowsvietnamese": "cp1258",
    "windowsthai": "cp874",
    "windowsjapanese": "cp932",
    "windowssimpchinese": "cp936",
    "windowskorean": "cp949",
    "windowstradchinese": "cp950",
}


def kind_of(content: bytes) -> str | None:
    """The suffix that a MapInfo file should have. A .tab file may also be a plain table."""
    start = content[:1000].removeprefix(_BYTE_ORDER_MARK)
    return next((suffix for suffix, sign in _STARTS.items() if sign.match(start)), None)


def read_mapinfo(
    content: bytes, kind: str, side_file: SideFiles, encoding: str | None
) -> list[SourceSheet]:
    charset = _CHARSET.search(content, 0, 1000)
    with opened_mapinfo(content, kind, side_file) as path:
        layer = read_layer(path, encoding=BYTE_FOR_BYTE)
    layer = layer.decoded(_codec(charset[2].decode()) if charset else None, encoding)
    if kind == ".tab" or side_file(".mid"):
        return layer.sheets()
    return layer.sheets(
        "There is no .mid file beside it, so the places have no names or other columns."
    )


def opened_mapinfo(content: bytes, kind: str, side_file: SideFiles) -> AbstractContextManager[Path]:
    # Told of no character set, GDAL leaves the bytes alone.
    neutral = _CHARSET.sub(rb'\1"Neutral"', content.removeprefix(_BYTE_ORDER_MARK))
    sides = _table_files(content, side_file) if kind == ".tab" else {".mid": side_file(".mid")}
    return copied({kind: neutral, **sides}, MAPINFO)


def _table_files(content: bytes, side_file: SideFiles) -> dict[str, bytes | None]:
    own = _OWN_DATA.search(content)
    if not own or _OTHER_TABLES.search(content):
        raise InputError(
            "It is a MapInfo table that refers to other files, which are never followed. "
            "Import those, or save a copy of the table as native TAB or as MIF."
        )
    rows = ".dbf" if own[1].lower() == b"dbf" else ".dat"
    files = {suffix: side_file(suffix) for suffix in (rows, ".map", ".id")}
    needed = list(files) if files[".map"] or files[".id"] else [rows]
    if missing := [suffix for suffix in needed if not files[suffix]]:
        raise InputError(f"Its {missing[0]} file is missing. Keep a table's files in one folder.")
    return files


def _codec(charset: str) -> str | None:
    name = charset.lower()
    return _CHARSETS.get(name) or known_encoding(name.replace("codepage", "cp"))
