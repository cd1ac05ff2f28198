"""A project small enough to cost by hand, and three plans for it that no solver had to find.

Terminals at km 1, 2 and 99 lease 2M links at 275 a km. An open site costs 15,000, with a router at
6,000 and a card at 2,000.
"""

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import FittedRouter
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.edits import change_nodes
from tests.samples import on_a_line

BOTH_ENDS = ("S1", "S1", "S2")  # 4 km and two sites: 47,100
WEST_ONLY = ("S1", "S1", "S1")  # 102 km and one site: 51,050
MIDDLE = ("S3", "S3", "S3")  # 146 km and one site: 63,150
ONE_CARD = (FittedRouter("A", {"16x2M": 1}),)


def two_towns(**fields):
    project = on_a_line([0, 100, 50], [(1, "2M"), (2, "2M"), (99, "2M")], **fields)
    names = {"S1": {"name": "West"}, "S2": {"name": "East"}, "S3": {"name": "<b>Mid</b>"}}
    return change_nodes(project, sites=names)


def pinned_towns():
    """The pin changes none of the plans but `MIDDLE`."""
    return change_nodes(two_towns(), terminals={"T1": {"pinned_site": "S1"}})


def plan_of(project, sites, equipment=ONE_CARD):
    site_of = [project.site_index[site] for site in sites]
    return check_plan(project, site_of, dict.fromkeys(sites, equipment))


def result_of(project, method, sites, **fields):
    return Result(project, method, "feasible", 0.5, plan_of(project, sites), **fields)
