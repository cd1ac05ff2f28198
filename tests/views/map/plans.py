"""Plans made without a solver."""

from collections import Counter

import numpy as np

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import FittedRouter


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
