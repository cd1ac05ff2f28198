"""The two towns with backhaul, small enough to cost by hand.

Hubs stand 10 km beyond West and 20 km beyond East. A 4M uplink costs 500 once and 100 a km.
"""

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import LeasedUplink
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.rows import Band, Hub, Uplink
from accessnet_gui.core.model.rule_edits import protect
from tests.two_towns import ONE_CARD, two_towns

HUBS = Hub(id="H1", name="Port", x=-10, y=0), Hub(id="H2", name="<b>Peak</b>", x=120, y=0)
UPLINK = Uplink(id="4M", mbps=4, tariff=(Band(from_km=0, install=500, per_km_year=100),))


def port_and_peak(**fields):
    return two_towns().replace(**{"hubs": HUBS, "uplinks": [UPLINK]} | fields)


def both_ends(project, west=("H1",), east=("H2",), sites=(0, 0, 1)):
    """West and East, with one uplink to each of their hubs: 47,100 + 1,500 + 2,500 by default."""
    hubs = {"S1": west, "S2": east}
    uplinks = {site: tuple(LeasedUplink(hub, "4M", 1) for hub in own) for site, own in hubs.items()}
    plan = check_plan(project, sites, dict.fromkeys(hubs, ONE_CARD), uplinks)
    return Result(project, "manual", "feasible", 0, plan)


def on_one_hub():
    """T1 has a backup at East, but both sites lease from Port."""
    return both_ends(protect(port_and_peak(), ["T1"], "2M"), east=("H1",), sites=(0, 1, 0, 1))
