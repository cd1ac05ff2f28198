"""Grouping sites that are near each other into zones."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from accessnet_gui.core.model.edits import change_nodes, free_ids
from accessnet_gui.core.model.geometry import EARTH_RADIUS_KM, points_in_space
from accessnet_gui.core.model.project import Project

Zones = Mapping[str, str | None]
"""By a site's id, its zone; None for a site that is a zone of its own."""


def zones_within(project: Project, site_ids: Collection[str], km: float) -> Zones:
    """Each zone is a centre, and the sites within `km` of it that no earlier zone took.

    The sites with the most neighbours are centres first. Joining every close pair instead would
    let a chain of sites swallow a region. A zone has its centre's name, unless that is taken.
    """
    from scipy.spatial import KDTree

    positions = sorted(project.site_index[site] for site in site_ids)
    sites = [project.sites[at] for at in positions]
    points = points_in_space(project.coordinates, project.site_xy[positions])
    tree, radius = KDTree(points), _chord_km(project, km) + 1e-9
    neighbours = tree.query_ball_point(points, radius, return_length=True)
    zones: dict[str, str | None] = {site.id: None for site in sites}
    taken = {site.zone for site in project.sites if site.zone and site.id not in zones}
    is_free = neighbours > 1
    for centre in np.argsort(-neighbours, kind="stable").tolist():
        if not is_free[centre]:
            continue
        members = [at for at in tree.query_ball_point(points[centre], radius) if is_free[at]]
        is_free[members] = False
        if len(members) > 1:
            label = sites[centre].label
            name = next(free_ids(f"{label} ", taken, 2)) if label in taken else label
            taken.add(name)
            zones |= {sites[at].id: name for at in members}
    return zones


def with_zones(project: Project, zones: Zones) -> Project:
    return change_nodes(project, sites={site: {"zone": zone} for site, zone in zones.items()})


def _chord_km(project: Project, km: float) -> float:
    if project.coordinates == "planar_km":
        return km
    return 2 * EARTH_RADIUS_KM * math.sin(min(km / EARTH_RADIUS_KM, math.pi) / 2)
