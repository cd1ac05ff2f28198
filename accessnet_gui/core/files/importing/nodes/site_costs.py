"""The opening cost and the yearly cost of each site, from all the columns that give a part."""

from collections.abc import Collection

from accessnet_gui.core.files.importing.choices import ImportChoices
from accessnet_gui.core.files.importing.prices.reading import PriceReader
from accessnet_gui.core.files.importing.prices.stated_terms import RowTerms
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.column_reading import free_columns
from accessnet_gui.core.files.importing.tables.table import SourceTable

_PLAN_COSTS = (
    (
        "links_cost",
        "sites_cost",
        "routers_cost",
        "cards_cost",
        "total_one_off",
        "total_per_year",
        "total",
    ),
    ("Links", "Sites", "Routers", "Cards", "All one-off", "All yearly", "Total"),
)
"""As the CSV and GIS files name them, and as the workbook does before the currency."""
_BACKHAUL_COST = ("backhaul_cost", "Backhaul")
"""Beside those, if the project has hubs."""


class SiteCosts:
    def __init__(
        self,
        table: SourceTable,
        used: Collection[int],
        currency: str,
        choices: ImportChoices,
        report: Report,
    ) -> None:
        self._table = table
        self._reader = PriceReader(table, currency, choices, report)
        used = {*used, *_plan_columns(table)}
        self._charges = self._reader.find(free_columns(table, choices, report, used))
        free = free_columns(table, choices, report, used) if self._charges else []
        self.row_terms = RowTerms(table, free, choices, report)

    def read(self, excused: Collection[int], file_mark: str | None) -> dict[str, dict[int, float]]:
        """The values by field. The `excused` rows may leave a whole cost empty."""
        if not self._charges:
            return {}
        rows = range(len(self._table))
        (prices,) = self._reader.read([self._charges], rows, self.row_terms, file_mark=file_mark)
        costs: dict[str, dict[int, float]] = {"opening_cost": {}, "per_year": {}}
        for row, (once, yearly, lacking) in prices.items():
            # One answer can cost every site that has no opening cost, but not so a rent.
            needed = [
                part
                for part in lacking
                if (once is not None if part.is_once else yearly is not None or row not in excused)
            ]
            self._reader.refuse_empty(row, needed)
            if once is not None:
                costs["opening_cost"][row] = once
            if yearly is not None:
                costs["per_year"][row] = yearly
        return costs


def _plan_columns(table: SourceTable) -> list[int]:
    """In an exported table of sites, what the plan spends at each. That is not the site's price."""
    headers = [header.partition(" (")[0] for header in table.headers]
    own = next((names for names in _PLAN_COSTS if set(names) <= set(headers)), ())
    spent = {*own, *_BACKHAUL_COST} if own else set()
    return [column for column, header in enumerate(headers) if header in spent]
