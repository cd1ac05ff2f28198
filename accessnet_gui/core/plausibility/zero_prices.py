"""What costs nothing, and so draws every plan to it."""

from collections.abc import Iterator

import numpy as np

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.catalogue_edits import NOUNS, usable_models
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Band, Link, Uplink
from accessnet_gui.core.model.tariffs import tariff_prices
from accessnet_gui.core.presentation.phrases import counted, length, listed


def zero_prices(project: Project) -> Iterator[Finding]:
    usable = usable_models(project)
    for leased in ("links", "uplinks"):
        for link in usable[leased]:
            yield from _free_bands(leased, link)
    for table in ("cards", "routers"):
        for model in usable[table]:
            if not (model.cost or model.per_year):
                message = f"The {NOUNS[table]} {model.id} costs nothing. Enter its price."
                yield Finding("warning", message, **{table: (model.id,)})
    # A site that is required or equipped is already there, so it may well be paid for.
    sites = [s for s in project.sites if s.status == "candidate" and s.installed is None]
    if free := [site for site in sites if not (site.opening_cost or site.per_year)]:
        message = (
            f"Opening {listed([site.label for site in free], 3)} costs nothing. Enter an opening "
            "or a yearly cost, unless there really is none."
        )
        yield Finding("warning", message, sites=tuple(site.id for site in free))
    if quotes := [q for q in project.quotes if q.available and not (q.install or q.per_year)]:
        terminals = tuple(dict.fromkeys(quote.terminal for quote in quotes))
        names = [project.terminals[project.terminal_index[t]].label for t in terminals]
        message = (
            f"{counted(len(quotes), 'quote')} for {listed(names, 3)} "
            f"{'has' if len(quotes) == 1 else 'have'} no price, which makes the link free. "
            "Enter the price, or bar the pair."
        )
        yield Finding("warning", message, terminals)


def _free_bands(table: str, link: Link | Uplink) -> Iterator[Finding]:
    if link.siteless:
        if not np.any(tariff_prices(link, np.zeros(1))):
            message = (
                f"{link.id} links cost nothing. They need no site, so no price for each km "
                "counts. Enter a one-off or a yearly price."
            )
            yield Finding("warning", message, links=(link.id,))
        return
    reach = float("inf") if link.max_km is None else link.max_km
    bands = [band for band in link.tariff if band.from_km <= reach]
    if free := sorted(band.from_km for band in bands if band == Band(from_km=band.from_km)):
        where = f" in the band from {length(free[0])}" * (len(free) < len(bands))
        message = f"{link.id} {table} cost nothing{where}. Enter their tariff."
        yield Finding("warning", message, **{table: (link.id,)})
