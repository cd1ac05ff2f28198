"""A plan being changed, priced from the few sites that the change touches."""

import math
from collections import Counter
from functools import partial

import numpy as np

from accessnet_gui.core.costing.checker import price_site
from accessnet_gui.core.costing.plan import Cost, Equipment, Plan
from accessnet_gui.core.whatif.shared_dimensioner import equip_site


class PlanDraft:
    """Terminals and sites are given by their positions in the project."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._equip = partial(equip_site, plan.project)
        self._moves: dict[int, tuple[int, float]] = {}
        self._ports: dict[int, Counter[str]] = {}
        self._costs: dict[int, float] = {}

    @property
    def moves(self) -> dict[int, int]:
        """The new site of each terminal that has one."""
        return {terminal: site for terminal, (site, _) in self._moves.items()}

    def move(self, terminal: int, site: int, link_cost: float) -> None:
        port = self.port_of(terminal)
        for touched, ports in ((self._site_of(terminal), -1), (site, +1)):
            self._ports_at(touched)[port] += ports
            self._costs.pop(touched, None)
        self._moves[terminal] = (site, link_cost)
        if site == self.plan.site_of[terminal]:
            del self._moves[terminal]

    def move_back(self, terminal: int) -> None:
        self.move(terminal, int(self.plan.site_of[terminal]), self._old_link_cost(terminal))

    def port_of(self, terminal: int) -> str:
        project = self.plan.project
        return project.link_by_id[project.terminals[terminal].link].port_type

    def is_open(self, site: int) -> bool:
        row = self.plan.project.sites[site]
        if site not in self._ports:
            return row.id in self.plan.equipment
        return row.status == "required" or self._ports[site].total() > 0

    def has_room(self, terminal: int, site: int) -> bool:
        row = self.plan.project.sites[site]
        unlimited = row.max_routers is None and row.max_mbps is None
        return unlimited or self.cost_of_port(terminal, site) < math.inf

    def cost_of_port(self, terminal: int, site: int) -> float:
        """What a site would cost more, opening included, with this terminal on it."""
        ports = self._ports_at(site) + Counter([self.port_of(terminal)])
        equipment = self._equip(self.plan.project.sites[site].id, ports)
        if equipment is None:
            return math.inf
        return self._cost(site, equipment).total - self.site_cost(site)

    def site_cost(self, site: int) -> float:
        if site not in self._costs:
            self._costs[site] = self._cost(site, self._equipment_at(site)).total
        return self._costs[site]

    def refitted(self) -> dict[str, Equipment | None]:
        """What each site that gains or loses terminals now holds; None where it has closed."""
        touched = {int(self.plan.site_of[terminal]) for terminal in self._moves}
        touched.update(self.moves.values())
        sites = self.plan.project.sites
        return {sites[site].id: self._equipment_at(site) for site in sorted(touched)}

    def change(self) -> Cost:
        """How much dearer than the plan the draft is."""
        links = sum(cost - self._old_link_cost(t) for t, (_, cost) in self._moves.items())
        change = Cost(links=links)
        for site_id, equipment in self.refitted().items():
            site = self.plan.project.site_index[site_id]
            change -= self._cost(site, self.plan.equipment.get(site_id)) - self._cost(
                site, equipment
            )
        return change

    def _site_of(self, terminal: int) -> int:
        moved = self._moves.get(terminal)
        return moved[0] if moved else int(self.plan.site_of[terminal])

    def _old_link_cost(self, terminal: int) -> float:
        links = self.plan.links
        return float(links.one_off[terminal] + self.plan.project.annuity * links.per_year[terminal])

    def _ports_at(self, site: int) -> Counter[str]:
        if site not in self._ports:
            project = self.plan.project
            counts = np.bincount(project.terminal_link[self.plan.site_of == site])
            ports = self._ports[site] = Counter()
            for link, count in zip(project.links, counts.tolist(), strict=False):
                ports[link.port_type] += count
        return self._ports[site]

    def _equipment_at(self, site: int) -> Equipment | None:
        if not self.is_open(site):
            return None
        ports = +self._ports_at(site)
        equipment = self._equip(self.plan.project.sites[site].id, ports) if ports else ()
        assert equipment is not None, "A terminal was moved to a site with no room."
        return equipment

    def _cost(self, site: int, equipment: Equipment | None) -> Cost:
        project = self.plan.project
        return Cost() if equipment is None else price_site(project, project.sites[site], equipment)
