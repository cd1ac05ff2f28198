"""What a project's unavailable quotes forbid, pair by pair."""

from typing import NamedTuple

from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.project import Project


class Ban(NamedTuple):
    terminal: int
    site: int
    """`NO_SITE` for link types that need none."""
    links: tuple[str, ...] = ()
    """The types that are barred; none if nothing at all may join the terminal to the site."""


def list_bans(project: Project) -> list[Ban]:
    """A ban on a type that its terminal could not be given anyway is left out."""
    barred: dict[tuple[int, int], set[str | None]] = {}
    for quote in project.quotes:
        if not quote.available:
            site = NO_SITE if quote.site is None else project.site_index[quote.site]
            barred.setdefault((project.terminal_index[quote.terminal], site), set()).add(quote.link)
    bans = []
    for (terminal, site), names in barred.items():
        if None in names and site != NO_SITE:
            bans.append(Ban(terminal, site))
            continue
        offered = (project.links[at] for at in types_offered(project, terminal))
        fitting = [link.id for link in offered if link.siteless == (site == NO_SITE)]
        if lost := tuple(name for name in fitting if name in names or None in names):
            whole = site != NO_SITE and len(lost) == len(fitting)
            bans.append(Ban(terminal, site, () if whole else lost))
    return bans


def types_offered(project: Project, terminal: int) -> list[int]:
    """The link types that a terminal may be given, in either role."""
    asked = project.circuits.link[project.circuits.of_terminal(terminal)].tolist()
    return list(dict.fromkeys(link for own in asked for link in project.services[own]))
