"""The files shipped with the program."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[2]


def resource_path(*parts: str) -> Path:
    return _shipped("resources").joinpath(*parts)


def manual_path() -> Path:
    return _shipped("docs")


def _shipped(folder: str) -> Path:
    # A wheel carries the folder inside the package; a checkout has it beside the package.
    return _PACKAGE / folder if (_PACKAGE / folder).is_dir() else _PACKAGE.parent / folder


def example_paths() -> list[Path]:
    return sorted(resource_path("examples").glob("*.accessnet"))
