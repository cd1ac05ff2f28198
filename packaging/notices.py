"""The licence notices of everything in a package, as one text file."""

import re
from collections.abc import Iterable, Iterator, Mapping
from importlib.metadata import Distribution, distributions
from pathlib import Path

from staging import HERE, ROOT

_NOTICE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_NOT_TEXT = {".py", ".pyc"}


def write_notices(path: Path, site_packages: Path, others: Mapping[str, Path]) -> None:
    """`others` has the notice of each part that pip did not install."""
    libraries = sorted(distributions(path=[str(site_packages)]), key=lambda d: d.name.lower())
    sections = [
        _section("AccessNet", [ROOT / "LICENSE", HERE / "licences" / "README.txt"]),
        *(_section(name, [notice]) for name, notice in others.items()),
        *(_library(library) for library in libraries if library.name != "accessnet"),
        *(_section(text.stem, [text]) for text in sorted(HERE.glob("licences/*-*.txt"))),
    ]
    path.write_text("\n".join(sections), "utf-8")


def _library(library: Distribution) -> str:
    metadata = library.metadata
    terms = (metadata.get_all("License-Expression") or metadata.get_all("License") or [""])[0]
    title = f"{library.name} {library.version}"
    if 0 < len(terms) < 100:
        title += f" ({terms.strip()})"
    return _section(title, _notice_files(library))


def _notice_files(library: Distribution) -> Iterator[Path]:
    for file in library.files or []:
        path = Path(str(file.locate()))
        if _NOTICE.search(str(file)) and file.suffix not in _NOT_TEXT and path.exists():
            yield path


def _section(title: str, files: Iterable[Path]) -> str:
    texts = dict.fromkeys(file.read_text("utf-8", "replace").strip() for file in files)
    return "\n\n".join([f"{'=' * 78}\n{title}\n{'=' * 78}", *texts]) + "\n"
