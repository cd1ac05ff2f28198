"""The colour of each star, the same in every export."""

from accessnet_gui.core.basemap.projection import Projection
from accessnet_gui.core.basemap.star_colours import star_colours
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.palette import CATEGORY_COLOURS


def site_colours(plan: Plan) -> dict[str, str]:
    """By id, for exactly the open sites."""
    project = plan.project
    places = project.site_xy[[project.site_index[site] for site in plan.equipment]]
    chosen = star_colours(Projection.of(project).to_map(places)).tolist()
    return {site: CATEGORY_COLOURS[at] for site, at in zip(plan.equipment, chosen, strict=True)}
