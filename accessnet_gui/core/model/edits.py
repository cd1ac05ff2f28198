"""Edits to sites, terminals and hubs. Each returns a new project, or raises `InputError`."""

from collections.abc import Collection, Container, Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from msgspec.structs import replace

from accessnet_gui.core.model.attributes import redirected
from accessnet_gui.core.model.defaults import usual_opening_cost, with_default_uplinks
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Hub, Quote, Site, Terminal


def free_ids(prefix: str, taken: Container[str], first: int = 1) -> Iterator[str]:
    """Ids such as T1, T2, ... that are not taken."""
    return (name for number in count(first) if (name := f"{prefix}{number}") not in taken)


def add_site(project: Project, x: float, y: float) -> Project:
    """The new site comes last."""
    site_id = next(free_ids("S", project.site_index, len(project.sites) + 1))
    site = Site(id=site_id, x=x, y=y, opening_cost=usual_opening_cost(project))
    return project.replace(sites=(*project.sites, site))


def add_terminal(project: Project, x: float, y: float, link: str) -> Project:
    """The new terminal comes last."""
    terminal_id = next(free_ids("T", project.terminal_index, len(project.terminals) + 1))
    terminal = Terminal(id=terminal_id, x=x, y=y, link=link)
    return project.replace(terminals=(*project.terminals, terminal))


def add_hub(project: Project, x: float, y: float) -> Project:
    """The new hub comes last."""
    hub = Hub(id=next(free_ids("H", project.hub_index, len(project.hubs) + 1)), x=x, y=y)
    return with_default_uplinks(project.replace(hubs=(*project.hubs, hub)))


def change_nodes(
    project: Project,
    *,
    sites: Mapping[str, Mapping[str, Any]] | None = None,
    terminals: Mapping[str, Mapping[str, Any]] | None = None,
    hubs: Mapping[str, Mapping[str, Any]] | None = None,
) -> Project:
    """Set fields, given as {id: {field: value}}. Pins and quotes follow a changed id."""
    sites, terminals = sites or {}, terminals or {}
    site_names, terminal_names = _new_ids(sites), _new_ids(terminals)
    new_terminals = _changed(project.terminals, project.terminal_index, terminals)
    new_terminals = redirected("terminals", new_terminals, "sites", site_names)
    quotes = _quotes_kept_with_their_types(project, new_terminals)
    if site_names or terminal_names:
        quotes = tuple(
            replace(
                quote,
                site=quote.site and site_names.get(quote.site, quote.site),
                terminal=terminal_names.get(quote.terminal, quote.terminal),
            )
            for quote in quotes
        )
    return project.replace(
        sites=_changed(project.sites, project.site_index, sites),
        terminals=new_terminals,
        hubs=_changed(project.hubs, project.hub_index, hubs or {}),
        quotes=quotes,
    )


def _changed(
    rows: Sequence[Any], index: Mapping[str, int], changes: Mapping[str, Mapping[str, Any]]
) -> list[Any]:
    changed = list(rows)
    for row_id, fields in changes.items():
        changed[index[row_id]] = replace(rows[index[row_id]], **fields)
    return changed


def _quotes_kept_with_their_types(project: Project, terminals: list[Terminal]) -> tuple[Quote, ...]:
    """A quote with no site cannot pass to a link type that needs one, so it names the old type."""
    if all(quote.site or quote.link for quote in project.quotes):
        return project.quotes
    siteless = {link.id for link in project.links if link.siteless}
    quotes = {quote.key: quote for quote in project.quotes}
    for old, new in zip(project.terminals, terminals, strict=True):
        if new.link not in siteless and (quote := quotes.pop((old.id, None, None), None)):
            named = replace(quote, link=old.link)
            if not quote.available or named.key not in quotes:
                quotes[named.key] = named
    return tuple(quotes.values())


def _new_ids(changes: Mapping[str, Mapping[str, Any]]) -> dict[str, str]:
    return {old: fields["id"] for old, fields in changes.items() if fields.get("id", old) != old}


def remove_nodes(
    project: Project,
    *,
    sites: Collection[str] = (),
    terminals: Collection[str] = (),
    hubs: Collection[str] = (),
) -> Project:
    """Remove nodes, with their quotes and the pins to them."""
    sites, terminals = set(sites), set(terminals)
    kept = (terminal for terminal in project.terminals if terminal.id not in terminals)
    return project.replace(
        sites=[site for site in project.sites if site.id not in sites],
        terminals=redirected("terminals", kept, "sites", dict.fromkeys(sites)),
        hubs=[hub for hub in project.hubs if hub.id not in hubs],
        quotes=[q for q in project.quotes if q.site not in sites and q.terminal not in terminals],
    )


def set_quotes(project: Project, quotes: Collection[Quote]) -> Project:
    """Add quotes, each replacing any earlier one for its pair and link type."""
    by_key = {quote.key: quote for quote in (*project.quotes, *quotes)}
    return project.replace(quotes=by_key.values())
