"""Zip archives and compressed files, read in memory and only if they unpack to a sensible size."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from pathlib import PurePosixPath

from accessnet_gui.core.files.importing.limits import MAX_ARCHIVE_MEMBERS, MAX_UNPACKED_BYTES
from accessnet_gui.core.model.errors import InputError

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)
_DAMAGED = "It is damaged or cut short. Download or save it again."
_TOO_LARGE = f"It unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB."
_GZIP, _BZIP2 = b"\x1f\x8b", re.compile(rb"BZh\d1AY&SY")

SideFiles = Callable[[str], bytes | None]
"""Gives the file with the same name and another suffix, if there is one."""


def decompressed(content: bytes) -> bytes:
    """What a gzip or bzip2 file holds; any other content as it is."""
    if not (content.startswith(_GZIP) or _BZIP2.match(content)):
        return content
    try:
        with (gzip if content.startswith(_GZIP) else bz2).open(io.BytesIO(content)) as stream:
            content = stream.read(MAX_UNPACKED_BYTES + 1)
    except _DAMAGE as error:
        raise InputError(_DAMAGED) from error
    if len(content) > MAX_UNPACKED_BYTES:
        raise InputError(_TOO_LARGE)
    return content


class Archive:
    def __init__(self, content: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except (*_DAMAGE, NotImplementedError) as error:
            raise InputError(_DAMAGED) from error
        members = self._zip.infolist()
        if len(members) > MAX_ARCHIVE_MEMBERS:
            raise InputError(f"It holds more than the limit of {MAX_ARCHIVE_MEMBERS:,} files.")
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise InputError(_TOO_LARGE)
        # macOS adds a shadow "._name" for each file.
        self.names = [n for n in self._zip.namelist() if not PurePosixPath(n).name.startswith("._")]

    def read(self, name: str) -> bytes:
        try:
            with self._zip.open(name) as member:
                # Asking for the stated size keeps a false one from unpacking any more than that.
                return member.read(self._zip.getinfo(name).file_size + 1)
        except _DAMAGE as error:
            raise InputError(_DAMAGED) from error
        except RuntimeError as error:
            raise InputError(
                "It has a password or an unusual compression. Unpack it, and import what it holds."
            ) from error

    def beside(self, name: str) -> SideFiles:
        """A reader of the members that differ from this one only in their suffix."""

        def side_file(suffix: str) -> bytes | None:
            wanted = (name.rpartition(".")[0] + suffix).lower()
            return next((self.read(n) for n in self.names if n.lower() == wanted), None)

        return side_file
