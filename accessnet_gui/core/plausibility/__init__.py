"""Input that is valid, but probably not what the planner meant."""

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.plausibility.backhaul import cut_off_sites, idle_backhaul
from accessnet_gui.core.plausibility.catalogue import example_prices, light_cards
from accessnet_gui.core.plausibility.idle_rules import idle_quotes, idle_zones, slow_alternatives
from accessnet_gui.core.plausibility.positions import far_off_hubs, far_off_nodes
from accessnet_gui.core.plausibility.price_outliers import prices_out_of_line
from accessnet_gui.core.plausibility.roads import far_from_roads, islands
from accessnet_gui.core.plausibility.zero_prices import zero_prices

_CHECKS = (
    *(far_off_nodes, far_off_hubs, far_from_roads, islands, prices_out_of_line, zero_prices),
    *(cut_off_sites, slow_alternatives, idle_quotes, idle_zones, idle_backhaul),
    *(light_cards, example_prices),
)


def warnings_for(project: Project) -> list[Finding]:
    """The likeliest to spoil a plan come first. Rows that no plan can use are passed over."""
    if not project.terminals:
        return []
    return [finding for check in _CHECKS for finding in check(project)]
