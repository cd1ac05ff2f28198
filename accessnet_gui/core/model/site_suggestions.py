"""Candidate sites for a planner who has only terminals. Each function appends to `sites`."""

from collections.abc import Collection, Sequence

import numpy as np

from accessnet_gui.core.model.defaults import usual_opening_cost
from accessnet_gui.core.model.edits import free_ids
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.geometry import points_in_space
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal

MOST_SUGGESTED = 5_000
_LARGEST_FULL_RUN = 5_000_000
"""In terminals times clusters. Beyond it, k-means works in batches."""


def add_sites_at(
    project: Project, terminal_ids: Collection[str], opening_cost: float | None = None
) -> Project:
    """A site at each of these terminals, unless one stands there already."""
    if unknown := next((key for key in terminal_ids if key not in project.terminal_index), None):
        raise InputError(f'The project has no terminal "{unknown[:60]}".')
    wanted = set(terminal_ids)
    hosts = _free_hosts(project, [t for t in project.terminals if t.id in wanted])
    return _with_sites(project, hosts, opening_cost)


def suggest_sites(
    project: Project,
    count: int,
    opening_cost: float | None = None,
    *,
    among: Collection[str] = (),
    seed: int = 0,
) -> Project:
    """Group the terminals by k-means, and add a site at the most central of each group.

    A group's exact centre could be in a lake; a terminal is at least a building. There are fewer
    than `count` if too few places lack a site. `among` limits the terminals, unless it is empty.
    """
    if not 1 <= count <= MOST_SUGGESTED:
        raise InputError(f"The number of sites must be between 1 and {MOST_SUGGESTED:,}.")
    hosts = _free_hosts(project, [t for t in project.terminals if not among or t.id in among])
    if count < len(hosts):
        hosts = [hosts[index] for index in _central(project, hosts, count, seed)]
    return _with_sites(project, hosts, opening_cost)


def usual_site_count(terminals: int) -> int:
    """Enough candidates to leave the solver a real choice."""
    return max(1, min(round(2 * terminals**0.5), terminals // 2, MOST_SUGGESTED))


def _free_hosts(project: Project, terminals: Sequence[Terminal]) -> list[Terminal]:
    """One terminal for each place that has no site."""
    if not terminals:
        raise InputError("There are no terminals to put sites at. Add or import some first.")
    taken = {(site.x, site.y) for site in project.sites}
    hosts: dict[tuple[float, float], Terminal] = {}
    for terminal in terminals:
        if (place := (terminal.x, terminal.y)) not in taken:
            hosts.setdefault(place, terminal)
    if not hosts:
        raise InputError("There is a site at each of these terminals already.")
    return list(hosts.values())


def _central(project: Project, hosts: Sequence[Terminal], count: int, seed: int) -> list[int]:
    from scipy.spatial import KDTree
    from sklearn.cluster import KMeans, MiniBatchKMeans

    points = points_in_space(project.coordinates, np.array([(t.x, t.y) for t in hosts]))
    if len(points) * count <= _LARGEST_FULL_RUN:
        model = KMeans(count, n_init=3, random_state=seed)
    else:
        model = MiniBatchKMeans(
            count, init="random", batch_size=8192, max_iter=10, n_init=1, random_state=seed
        )
    tree = KDTree(points)
    chosen: set[int] = set()
    for centre in model.fit(points).cluster_centers_:
        for reach in (4, count):  # Two centres may share their nearest terminal.
            nearest = np.atleast_1d(tree.query(centre, min(reach, count))[1]).tolist()
            if free := [index for index in nearest if index not in chosen]:
                chosen.add(free[0])
                break
    return sorted(chosen)


def _with_sites(project: Project, hosts: Sequence[Terminal], opening_cost: float | None) -> Project:
    cost = usual_opening_cost(project) if opening_cost is None else opening_cost
    ids = free_ids("S", project.site_index, len(project.sites) + 1)
    added = [Site(id=next(ids), name=t.name, x=t.x, y=t.y, opening_cost=cost) for t in hosts]
    return project.replace(sites=(*project.sites, *added))
