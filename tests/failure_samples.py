"""A protected plan small enough to work out every failure by hand."""

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import FittedRouter
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.edits import change_nodes
from tests.samples import on_a_line


def valley():
    """S1 and S2 are the zone Valley. T1 and T2 use S1, T3 uses S2, and T4 uses S3.

    T1 asks for 10 Mbps and has a 2 Mbps backup at S3. The others ask for 2 Mbps.
    """
    project = change_nodes(
        on_a_line([0, 10, 50], [(1, "10M"), (2, "2M"), (11, "2M"), (49, "2M")]),
        sites={"S1": {"name": "<b>Mill</b>", "zone": "Valley"}, "S2": {"zone": "Valley"}},
        terminals={"T1": {"backup_link": "2M"}},
    )
    cards = {card.id: 1 for card in project.cards if card.port in ("2M", "10M")}
    equipment = dict.fromkeys(project.site_index, (FittedRouter("A", cards),))
    return Result(project, "manual", "feasible", 0, check_plan(project, [0, 2, 0, 1, 2], equipment))
