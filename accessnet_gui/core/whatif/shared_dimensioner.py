"""Dimensioning for hand edits, which may be priced on several threads."""

import threading
from collections.abc import Mapping
from typing import TYPE_CHECKING

from accessnet_gui.core.costing.plan import Equipment
from accessnet_gui.core.model.project import Project

if TYPE_CHECKING:
    from accessnet_gui.core.costing.dimensioning.dimensioner import Dimensioner

_TURN = threading.Lock()
_latest: "tuple[Project, Dimensioner] | None" = None


def equip_site(project: Project, site_id: str, ports: Mapping[str, int]) -> Equipment | None:
    """As `Dimensioner.equip`. The latest project's tables are kept: a large one's take a second."""
    from accessnet_gui.core.costing.dimensioning.dimensioner import Dimensioner

    global _latest
    with _TURN:
        if _latest is None or _latest[0] is not project:
            _latest = (project, Dimensioner(project))
        return _latest[1].equip(site_id, ports)
