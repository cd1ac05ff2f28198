"""The bands of one tariff as a sheet."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from msgspec.structs import replace

from accessnet_gui.core.model.catalogue_edits import NOUNS, CatalogueTable
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import KM
from accessnet_gui.core.model.rows import Band, Leased
from accessnet_gui.document.document import Document
from accessnet_gui.views.tables.field import Field, price_field
from accessnet_gui.views.tables.sheet import Sheet
from accessnet_gui.views.tables.value_kinds import Number

_FIRST_EDGE_KM = 10.0
_DISTANCE = Number(KM, "km", often_thousands=False)


class BandSheet(Sheet):
    noun = "band"
    unique, identity = ("from_km",), "start"
    compact = True

    def __init__(self, document: Document, table: CatalogueTable) -> None:
        super().__init__(document)
        self._table = table
        self.link_position = 0
        self.monthly = False
        """How rentals are shown and typed. They are always kept by the year."""

    @property
    def links(self) -> list[Leased]:
        return list(getattr(self.document.project, self._table))

    @property
    def link(self) -> Leased | None:
        links = self.links
        return links[self.link_position] if self.link_position < len(links) else None

    @property
    def rows(self) -> Sequence[Band]:
        return self.link.tariff if self.link else ()

    def fields(self) -> list[Field]:
        currency = self.document.project.currency
        period, scale = ("/month", 1 / 12) if self.monthly else ("/year", 1.0)
        start = "A link takes the last band that it reaches, for its whole length."
        rental, by_km = "Whatever the length.", "Times the whole billed length."
        # The columns are in the order in which carriers list them, for pasting.
        return [
            Field("from_km", "From", _DISTANCE, "km", start, width=6),
            price_field("install", "One-off", currency, f"Paid once. {rental}"),
            price_field("install_per_km", "One-off", currency, f"Paid once. {by_km}", per="/km"),
            price_field("per_year", "Rental", currency, rental, per=period, scale=scale),
            price_field("per_km_year", "Rental", currency, by_km, per=f"/km{period}", scale=scale),
            Field(
                "to_km",
                "Up to",
                _DISTANCE,
                "km",
                "Where the next band starts, or the reach ends.",
                "no limit",
                width=8,
                getter=self._end_of,
                derived=True,
            ),
        ]

    def new_rows(self) -> Iterator[Band]:
        """Each starts farther out, at the prices of the last: adding one changes no cost."""
        if self.link is None:
            raise InputError(f"There is no {NOUNS[self._table]} for a band. Add one first.")
        band = max(self.rows, key=lambda band: band.from_km, default=None)
        if band is None:
            yield (band := Band(from_km=0))
        while True:
            step = min(band.from_km, 100) or _FIRST_EDGE_KM
            yield (band := replace(band, from_km=band.from_km + step))

    def with_rows(self, rows: Sequence[Any]) -> Project:
        links = self.links
        links[self.link_position] = replace(links[self.link_position], tariff=tuple(rows))
        return self.document.project.replace(**{self._table: links})

    def without(self, positions: Collection[int]) -> Project:
        return self.with_rows([band for p, band in enumerate(self.rows) if p not in positions])

    def _end_of(self, band: Band) -> float | None:
        ends = [other.from_km for other in self.rows if other.from_km > band.from_km]
        if self.link and self.link.max_km is not None:
            ends.append(self.link.max_km)
        return min(ends, default=None)
