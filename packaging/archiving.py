"""Gathering the libraries' compiled modules into the one file that `sitecustomize.py` reads."""

import marshal
from contextlib import suppress
from pathlib import Path

_STABLE_FORMAT = 2
"""The package's Python may be another version than this one."""


def archive_modules(site_packages: Path) -> None:
    """The file holds the size of an index, the index, and then each module's .pyc."""
    index, contents, offset = {}, [], 0
    for compiled in sorted(site_packages.glob("*/**/__pycache__/*.pyc")):
        source = compiled.parents[1] / f"{compiled.name.partition('.')[0]}.py"
        if _is_plain_module(source, site_packages):
            parts = source.relative_to(site_packages).parts
            name = ".".join(parts).removesuffix(".py").removesuffix(".__init__")
            contents.append(compiled.read_bytes())
            index[name] = (parts, offset, len(contents[-1]))
            offset += len(contents[-1])
            compiled.unlink()
            with suppress(OSError):
                compiled.parent.rmdir()
    packed_index = marshal.dumps(index, _STABLE_FORMAT)
    archive = b"".join((len(packed_index).to_bytes(8), packed_index, *contents))
    (site_packages / "modules.bin").write_bytes(archive)


def _is_plain_module(source: Path, site_packages: Path) -> bool:
    """Python would prefer a package or an extension module of the same name."""
    namesakes = [source.with_suffix("") / "__init__.py", *source.parent.glob(f"{source.stem}.*")]
    is_rivalled = any(
        p.exists() and p != source and p.suffix in (".py", ".so", ".pyd") for p in namesakes
    )
    folders = source.relative_to(site_packages).parts[:-1]
    return source.exists() and not is_rivalled and all(map(str.isidentifier, folders))
