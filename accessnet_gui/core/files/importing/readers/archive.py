"""Zip archives, read in memory and only if they unpack to a sensible size."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Callable
from pathlib import PurePosixPath

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.limits import MAX_ARCHIVE_MEMBERS, MAX_UNPACKED_BYTES

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)
_DAMAGED = "It is damaged or cut short. Download or save it again."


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
            raise InputError(
                f"It unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB."
            )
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

    def beside(self, name: str) -> Callable[[str], bytes | None]:
        """A reader of the members that differ from this one only in their suffix."""

        def side_file(suffix: str) -> bytes | None:
            wanted = (name.rpartition(".")[0] + suffix).lower()
            return next((self.read(n) for n in self.names if n.lower() == wanted), None)

        return side_file
