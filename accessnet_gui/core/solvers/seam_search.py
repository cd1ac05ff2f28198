"""CH's local search across the seam between two halves (the paper's Algorithm 4)."""

from typing import NamedTuple

import numpy as np

from accessnet_gui.core.arrays import Flags, Floats, Ints
from accessnet_gui.core.compiled import entry_point
from accessnet_gui.core.costing.halt import Halt
from accessnet_gui.core.costing.link_costs import LinkCosts, cost_matrix, link_cost, pair_costs
from accessnet_gui.core.costing.problem import UNSERVED, Problem

_TOLERANCE = 1e-7


class Part(NamedTuple):
    terminals: Ints
    sites: Ints


class _Margins(NamedTuple):
    port: Ints
    site_of: Ints
    link: Floats
    """What each terminal's link costs now."""
    one_more: Floats
    one_fewer: Floats
    """By site and type: what another terminal would add, and what losing one would save."""
    least_crossing: Floats
    """No link from the terminal to the other half costs less; infinite once it has crossed."""


class Allocation:
    """A partial assignment, and the exact cost of moving any one terminal.

    The paper has no barred pairs or limits. With them a half may be unable to serve a terminal,
    which then waits, unserved, for a later seam to give it a site.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        shape = (len(problem.sites), problem.port_count)
        self.site_of = np.full(len(problem.terminals), UNSERVED)
        self._ports = np.zeros(shape, dtype=np.int64)
        self._site_cost = np.zeros(len(problem.sites))
        self._stale = np.ones(len(problem.sites), dtype=bool)
        self._link = np.full(len(self.site_of), np.inf)
        crossing = np.zeros(len(self.site_of))
        self._margins = _Margins(
            problem.port, self.site_of, self._link, np.zeros(shape), np.zeros(shape), crossing
        )

    def cost(self, part: Part) -> float:
        return float(self._link[part.terminals].sum() + self._site_cost[part.sites].sum())

    def centralise(self, part: Part, site: int) -> None:
        problem = self._problem
        self._stale[part.sites[self._ports[part.sites].any(axis=1)]] = True
        self._ports[part.sites], self._site_cost[part.sites] = 0, 0
        self._connect(part.terminals, site)
        self._ports[site] = np.bincount(problem.port[part.terminals], minlength=problem.port_count)
        self._stale[site] = True
        self._site_cost[site] = problem.site_cost(site, self._ports[site])

    def improve_seam(self, left: Part, right: Part, halt: Halt) -> None:
        """Make the best move of one terminal to the other half, for as long as that saves."""
        links, margins = self._problem.links, self._margins
        terminals, sites = (np.concatenate(both) for both in zip(left, right, strict=True))
        margins.least_crossing[terminals] = 0
        while self._refresh(sites, halt):
            _, terminal, site = min(
                _best_move(links, margins, left.terminals, right.sites, halt.flag),
                _best_move(links, margins, right.terminals, left.sites, halt.flag),
            )
            if terminal < 0:
                break
            self._move(terminal, site)
            margins.least_crossing[terminal] = np.inf
        for terminal in terminals[self.site_of[terminals] == UNSERVED]:
            if not self._refresh(sites, halt):
                break
            added = cost_matrix(links, np.array([terminal]), sites)[0]
            added += margins.one_more[sites, margins.port[terminal]]
            if added.min() < np.inf:
                self._move(terminal, sites[np.argmin(added)])

    def _connect(self, terminals: Ints, site: int) -> None:
        self.site_of[terminals] = site
        self._link[terminals] = pair_costs(self._problem.links, terminals, self.site_of[terminals])

    def _move(self, terminal: int, site: int) -> None:
        for changed, change in ((self.site_of[terminal], -1), (site, 1)):
            if changed != UNSERVED:
                self._ports[changed, self._problem.port[terminal]] += change
                self._site_cost[changed] = self._problem.site_cost(changed, self._ports[changed])
                self._stale[changed] = True
        self._connect(np.array([terminal]), site)

    def _refresh(self, sites: Ints, halt: Halt) -> bool:
        """Bring the margins up to date; False if a halt came."""
        problem = self._problem
        demand, step = (
            problem.dimensioner.catalogue.demand,
            problem.dimensioner.oracle.hardware.step,
        )
        for site in sites[self._stale[sites]].tolist():
            if halt:
                return False
            ports, cost = self._ports[site], self._site_cost[site]
            for port, one in enumerate(np.eye(len(ports), dtype=np.int64)):
                count, more, fewer = ports[port], cost, cost
                if count % step[port] == 0 and count < demand[port]:
                    more = problem.site_cost(site, ports + one)
                if count and (count - 1) % step[port] == 0:
                    fewer = problem.site_cost(site, ports - one)
                self._margins.one_more[site, port] = more - cost
                self._margins.one_fewer[site, port] = cost - fewer
            self._stale[site] = False
        return not halt


@entry_point
def _best_move(
    links: LinkCosts, margins: _Margins, terminals: Ints, sites: Ints, halt: Flags
) -> tuple[float, int, int]:
    """The change in cost, the terminal and its new site; the terminal is -1 if none saves."""
    best, best_terminal, best_site = -_TOLERANCE, -1, -1
    for terminal in terminals:
        port, home = margins.port[terminal], margins.site_of[terminal]
        if home == UNSERVED or halt[0]:
            continue
        freed = margins.link[terminal] + margins.one_fewer[home, port]
        if margins.least_crossing[terminal] - freed >= best:
            continue
        margins.least_crossing[terminal] = np.inf
        for site in sites:
            link = link_cost(links, terminal, site)
            margins.least_crossing[terminal] = min(margins.least_crossing[terminal], link)
            change = link + margins.one_more[site, port] - freed
            if change < best:
                best, best_terminal, best_site = change, terminal, site
    return best, best_terminal, best_site
