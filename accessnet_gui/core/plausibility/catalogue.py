"""Catalogue rows that were never finished."""

from collections.abc import Iterator

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.files.example_prices import at_example_prices, describe_models
from accessnet_gui.core.model.catalogue_edits import usable_models
from accessnet_gui.core.model.defaults import OPENING_COST
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import counted, money, rate


def light_cards(project: Project) -> Iterator[Finding]:
    """A load below ports × rate lets a router take more than it can carry."""
    usable = usable_models(project)
    sited = [link for link in usable["links"] if not link.siteless]
    for card in usable["cards"]:
        fastest = max(link.mbps for link in sited if link.port_type == card.port)
        if card.mbps < (full := card.ports * fastest) * (1 - 1e-9):
            yield Finding(
                "warning",
                f"The card {card.id} has a load of {rate(card.mbps)}, but its "
                f"{counted(card.ports, 'port')} at {rate(fastest)} can bring {rate(full)}. "
                "Raise the load, unless its routers are meant to be oversubscribed.",
                cards=(card.id,),
            )


def example_prices(project: Project) -> Iterator[Finding]:
    ids = {table: at_example_prices(rows) for table, rows in usable_models(project).items()}
    if items := describe_models(ids):
        yield Finding(
            "warning",
            f"Example prices are still in use: {'; '.join(items)}. Enter your own in the "
            "catalogue.",
            links=tuple(ids["links"]),
            cards=tuple(ids["cards"]),
            routers=tuple(ids["routers"]),
            uplinks=tuple(ids["uplinks"]),
        )
    sites = [site for site in project.sites if site.status != "excluded"]
    unchanged = tuple(s.id for s in sites if (s.opening_cost, s.per_year) == (OPENING_COST, 0))
    # Among many different costs, this one is as likely as any other.
    if 2 * len(unchanged) > len(sites):
        yield Finding(
            "warning",
            f"The example opening cost, {money(OPENING_COST, project.currency)}, is still in use "
            f"at {counted(len(unchanged), 'site')}. Enter your own in the table of sites.",
            sites=unchanged,
        )
