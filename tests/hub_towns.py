"""The two towns with backhaul, small enough to cost by hand.

West sells 4 Mbps and East 2, at a contention of 2, and West already has 0.5 Mbps. A 1 Mbps uplink
costs 100 once and 10 a km a year. The hubs are at km 20 and km 70.
"""

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import LeasedUplink
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Band, Hub, Uplink
from tests.two_towns import ONE_CARD, two_towns

NEAREST = {"S1": ["H1"], "S2": ["H2"]}  # 300 once, and 700 a year
BOTH_HUBS = {"S1": ["H1", "H2"], "S2": ["H1", "H2"]}  # 600 once, and 2,900 a year
_UNITS = {"S1": 2, "S2": 1}


def hub_towns(**fields):
    hubs = [Hub(id="H1", name="<i>Near</i>", x=20, y=0), Hub(id="H2", name="Far", x=70, y=0)]
    uplink = Uplink(id="1M", mbps=1, tariff=(Band(from_km=0, install=100, per_km_year=10),))
    project = two_towns().replace(**{"hubs": hubs, "uplinks": [uplink], "contention": 2, **fields})
    return change_nodes(project, sites={"S1": {"uplink_mbps": 0.5}})


def hub_result(hubs=BOTH_HUBS, method="auto", **fields):
    project = hub_towns(hubs_per_site=len(hubs["S1"]), **fields)
    uplinks = {s: tuple(LeasedUplink(hub, "1M", _UNITS[s]) for hub in hubs[s]) for s in hubs}
    plan = check_plan(project, [0, 0, 1], dict.fromkeys(hubs, ONE_CARD), uplinks)
    return Result(project, method, "feasible", 0.5, plan)
