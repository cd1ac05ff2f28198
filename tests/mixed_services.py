"""A plan with a backup, another service, a siteless link and an unserved terminal, costed by hand.

| Terminal   | Weight | Main link               | Backup                |
| Clinic     | 50     | 2M to West, 1 km: 275   | 2M to East, 99 km: 27,225 |
| School     | 30     | Radio to West, 2 km: 500 once, and 200 |        |
| Farm       | 12     | Satellite: 300 once, and 900 |                  |
| Lighthouse | 8      | unserved                |                       |

With two open sites at 23,000 each, that is 75,400.
"""

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import Connections
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.rows import Band, Link, Site, Terminal
from tests.two_towns import ONE_CARD

NOTHING = (None, None)
MIXED = (("W", "2M"), ("E", "2M"), ("W", "Radio"), (None, "Satellite"), NOTHING)
"""The site and the type of each circuit's link."""
USUAL = (("E", "2M"), ("W", "2M"), ("W", "2M"), NOTHING, NOTHING)  # 80 served for 74,050
NOBODY = (NOTHING,) * 5


def mixed_services(**changes):
    project = new_project("planar_km", "Coast")
    radio = Band(from_km=0, install=500, per_km_year=100)
    satellite = Band(from_km=0, install=300, per_year=900)
    return project.replace(
        links=[
            replace(project.link_by_id["2M"], alternatives=("Radio", "Satellite")),
            Link(id="Radio", mbps=2, port="2M", tariff=(radio,)),
            Link(id="Satellite", mbps=5, siteless=True, tariff=(satellite,)),
        ],
        sites=[
            Site(id="W", name="West", x=0, y=0, opening_cost=15_000, zone="Town"),
            Site(id="E", name="East", x=100, y=0, opening_cost=15_000),
        ],
        terminals=[
            Terminal(id="T1", name="Clinic", x=1, y=0, link="2M", backup_link="2M", weight=50),
            Terminal(id="T2", name="School", x=2, y=0, link="2M", weight=30),
            Terminal(id="T3", name="Farm", x=50, y=0, link="2M", weight=12),
            Terminal(id="T4", name="Lighthouse", x=70, y=0, link="2M", weight=8),
        ],
        **{"budget": 76_000, **changes},
    )


def mixed_result(links=MIXED, method="auto", project=None, **fields):
    project = project or mixed_services()
    chosen = Connections(
        np.array([project.site_index.get(site, NO_SITE) for site, _ in links]),
        np.array([project.link_index.get(link, UNSERVED) for _, link in links]),
    )
    plan = check_plan(project, chosen, {site: ONE_CARD for site, _ in links if site})
    return Result(project, method, "feasible", 0.5, plan, **fields)
