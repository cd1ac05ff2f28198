"""Dimensioning for hand edits, which may be priced on several threads."""

import threading
from collections.abc import Mapping
from typing import TYPE_CHECKING

from accessnet_gui.core.costing.plan import Equipment
from accessnet_gui.core.model.project import Project

if TYPE_CHECKING:
    from accessnet_gui.core.costing.outfitter import Outfitter


class SharedOutfitter:
    """Free to make: its tables are filled on first use, and serve every plan of the project."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._lock = threading.Lock()
        self._outfitter: Outfitter | None = None

    def equip(self, site_id: str, ports: Mapping[str, int]) -> Equipment | None:
        from accessnet_gui.core.costing.outfitter import Outfitter

        with self._lock:
            self._outfitter = self._outfitter or Outfitter(self.project)
            return self._outfitter.equip(site_id, ports)
