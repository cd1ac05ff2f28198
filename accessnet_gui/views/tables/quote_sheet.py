"""The quotes as a sheet."""

from collections.abc import Collection, Iterator
from itertools import chain, product, repeat
from typing import Any

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.costing.checker import price_links
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.link_references import quoted_link
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.core.model.validation import FieldError
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.network_fields import quote_fields, quotes_name_links
from accessnet_gui.views.tables.network_sheets import NetworkSheet
from accessnet_gui.views.tables.sheet import CellError, Entries


class QuoteSheet(NetworkSheet):
    table, noun = "quotes", "quote"
    unique = ("terminal", "site", "link")
    naming = ("terminal",)

    @property
    def identity(self) -> str:  # type: ignore[override]
        named = quotes_name_links(self.document.project)
        return "terminal, site and link type" if named else "terminal and site"

    def fields(self) -> list[Field]:
        return quote_fields(self.document.project)

    def selected(self) -> list[int]:
        sites, terminals = self.document.selection.sites, self.document.selection.terminals
        return [
            position
            for position, quote in enumerate(self.rows if sites or terminals else ())
            if (not sites or quote.site in sites) and (not terminals or quote.terminal in terminals)
        ]

    def ids_of(self, positions: Collection[int]) -> dict[str, Any]:
        quotes = [self.rows[position] for position in positions]
        sites = {quote.site for quote in quotes if quote.site}
        return {"sites": sites, "terminals": {quote.terminal for quote in quotes}}

    def enter(self, entries: Entries, action: str = "", decimal_mark: str | None = None) -> None:
        """A siteless link type clears the site, as neither cell could be changed alone."""
        fields = {field.key: field for field in (*self.fields(), *entries)}
        link, site = fields["link"], fields["site"]
        if link in entries and site not in entries:
            siteless = {
                text for text in set(entries[link].values()) if self._is_siteless(link, text)
            }
            if blanks := {at: "" for at, text in entries[link].items() if text in siteless}:
                entries = {**entries, site: blanks}
        try:
            super().enter(entries, action, decimal_mark)
        except FieldError as error:
            positions = {position for texts in entries.values() for position in texts}
            if len(positions) > 1:
                raise
            raise CellError(next(iter(entries)), positions.pop(), error.cause) from error

    def new_rows(self) -> Iterator[Quote]:
        """For a paste to fill. They name no link type, as it may have no such column."""
        project = self.document.project
        taken = {quote.key for quote in project.quotes}
        for terminal, site in self._pairs():
            if (quote := Quote(terminal=terminal, site=site)).key not in taken:
                taken.add(quote.key)
                yield quote
        if quotes_name_links(project):  # A pair then has room for several.
            yield from repeat(Quote(terminal=project.terminals[0].id))

    def new_row(self) -> Quote:
        """For the first link with no quote, at its tariff: at zero, it would upset the plan."""
        project = self.document.project
        taken = {(q.terminal, q.site, quoted_link(project, q)) for q in project.quotes}
        for terminal, pair_site in self._pairs():
            at = project.terminal_index[terminal]
            for circuit in project.circuits.of_terminal(at):
                for service in project.services[project.circuits.link[circuit]]:
                    link = project.links[service]
                    site = None if link.siteless else pair_site
                    if (site or link.siteless) and (terminal, site, link.id) not in taken:
                        is_plain = site and link.id == project.terminals[at].link
                        quote = Quote(
                            terminal=terminal, site=site, link=None if is_plain else link.id
                        )
                        return self._at_tariff(quote, circuit, service)
        raise InputError("There is no room for 1 more quote.")

    def _pairs(self) -> Iterator[tuple[str, str | None]]:
        """Those of the selected nodes first."""
        project, selection = self.document.project, self.document.selection
        if not project.terminals or not (project.sites or any(k.siteless for k in project.links)):
            raise InputError("A quote needs a terminal and a site. Add those first.")
        terminals = project.terminal_index
        sites: Collection[str | None] = project.site_index.keys() or [None]
        wanted = product(sorted(selection.terminals) or terminals, sorted(selection.sites) or sites)
        return chain(wanted, product(terminals, sites))

    def _at_tariff(self, quote: Quote, circuit: int, link: int) -> Quote:
        project = self.document.project
        site = project.site_index[quote.site] if quote.site else NO_SITE
        priced = price_links(project, np.array([circuit]), np.array([site]), np.array([link]))
        if np.isinf(priced.one_off[0]):
            return quote
        install, per_year = round(float(priced.one_off[0]), 2), round(float(priced.per_year[0]), 2)
        return replace(quote, install=install, per_year=per_year)

    def _is_siteless(self, field: Field, text: str) -> bool:
        try:
            link = field.kind.parse(text)
        except InputError:
            return False
        return link is not None and self.document.project.link_by_id[link].siteless
