"""Barring pairs, protecting terminals and owning equipment. Each edit returns something new."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Literal

from msgspec.structs import replace

from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Installed, Quote, Site

Pair = tuple[str, str]
"""A terminal's id and a site's."""
EquipmentTable = Literal["routers", "cards"]
MOST_BARS_AT_ONCE = 500_000
SAME_AS_MAIN = ""
"""In place of the id of a backup's link type, which is never blank."""


def barred_sites(project: Project) -> dict[str, tuple[str, ...]]:
    """The sites that each terminal may not use by any link type, for those that have any."""
    barred = defaultdict(list)
    for quote in project.quotes:
        if not quote.available and quote.site and not quote.link:
            barred[quote.terminal].append(quote.site)
    return {terminal: tuple(sites) for terminal, sites in barred.items()}


def change_bars(
    project: Project, *, bar: Iterable[Pair] = (), allow: Iterable[Pair] = ()
) -> Project:
    """Bar some pairs and allow others again.

    A quoted price outlives a bar on its pair, and so does a quote or a ban for one link type.
    """
    bar = list(islice(bar, MOST_BARS_AT_ONCE + 1))
    if len(bar) > MOST_BARS_AT_ONCE:
        raise InputError(
            f"That would bar over {MOST_BARS_AT_ONCE:,} pairs. Exclude the sites, pin the "
            "terminals or set a reach instead."
        )
    quotes = {quote.key: quote for quote in project.quotes}
    for pair in allow:
        if (quote := quotes.get((*pair, None))) and not quote.available:
            if quote.install or quote.per_year:
                quotes[quote.key] = replace(quote, available=True)
            else:  # Left in place, it would make the link free.
                del quotes[quote.key]
    for terminal, site in bar:
        quote = quotes.get((terminal, site, None)) or Quote(terminal=terminal, site=site)
        quotes[quote.key] = replace(quote, available=False)
    return project.replace(quotes=quotes.values())


def protect(project: Project, terminal_ids: Iterable[str], backup_link: str | None) -> Project:
    """Give terminals a backup of one type, or of `SAME_AS_MAIN`. None takes their backups away."""

    def backup(terminal_id: str) -> str | None:
        main = project.terminals[project.terminal_index[terminal_id]].link
        return main if backup_link == SAME_AS_MAIN else backup_link

    return change_nodes(project, terminals={t: {"backup_link": backup(t)} for t in terminal_ids})


def installed_at(site: Site, table: EquipmentTable) -> Mapping[str, int]:
    return getattr(site.installed, table) if site.installed else {}


def with_installed(site: Site, table: EquipmentTable, counts: Mapping[str, int]) -> Site:
    """The site owning these routers, or these cards, in place of those that it had."""
    owned = {model: count for model, count in counts.items() if count}
    installed = replace(site.installed or Installed(), **{table: owned})
    return replace(site, installed=installed if installed.routers or installed.cards else None)
