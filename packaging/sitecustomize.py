"""A package's Python runs this first, to choose its machine code and find its modules quickly."""

import marshal
import mmap
import os
import sys
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path


class ArchiveFinder:
    """Takes compiled modules from one file, which `archiving.py` writes.

    A solve imports some 900, and Windows and its virus scanners are slow to find and open each.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        with (folder / "modules.bin").open("rb") as file:
            self._index = marshal.loads(file.read(int.from_bytes(file.read(8))))
            self._start = file.tell()
            self._content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in self._index:
            return None
        parts, offset, size = self._index[name]
        source, start = self._folder.joinpath(*parts), self._start + offset
        loader = _Loader(name, str(source), memoryview(self._content)[start : start + size])
        spec = ModuleSpec(name, loader, origin=str(source))
        spec.has_location = True
        if source.name == "__init__.py":
            spec.submodule_search_locations = [str(source.parent)]
        return spec


class _Loader(SourceFileLoader):
    def __init__(self, name: str, source: str, compiled: memoryview) -> None:
        super().__init__(name, source)
        self._compiled = compiled

    def path_stats(self, path: str) -> dict[str, int]:
        return {"mtime": 0, "size": 0}  # The modules are compiled so as not to be checked.

    def get_data(self, path: str) -> bytes:
        return bytes(self._compiled) if str(path).endswith(".pyc") else super().get_data(path)


# Any usual x86-64 processor has had this level since 2009, and numpy asks for it too.
os.environ.setdefault("NUMBA_CPU_NAME", "x86-64-v2")
os.environ.setdefault("NUMBA_CPU_FEATURES", "")
with suppress(FileNotFoundError):  # While the package is being built.
    sys.meta_path.insert(sys.meta_path.index(PathFinder), ArchiveFinder(Path(__file__).parent))
