"""Why a terminal has no site for a link, or no second zone for its backup, and what would help."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.costing.link_costs import (
    NO_PORT,
    UNUSABLE,
    LinkCosts,
    types_and_sites,
)
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Flags, Ints
from accessnet_gui.core.presentation.phrases import length, length_at_least, listed
from accessnet_gui.core.solvers.infeasibility.longer_reach import (
    Rise,
    are_served,
    circuits_of,
    cures,
)
from accessnet_gui.core.solvers.reach import nearest_options
from accessnet_gui.core.system.halt import Halt

_MOST_PINS = 200
_SECOND_ZONE = "a backup must end in another"


class Stranded:
    """Terminals are known by their main circuits."""

    def __init__(self, project: Project, links: LinkCosts, halt: Halt | None) -> None:
        self._project, self._links = project, links
        self._cures = partial(cures, project.lengths, halt=halt)
        self._are_served = partial(are_served, halt=halt)
        self._apart = links._replace(sibling=np.full_like(links.sibling, -1))
        """Each circuit, as if its terminal had no other."""
        self._unpinned = links._replace(pin=np.full_like(links.pin, NO_SITE))

    def explain(self, firsts: Ints) -> Iterator[Finding]:
        """They ask for the same link types, which some equipment can carry."""
        links = self._links
        has_main = self._are_served(self._apart, firsts)
        has_backup = has_main
        if links.sibling[firsts[0]] >= 0:
            has_backup = self._are_served(self._apart, firsts + 1)
        is_pinned = links.pin[firsts] != NO_SITE
        for first in firsts[~has_main & is_pinned][:_MOST_PINS]:
            yield self._broken_pin(first)
        for role, lacking in enumerate((~has_main & ~is_pinned, has_main & ~has_backup)):
            for some, rises in self._cures(links, firsts[lacking]):
                yield from self._without_a_site(some, role, rises)
        for some, rises in self._cures(links, firsts[has_main & has_backup]):
            yield from [self._second_zone(some, rises)] if rises else self._no_second_zone(some)

    def _broken_pin(self, first: int) -> Finding:
        project, links, own = self._project, self._links, np.array([first])
        position, pin = links.terminal[first], links.pin[first]
        site, types = project.sites[pin], self._sited_types(first)
        given = np.array([project.link_index[link] for link in types], dtype=np.int64)
        km = float(np.min(project.lengths.km(position, pin, given), initial=np.inf))
        rises = next(self._cures(links, own)).rises or next(self._cures(self._apart, own)).rises
        if not types:
            cause = f", but {project.terminals[position].link} links need no site. Unpin it."
        elif site.status == "excluded":
            cause = ", which is excluded. Unpin it, or make the site a candidate."
        elif rises:
            reaches = listed([self._reach(rise) for rise in rises])
            cause = f", {length(km)} away, but {reaches}. Unpin it, or raise {self._to(rises)}."
        elif self._is_barred(position, pin):
            cause = ", but that pair is barred. Unpin it, or allow the pair."
        elif km == np.inf:
            cause = ", but there is no way there by road. Unpin it, or add a quote for the pair."
        else:
            cause = (
                f", but {listed(types)} links have no price for {length(km)}. "
                "Unpin it, or add a quote for the pair."
            )
        return self._finding(f"is pinned to {site.label}{cause}", own, rises, [pin])

    def _without_a_site(self, firsts: Ints, role: int, rises: list[Rise]) -> Iterator[Finding]:
        """For the link in this role. The `rises` provide for the other too."""
        project, circuits = self._project, firsts + role
        lack = "cannot reach any site" + (" for a backup" if role else "")
        # Where nothing mends the whole terminal, this link at least may be mended.
        for some, own in [(circuits, rises)] if rises else self._cures(self._apart, circuits):
            if own:
                nearest = "nearest allowed site"
                if rises and self._links.sibling[firsts[0]] >= 0:
                    nearest = "nearest site that gives it two zones"
                gaps = "; ".join(
                    f"{self._reach(rise)}, and {project.terminals[rise.terminal].label} is "
                    f"{length(rise.km)} from {project.sites[rise.site].label}"
                    for rise in own
                )
                gaps += f", its {nearest}" * (len(own) == 1)
                cause = f"{gaps}. Raise {self._to(own)}, or add a nearer site."
                yield self._finding(f"{lack}: {cause}", some - role, own)
            else:
                yield from self._unpriced(some, role, lack)

    def _unpriced(self, circuits: Ints, role: int, lack: str) -> Iterator[Finding]:
        link, types = self._project.links[self._links.asked[circuits[0]]], self._types(circuits[0])
        is_open = self._are_served(self._unlimited(self._apart), circuits)
        is_cut_off = ~is_open & self._are_served(
            self._unlimited(self._apart, roads=False), circuits
        )
        yield from self._islands(circuits[is_cut_off], role, lack)
        unpriced = f"{listed(types)} links have no price"
        barred = f"every site is excluded or barred. Allow a site for the {link.id} link."
        if self._sited_types(circuits[0]):
            unpriced += " for any site"
        else:
            lack = f"can have no {'backup' if role else 'link'}"
            barred = f"{listed(types)} links are barred there. Allow one, or ask for another type."
        causes = (
            (barred, ~is_open & ~is_cut_off),
            (f"{unpriced}. Add a tariff band or a quote.", is_open),
        )
        for cause, rows in causes:
            if rows.any():
                yield self._finding(f"{lack}: {cause}", circuits[rows] - role)

    def _islands(self, circuits: Ints, role: int, lack: str) -> Iterator[Finding]:
        """One finding for each piece of the roads that has no allowed site."""
        if not len(circuits):
            return
        project, terminals = self._project, self._links.terminal[circuits]
        pieces = project.lengths.network.places.piece[project.lengths.places[0][terminals]]
        for piece in np.unique(pieces)[:_MOST_PINS]:
            own = circuits[pieces == piece]
            first = project.terminals[self._links.terminal[own[0]]]
            cause = (
                f"{listed(self._sited_types(own[0]))} links follow the roads, and those around "
                f"{first.label} are an island with no way across to an allowed site. Add a site "
                "there, a quote, or an alternative that is measured directly."
            )
            yield self._finding(f"{lack}: {cause}", own - role)

    def _second_zone(self, firsts: Ints, rises: list[Rise]) -> Finding:
        project, links, rise = self._project, self._links, rises[-1]
        worst = firsts[links.terminal[firsts] == rise.terminal]
        only, label = self._only_sites(worst)[0], project.terminals[rise.terminal].label
        reach = f"{'have' if only == NO_SITE else 'reach'} only {self._zone(only)}"
        text = f"can {reach}, and {_SECOND_ZONE} zone."
        if len(firsts) > 1:
            text = (
                f"can each reach only one zone, and {_SECOND_ZONE}. The furthest from a second is "
                f"{label}, which can {reach}."
            )
        rise_by = listed([self._from_to(each) for each in rises])
        text += f" To bring in {project.sites[rise.site].label}, raise the reach {rise_by}."
        text += " Or add a site in another zone"
        if self._are_served(self._unpinned, firsts).all():
            text += f", or unpin {'it' if len(firsts) == 1 else 'them'}"
        return self._finding(f"{text}.", firsts, rises, [only, rise.site])

    def _no_second_zone(self, firsts: Ints) -> Iterator[Finding]:
        """No reach would help. One finding for each cause."""
        links, only = self._links, self._only_sites(firsts)
        causes: list[tuple[str, Flags]] = [
            (
                "The pin leaves the backup no zone. Remove it",
                self._are_served(self._unpinned, firsts),
            ),
            (
                "Only one of the two links may be siteless. Ask for a type that ends at a site",
                np.full(len(firsts), not any(self._sited_types(firsts[0] + r) for r in (0, 1))),
            ),
            (
                "Links to the other zones have no price. Add a tariff band or a quote",
                self._are_served(self._unlimited(links), firsts),
            ),
            (
                "There is no way by road to the other zones. Add a site on the same roads",
                self._are_served(self._unlimited(links, roads=False), firsts),
            ),
            (
                "Links to the other zones are barred. Allow one of those pairs",
                (only == NO_SITE) | (len(set(links.zone[:-1][~links.excluded])) > 1),
            ),
            (
                "The sites of the other zones are excluded. Make one a candidate",
                np.full(len(firsts), len(set(links.zone[:-1])) > 1),
            ),
            (
                "The project has no other. Add a site in another zone"
                + ", or split this one" * (len(self._project.sites) > 1),
                np.full(len(firsts), True),
            ),
        ]
        groups = defaultdict(list)
        for row, cause in enumerate(np.argmax([holds for _, holds in causes], axis=0)):
            groups[cause].append(row)
        for cause, rows in groups.items():
            site = only[rows[0]]
            reach = f"{'have' if site == NO_SITE else 'reach'} only {self._zone(site)}"
            if len(set(links.zone[only[rows]])) > 1:
                reach = "each reach only one zone"
            text = f"can {reach}, and {_SECOND_ZONE} zone. {causes[cause][0]}, or drop the backup."
            yield self._finding(text, firsts[rows], sites=only[rows].tolist())

    def _only_sites(self, firsts: Ints) -> Ints:
        """For terminals that can reach one zone, a site in it; `NO_SITE` for the siteless one."""
        return types_and_sites(self._links, firsts, nearest_options(self._apart, firsts, False))[1]

    def _zone(self, position: int) -> str:
        if position == NO_SITE:
            return "siteless links, which count as one zone"
        site = self._project.sites[position]
        return f"the zone {site.zone}" if site.zone else f"the site {site.label}"

    def _unlimited(self, links: LinkCosts, *, roads: bool = True) -> LinkCosts:
        """Every link type has a price at every length, so that only bans and exclusions count."""
        types = len(links.port)
        return links._replace(
            by_road=links.by_road & roads,
            max_km=np.full(types, np.inf),
            first_band=np.arange(types + 1),
            bands=np.zeros((types, 3)),
        )

    def _is_barred(self, terminal: int, site: int) -> bool:
        links = self._links
        own = slice(*links.first_quote[terminal : terminal + 2])
        return bool(((links.quote_site[own] == site) & (links.quote_cost[own] == np.inf)).any())

    def _types(self, circuit: int) -> list[str]:
        given = self._links.services[self._links.asked[circuit]]
        return [self._project.links[link].id for link in given if link != UNUSABLE]

    def _sited_types(self, circuit: int) -> list[str]:
        index = self._project.link_index
        return [link for link in self._types(circuit) if self._links.port[index[link]] != NO_PORT]

    def _reach(self, rise: Rise) -> str:
        link = self._project.links[rise.link]
        return f"{link.id} links reach {length(link.max_km or 0)}"

    def _to(self, rises: list[Rise]) -> str:
        if len(rises) == 1:
            return f"the reach to {length_at_least(rises[0].km)}"
        return f"the reach {listed([self._from_to(rise) for rise in rises])}"

    def _from_to(self, rise: Rise) -> str:
        link = self._project.links[rise.link]
        return f"of {link.id} links from {length(link.max_km or 0)} to {length_at_least(rise.km)}"

    def _finding(
        self, text: str, firsts: Ints, rises: Sequence[Rise] = (), sites: Sequence[int] = ()
    ) -> Finding:
        """The terminals' names come before the `text`."""
        project, links = self._project, self._links
        terminals = [project.terminals[terminal] for terminal in links.terminal[firsts]]
        types = [rise.link for rise in rises] or links.asked[circuits_of(links, firsts[:1])]
        return Finding(
            "error",
            f"{listed([terminal.label for terminal in terminals])} {text}",
            tuple(terminal.id for terminal in terminals),
            tuple(project.sites[site].id for site in dict.fromkeys(sites) if site != NO_SITE),
            tuple(project.links[link].id for link in dict.fromkeys(types)),
        )
