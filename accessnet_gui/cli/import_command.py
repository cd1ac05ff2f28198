"""`accessnet import`."""

from typing import Any


def add_parser(commands: Any) -> None:
    commands.add_parser("import", help="add terminals, sites or quotes from a file")
