"""The files shipped with the program."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[2]


def resource_path(*parts: str) -> Path:
    # A wheel carries the folder inside the package; a checkout has it beside the package.
    shipped = _PACKAGE / "resources"
    return (shipped if shipped.is_dir() else _PACKAGE.parent / "resources").joinpath(*parts)


def example_paths() -> list[Path]:
    return sorted(resource_path("examples").glob("*.accessnet"))
