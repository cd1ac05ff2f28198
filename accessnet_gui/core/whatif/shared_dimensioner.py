"""Dimensioning of equipment and uplinks for hand edits, which may be priced on several threads."""

import threading
from collections.abc import Mapping
from typing import TYPE_CHECKING

from accessnet_gui.core.costing.plan import Backhaul, Equipment
from accessnet_gui.core.model.project import Project

if TYPE_CHECKING:
    from accessnet_gui.core.costing.backhaul import BackhaulPlanner
    from accessnet_gui.core.costing.dimensioning.dimensioner import Dimensioner

_TURN = threading.Lock()
_latest: "tuple[Project, Dimensioner, BackhaulPlanner] | None" = None


def equip_site(project: Project, site_id: str, ports: Mapping[str, int]) -> Equipment | None:
    """As `Dimensioner.equip`."""
    with _TURN:
        return _tables(project)[0].equip(site_id, ports)


def lease_uplinks(project: Project, site: int, sold: float) -> tuple[float, Backhaul | None]:
    """As `BackhaulPlanner.cheapest`."""
    with _TURN:
        return _tables(project)[1].cheapest(site, sold)


def _tables(project: Project) -> "tuple[Dimensioner, BackhaulPlanner]":
    """The latest project's are kept: a large one's take a second."""
    from accessnet_gui.core.costing.backhaul import BackhaulPlanner
    from accessnet_gui.core.costing.dimensioning.dimensioner import Dimensioner

    global _latest
    if _latest is None or _latest[0] is not project:
        _latest = (project, Dimensioner(project), BackhaulPlanner(project))
    return _latest[1:]
