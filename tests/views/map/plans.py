"""Plans made without a solver."""

from collections import Counter
from dataclasses import replace

import numpy as np

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import FittedRouter
from accessnet_gui.core.model.lengths import Paths


def plan_of(project, site_of):
    """Each open site gets a router and a card for every terminal, which is always enough."""
    card_for = {card.port: card.id for card in project.cards}
    equipment = {}
    for site in sorted(set(site_of)):
        served = [t for t, at in zip(project.terminals, site_of, strict=True) if at == site]
        equipment[project.sites[site].id] = tuple(
            FittedRouter("C", Counter([card_for[terminal.link]])) for terminal in served
        )
    return check_plan(project, np.array(site_of), equipment)


def relinked(plan, *rows):
    """Unchecked, with these links in place of its own. A row is (terminal, role, type, site)."""
    terminal, role, link, site = np.array(rows).T
    columns = {"terminal": terminal, "role": role, "link": link, "site": site}
    links = plan.links.only(np.zeros(len(rows), dtype=int))
    return replace(plan, links=replace(links, **columns))


def paths_with_a_corner(lengths, terminals, sites):
    """To stand in for `Lengths.paths`: north or south first, and then east or west."""
    start, end = lengths.terminal_xy[terminals], lengths.site_xy[sites]
    corner = np.column_stack((start[:, 0], end[:, 1]))
    return Paths(np.hstack((start, corner, end)).reshape(-1, 2), 3 * np.arange(len(start) + 1))
