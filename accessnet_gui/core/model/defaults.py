"""What a new project starts with: the catalogue of the paper's Tables 3 to 5."""

from accessnet_gui.core.model.project import UNTITLED, Coordinates, Project
from accessnet_gui.core.model.rows import Band, Card, Link, Router, Uplink

OPENING_COST = 15_000.0
EXAMPLE_UPLINKS = tuple(
    Uplink(
        id=f"Backhaul {name}",
        mbps=mbps,
        tariff=(Band(from_km=0, install=install, per_year=per_year, per_km_year=per_km_year),),
    )
    for name, mbps, install, per_year, per_km_year in (
        ("100M", 100, 1_500, 2_400, 60),
        ("1G", 1_000, 2_500, 5_400, 110),
        ("10G", 10_000, 6_000, 13_000, 210),
    )
)
"""Illustrative: the paper prices no backhaul."""


def new_project(coordinates: Coordinates = "lonlat", name: str = UNTITLED) -> Project:
    """A project with the paper's catalogue, and no sites or terminals."""
    tariffs = (("2M", 2, 275), ("10M", 10, 400), ("100M", 100, 575), ("1G", 1000, 725))
    return Project(
        name=name,
        coordinates=coordinates,
        links=tuple(
            Link(id=link, mbps=mbps, tariff=(Band(from_km=0, per_km_year=price),))
            for link, mbps, price in tariffs
        ),
        cards=(
            Card(id="16x2M", port="2M", ports=16, mbps=32, cost=2_000),
            Card(id="12x10M", port="10M", ports=12, mbps=120, cost=3_000),
            Card(id="8x100M", port="100M", ports=8, mbps=800, cost=5_000),
            Card(id="4x1G", port="1G", ports=4, mbps=4_000, cost=8_000),
        ),
        routers=(
            Router(id="A", slots=12, mbps=384, cost=6_000),
            Router(id="B", slots=16, mbps=1_000, cost=15_000),
            Router(id="C", slots=8, mbps=10_000, cost=18_000),
        ),
        sites=(),
        terminals=(),
    )


def with_default_uplinks(project: Project) -> Project:
    """Hubs are of no use without uplink types, so a project that has none gets the examples."""
    if project.uplinks or not project.hubs:
        return project
    return project.replace(uplinks=EXAMPLE_UPLINKS)


def usual_opening_cost(project: Project) -> float:
    """The opening cost for a site that is added without one: the median of the others."""
    costs = sorted(site.opening_cost for site in project.sites)
    return costs[len(costs) // 2] if costs else OPENING_COST
