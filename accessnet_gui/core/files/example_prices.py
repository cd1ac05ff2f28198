"""Telling the prices that came with the program from the planner's own."""

from collections.abc import Iterable
from functools import cache

from accessnet_gui.core.files.catalogue_file import load_catalogue, shipped_catalogues
from accessnet_gui.core.model.catalogue_edits import (
    NOUNS,
    CatalogueRow,
    CatalogueTable,
    catalogue_of,
)
from accessnet_gui.core.model.defaults import EXAMPLE_UPLINKS, new_project
from accessnet_gui.core.model.rows import Card, Link, Uplink
from accessnet_gui.core.presentation.phrases import listed


def at_example_prices(rows: Iterable[CatalogueRow]) -> list[str]:
    """The ids of those that still cost what a shipped one does, whatever they are now called."""
    return [row.id for row in rows if _offer(row) in _example_offers()]


def describe_models(ids: dict[CatalogueTable, list[str]]) -> list[str]:
    """Such as ["link types 2M and 10M", "router A"]."""
    return [
        f"{NOUNS[table]}{'s' * (len(names) > 1)} {listed(names, 4)}"
        for table, names in ids.items()
        if names
    ]


@cache
def _example_offers() -> set[object]:
    catalogues = [catalogue_of(new_project()), *map(load_catalogue, shipped_catalogues())]
    rows = [row for each in catalogues for table in NOUNS for row in getattr(each, table)]
    return set(map(_offer, (*rows, *EXAMPLE_UPLINKS)))


def _offer(row: CatalogueRow) -> object:
    if isinstance(row, Link | Uplink):
        return row.mbps, row.tariff
    size = row.ports if isinstance(row, Card) else row.slots
    return type(row), size, row.cost, row.per_year
