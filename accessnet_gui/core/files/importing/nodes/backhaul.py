"""Which column is a site's existing backhaul. A wrong guess could limit the site's traffic."""

from accessnet_gui.core.files.importing.nodes.link_text import RateReader
from accessnet_gui.core.files.importing.tables.cells import readable_share, sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, WORD, fit, words_of
from accessnet_gui.core.parsing.amounts.terms import terms_in
from accessnet_gui.core.parsing.rate_text import rate_unit_in

_NO_RATE = {"km", "mi", "miles", "distance", "length", "cost", "price", "rent", "id", "mhz", "ghz"}


def guess_backhaul_column(table: SourceTable, free: list[int]) -> int | None:
    """Only a header that says that the site has it already, or is the project file's own."""
    # Beside a downlink, an uplink is one direction of a radio.
    has_downlink = any(
        word.startswith("down") or word == "dl" for h in table.headers for word in words_of(h)
    )
    for column in possible_backhaul(table, free):
        header = table.headers[column]
        is_direction = has_downlink and words_of(header)[0] == "uplink"
        if fit(header, "uplink_mbps") == EXACT and not is_direction:
            return column
    return None


def possible_backhaul(table: SourceTable, columns: list[int]) -> list[int]:
    return [
        column
        for column in columns
        if max(fit(table.headers[column], name) for name in ("uplink_mbps", "backhaul")) >= WORD
        and _holds_rates(table.caption(column), table.columns[column])
    ]


def _holds_rates(caption: str, cells: list[str]) -> bool:
    """Rather than money, lengths, technologies, or 1 for yes."""
    if terms_in(caption)[0].currency or not _NO_RATE.isdisjoint(words_of(caption)):
        return False
    is_flag = set(sample_of(cells)) <= {"0", "1"} and not rate_unit_in(caption)
    return not is_flag and readable_share(cells, RateReader(caption, cells).read) > 0.5
