"""A plan being changed, priced from the few sites that the change touches."""

import math
from collections import Counter
from functools import partial

from accessnet_gui.core.costing.checker import price_site
from accessnet_gui.core.costing.plan import Cost, Equipment, Plan
from accessnet_gui.core.whatif.shared_dimensioner import equip_site


class PlanDraft:
    """A circuit is given by its row in the plan's links, and a site by its place in the project."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._links = plan.links
        self._equip = partial(equip_site, plan.project)
        self._moves: dict[int, tuple[int, float]] = {}
        self._ports: dict[int, Counter[str]] = {}
        self._costs: dict[int, float] = {}

    @property
    def moves(self) -> dict[int, int]:
        """The new site of each circuit that has one."""
        return {circuit: site for circuit, (site, _) in self._moves.items()}

    def move(self, circuit: int, site: int, link_cost: float) -> None:
        port = self.port_of(circuit)
        for touched, ports in ((self._site_of(circuit), -1), (site, +1)):
            self._ports_at(touched)[port] += ports
            self._costs.pop(touched, None)
        self._moves[circuit] = (site, link_cost)
        if site == self._links.site[circuit]:
            del self._moves[circuit]

    def move_back(self, circuit: int) -> None:
        self.move(circuit, int(self._links.site[circuit]), float(self._links.cost[circuit]))

    def port_of(self, circuit: int) -> str:
        return self.plan.project.links[self._links.link[circuit]].port_type

    def is_open(self, site: int) -> bool:
        row = self.plan.project.sites[site]
        if site not in self._ports:
            return row.id in self.plan.equipment
        return row.status == "required" or self._ports[site].total() > 0

    def has_room(self, circuit: int, site: int) -> bool:
        row = self.plan.project.sites[site]
        unlimited = row.max_routers is None and row.max_mbps is None
        return unlimited or self.cost_of_port(circuit, site) < math.inf

    def cost_of_port(self, circuit: int, site: int) -> float:
        """What a site would cost more, opening included, with this circuit on it."""
        ports = self._ports_at(site) + Counter([self.port_of(circuit)])
        equipment = self._equip(self.plan.project.sites[site].id, ports)
        if equipment is None:
            return math.inf
        return self._cost(site, equipment).total - self.site_cost(site)

    def site_cost(self, site: int) -> float:
        if site not in self._costs:
            self._costs[site] = self._cost(site, self._equipment_at(site)).total
        return self._costs[site]

    def refitted(self) -> dict[str, Equipment | None]:
        """What each site that gains or loses links now holds; None where it has closed."""
        touched = {int(self._links.site[circuit]) for circuit in self._moves}
        touched.update(self.moves.values())
        sites = self.plan.project.sites
        return {sites[site].id: self._equipment_at(site) for site in sorted(touched)}

    def change(self) -> Cost:
        """How much dearer than the plan the draft is."""
        links = sum(cost - float(self._links.cost[c]) for c, (_, cost) in self._moves.items())
        change = Cost(links=links)
        for site_id, equipment in self.refitted().items():
            site = self.plan.project.site_index[site_id]
            change -= self._cost(site, self.plan.equipment.get(site_id)) - self._cost(
                site, equipment
            )
        return change

    def _site_of(self, circuit: int) -> int:
        moved = self._moves.get(circuit)
        return moved[0] if moved else int(self._links.site[circuit])

    def _ports_at(self, site: int) -> Counter[str]:
        if site not in self._ports:
            counts = self.plan.link_counts[site].tolist()
            ports = self._ports[site] = Counter()
            for link, count in zip(self.plan.project.links, counts, strict=True):
                ports[link.port_type] += count
        return self._ports[site]

    def _equipment_at(self, site: int) -> Equipment | None:
        if not self.is_open(site):
            return None
        ports = +self._ports_at(site)
        equipment = self._equip(self.plan.project.sites[site].id, ports) if ports else ()
        assert equipment is not None, "A link was moved to a site with no room."
        return equipment

    def _cost(self, site: int, equipment: Equipment | None) -> Cost:
        project = self.plan.project
        return Cost() if equipment is None else price_site(project, project.sites[site], equipment)
