"""Small projects with backups, rival services and budgets, to be costed by hand.

A 2M link costs 275 a km. An open site costs 15,000, its router 6,000, and a card for sixteen 2,000.
"""

from msgspec.structs import replace

from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Band, Card, Link
from tests.samples import on_a_line


def protected():
    """T1's main link goes to S1 and its backup to S3, as S2 shares S1's zone: 49,025 in all."""
    project = on_a_line([0, 3, 10, 20], [(1, "2M"), (0, "2M"), (11, "2M")])
    zones = {site: {"zone": "Coast"} for site in ("S1", "S2")}
    backup = {"T1": {"backup_link": "2M", "pinned_site": "S1"}}
    return change_nodes(project, sites=zones, terminals=backup)


def with_rivals(project):
    """Radio costs 500 within 10 km, but its card costs 3,000. Sky costs 30,000, with no site."""
    radio = Link(id="Radio", mbps=2, max_km=10, tariff=(Band(from_km=0, install=500),))
    sky = Link(id="Sky", mbps=2, siteless=True, tariff=(Band(from_km=0, install=30_000),))
    links = [
        replace(k, alternatives=("Radio", "Sky")) if k.id == "2M" else k for k in project.links
    ]
    card = Card(id="Sector", port="Radio", ports=8, mbps=16, cost=3_000)
    return project.replace(links=[*links, radio, sky], cards=[*project.cards, card])


def schools(budget):
    """S1 serves T1 (10 pupils) for 23,275, T2 (20) for 2,750 more, and T3 (40) for 27,225 more.

    S2 would serve T3 for 23,275.
    """
    project = on_a_line([0, 100], [(1, "2M"), (10, "2M"), (99, "2M")], budget=budget)
    pupils = {"T1": {"weight": 10}, "T2": {"weight": 20}, "T3": {"weight": 40}}
    return change_nodes(project, terminals=pupils)
