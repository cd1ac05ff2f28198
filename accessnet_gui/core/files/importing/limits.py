"""How large a file may be. The limits are far above real use, and make a refusal quick."""

from accessnet_gui.core.model.errors import InputError

MAX_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 500 * 2**20
MAX_ARCHIVE_MEMBERS = 10_000
MAX_ROWS = 1_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 30_000_000
MAX_ELEMENTS = 6_000_000
MAX_DEPTH = 100


def check_size(rows: int, columns: int = 1) -> None:
    for count, limit, unit in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                f"It is over the limit of {limit:,} {unit}. Save just the part that you need."
            )


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"It is nested more deeply than the limit of {MAX_DEPTH} levels.")
