"""Dimensioning in the project's own names."""

from collections.abc import Mapping

import numpy as np

from accessnet_gui.core.costing.dimensioning.dimensioner import Dimensioner
from accessnet_gui.core.costing.plan import Equipment
from accessnet_gui.core.model.project import Project


class Outfitter:
    def __init__(self, project: Project) -> None:
        self._site_index = project.site_index
        self._dimensioner = Dimensioner(project)

    def equip(self, site_id: str, ports: Mapping[str, int]) -> Equipment | None:
        """The cheapest equipment with these ports by type, or None if the site cannot hold any.

        There may be no more ports of a type than the project has terminals for.
        """
        catalogue = self._dimensioner.catalogue
        counts = np.array([ports.get(port, 0) for port in catalogue.port_types], dtype=np.int64)
        if (counts > catalogue.demand).any() or counts.sum() != sum(ports.values()):
            raise ValueError(f"The project has too few terminals for {dict(ports)}.")
        rule_set = catalogue.rule_set[self._site_index[site_id]]
        return self._dimensioner.equipment(rule_set, self._dimensioner.levels(counts))
