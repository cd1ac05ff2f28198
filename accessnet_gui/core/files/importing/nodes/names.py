"""Finding the column of names, by its header or else by its cells, in any script."""

import re
from collections.abc import Sequence

from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import is_blank, sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, HINT, NO, WORD, YES, fit

_HEADER_WEIGHTS = {EXACT: 3.0, WORD: 0.6, HINT: 0.3, 0: 0.0}
_LONGEST_NAME = 120
# Chinese, Japanese and Korean headers end in the sign for a name.
_NAMED_UNSPACED = re.compile("(名称?|名稱|名前|명|명칭|이름)$|^ชื่อ")
_ADDRESS_UNSPACED = re.compile("住所|所在地|地址|주소|소재지|ที่อยู่")
_LETTERS = re.compile(r"[^\W\d_]{2}")
_NO_NAME = re.compile(
    r"://|www\.|\S@\S|^[{\[<]|^\w+ ?\(+-?\d|^\d{4}-\d\d-\d\d|^[\w.:/-]*\d[\w.:/-]*$", re.A
)
"""Addresses on the web, data, dates and codes."""
_HOUSE_NUMBER = re.compile(r"^\d+\w?,? \w|\d+(丁目|番地|号|號|번길)|, ?\d")


def guess_name_column(
    table: SourceTable, free: Sequence[int], *, by_cells: bool = True
) -> int | None:
    scores = {column: _score(table, column, by_cells) for column in free}
    return max(filter(scores.get, scores), key=scores.__getitem__, default=None)


def tell_name_column(table: SourceTable, report: Report) -> None:
    column = report.columns.get("name")
    if column is None:
        report.note("No column of names was taken, so the ids stand for them.", "--column")
    else:
        header = table.headers[column]
        basis = "" if _strength(header) >= WORD else ", going by its cells"
        report.note(f'Names are from column "{header}"{basis}.', "--column")


def _strength(header: str) -> int:
    return max(fit(header, "name"), WORD if _NAMED_UNSPACED.search(header) else 0)


def _could_be_name(cell: str) -> bool:
    is_quantity = cell[0].isdigit() and len(cell.split()) < 3  # Such as "10 Gbps" or "30 m".
    return not (is_quantity or _NO_NAME.search(cell) or cell.lower() in YES | NO)


def _score(table: SourceTable, column: int, by_cells: bool) -> float:
    """Above 0 for a column that could hold names. They tell rows apart, and are made of words."""
    header, cells = table.headers[column], table.columns[column]
    strength, sample = _strength(header), sample_of(cells)
    if not sample or (strength < WORD and not by_cells):
        return 0
    worded = [cell for cell in sample if _LETTERS.search(cell) and len(cell) <= _LONGEST_NAME]
    if strength < WORD:
        worded = list(filter(_could_be_name, worded))
    if strength < EXACT and len(worded) < 0.6 * len(sample):
        return 0
    distinct = sum(not is_blank(cell) for cell in set(cells)) / len(cells)
    if strength == EXACT:
        filled = sum(map(bool, cells)) / len(cells)
        return distinct + _HEADER_WEIGHTS[EXACT] * filled
    is_other = fit(header, "no_name") >= WORD or _ADDRESS_UNSPACED.search(header)
    if is_other or distinct <= (0.3 if strength else 0.6):
        return 0
    if fit(header, "area") >= WORD:  # A town names a mast well enough, if nothing else does.
        return distinct / 10 if strength else 0
    numbered = sum(bool(_HOUSE_NUMBER.search(cell)) for cell in sample) / len(sample)
    # Tables usually give a name before the things that they say about it.
    return max(0.0, distinct + _HEADER_WEIGHTS[strength] - numbered / 2 - min(column, 10) / 100)
