"""A project and a plan as arrays in map units, ready to draw and to pick from."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from accessnet_gui.core.basemap.bans import Ban, list_bans
from accessnet_gui.core.basemap.mercator import WORLD, Box
from accessnet_gui.core.basemap.nodes import NODE_KINDS, Node, Nodes, positions
from accessnet_gui.core.basemap.projection import Projection
from accessnet_gui.core.basemap.segments import Polylines, Segments
from accessnet_gui.core.basemap.shown_links import GONE, ShownLinks, ShownUplinks, look_up
from accessnet_gui.core.basemap.star_colours import site_colours
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Hub, Site, Terminal
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

_EMPTY_WORLD = Box(-0.36 * WORLD, -0.12 * WORLD, 0.42 * WORLD, 0.2 * WORLD)
_EMPTY_PLANE = Box(0, 0, 100, 100)


class Pairs(NamedTuple):
    """Terminals and sites that a rule joins, by straight lines: an entry a pair in each field."""

    terminals: Ints
    sites: Ints
    segments: Segments


class Scene:
    """The plan may be for an earlier project: its links then follow the nodes that remain."""

    def __init__(
        self, project: Project, plan: Plan | None = None, coloured_like: Project | None = None
    ) -> None:
        """A site that is also in `coloured_like` takes the colour that it has there."""
        self.project, self.plan = project, plan
        self.out_of_date = plan is not None and plan.project != project
        self.projection = Projection.of(project)
        # Columns stored apart make the tests against a box several times quicker.
        self.sites = np.asfortranarray(self.projection.to_map(project.site_xy))
        self.terminals = np.asfortranarray(self.projection.to_map(project.terminal_xy))
        self.hubs = self.projection.to_map(project.hub_xy)
        self.places = dict(zip(NODE_KINDS, (self.sites, self.terminals, self.hubs), strict=True))
        self.uplinks = ShownUplinks.of(plan, project)
        self.links = ShownLinks.of(plan)
        """Row for row the plan's, unless that is out of date."""
        self.site_colour = np.full(len(self.sites), -1)
        """Each open site's position in `CATEGORY_COLOURS`; -1 for the others."""
        if plan:
            if self.out_of_date:
                self.links = self.links.carried(plan.project, project)
            self._colour(plan, coloured_like or project)

    @cached_property
    def link_paths(self) -> Polylines:
        return self._paths_of(np.arange(len(self.links.site)))

    @property
    def link_segments(self) -> Segments:
        return self.link_paths.segments

    @cached_property
    def uplink_paths(self) -> Polylines:
        return self.uplink_paths_of(np.arange(len(self.uplinks.site)))

    @cached_property
    def pins(self) -> Pairs:
        circuits = self.project.circuits
        pinned = circuits.pin != NO_SITE
        return self._pairs(circuits.terminal[pinned], circuits.pin[pinned])

    @cached_property
    def bans(self) -> list[Ban]:
        return list_bans(self.project)

    @cached_property
    def bars(self) -> Pairs:
        """The pairs that no link may join."""
        return self._barred([ban for ban in self.bans if not ban.links])

    @cached_property
    def type_bars(self) -> Pairs:
        """The pairs that only some of the link types on offer may join."""
        return self._barred([ban for ban in self.bans if ban.links and ban.site != NO_SITE])

    @cached_property
    def unserved(self) -> Flags:
        """By terminal. Of an out-of-date plan's, only those that may still go unserved."""
        unserved = np.zeros(len(self.terminals), dtype=bool)
        if self.plan and self.project.budget is not None:
            unserved[self.nodes_called((), self.plan.unserved).terminals] = True
            unserved &= self.project.terminal_is_optional
        return unserved

    @cached_property
    def load(self) -> Ints:
        """How many links end at each site."""
        return np.bincount(self.links.site + 1, minlength=len(self.sites) + 1)[1:]

    @cached_property
    def site_has_terminal(self) -> Flags:
        """Whether a terminal stands at the very spot of each site."""
        return _shares_a_spot(self.sites, self.terminals)

    @cached_property
    def site_has_hub(self) -> Flags:
        return _shares_a_spot(self.sites, self.hubs)

    @cached_property
    def site_spacing(self) -> float:
        return _usual_spacing(self.sites)

    @cached_property
    def terminal_spacing(self) -> float:
        return _usual_spacing(self.terminals)

    @property
    def is_empty(self) -> bool:
        return not any(map(len, self.places.values()))

    @cached_property
    def box(self) -> Box:
        """Around every node; with none, a place to start from."""
        if self.is_empty and (roads := self.project.roads):
            return Box.around(self.projection.to_map(roads.xy))
        if self.is_empty:
            return _EMPTY_WORLD if self.projection.geographic else _EMPTY_PLANE
        return Box.around(np.concatenate((self.sites, self.terminals, self.hubs)))

    @cached_property
    def nodes(self) -> Nodes:
        """All of them."""
        return Nodes(*(np.arange(len(points)) for points in self.places.values()))

    def row(self, node: Node) -> Site | Terminal | Hub:
        return getattr(self.project, f"{node.kind}s")[node.position]

    def ids(self, nodes: Nodes) -> list[frozenset[str]]:
        """For each kind."""
        tables = self.project.sites, self.project.terminals, self.project.hubs
        pairs = zip(tables, nodes, strict=True)
        return [frozenset(rows[at].id for at in held.tolist()) for rows, held in pairs]

    def point(self, node: Node) -> Floats:
        return self.places[node.kind][node.position]

    def points(self, nodes: Nodes) -> Floats:
        return np.concatenate(
            [at[held] for at, held in zip(self.places.values(), nodes, strict=True)]
        )

    def links_of(self, terminals: Ints | int) -> Ints:
        """Their rows in `links`."""
        return np.flatnonzero(np.isin(self.links.terminal, terminals))

    def zone_mates(self, sites: Ints) -> Ints:
        """The other sites in the zones of these."""
        zones = self.project.site_zone
        return np.setdiff1d(np.flatnonzero(np.isin(zones, zones[sites])), sites)

    def segments_of(self, rows: Ints) -> Segments:
        """The paths of some links, as lines numbered by row. One with no site has no path."""
        return self._paths_of(rows).segments

    def uplink_paths_of(self, rows: Ints) -> Polylines:
        """As lines numbered by row in `uplinks`."""
        project, (site, hub, by_road) = self.project, self.uplinks
        ends = project.site_xy[site[rows]], project.hub_xy[hub[rows]]
        paths = project.lengths.paths_between(*ends, by_road[rows])
        return Polylines(self.projection.to_map(paths.xy), paths.start, rows)

    def nodes_called(
        self, sites: Iterable[str] = (), terminals: Iterable[str] = (), hubs: Iterable[str] = ()
    ) -> Nodes:
        """By id; unknown ids are left out."""
        project = self.project
        return Nodes(
            positions(project.site_index[s] for s in sites if s in project.site_index),
            positions(project.terminal_index[t] for t in terminals if t in project.terminal_index),
            positions(project.hub_index[h] for h in hubs if h in project.hub_index),
        )

    def nodes_in(self, box: Box) -> Nodes:
        return Nodes(*(np.flatnonzero(box.holds(at)) for at in self.places.values()))

    def nodes_near(self, point: Floats, radius: float, most: int | None = None) -> list[Node]:
        """Within a radius, the nearest first. Sites and hubs are on top, so get a head start."""
        near = self.nodes_in(Box.around(point[None]).grown(radius))
        distance = np.hypot(*(self.points(near) - point).T)
        on_top = np.repeat([kind != "terminal" for kind in NODE_KINDS], list(map(len, near)))
        order = np.argsort(distance - radius / 2 * on_top, kind="stable")
        return [near.numbered(n) for n in order[distance[order] <= radius][:most]]

    def _paths_of(self, rows: Ints) -> Polylines:
        links, rows = self.links, rows[self.links.site[rows] != NO_SITE]
        paths = self.project.lengths.paths(links.terminal[rows], links.site[rows], links.link[rows])
        return Polylines(self.projection.to_map(paths.xy), paths.start, rows)

    def _barred(self, bans: Sequence[Ban]) -> Pairs:
        return self._pairs(positions(b.terminal for b in bans), positions(b.site for b in bans))

    def _pairs(self, terminals: Ints, sites: Ints) -> Pairs:
        return Pairs(terminals, sites, Segments(self.terminals[terminals], self.sites[sites]))

    def _colour(self, plan: Plan, model: Project) -> None:
        colours = site_colours(self.project)
        if model.sites is not self.project.sites:
            there = look_up(self.project.sites, model.site_index)
            colours = colours.copy()
            colours[there != GONE] = site_colours(model)[there[there != GONE]]
        opened = self.nodes_called(plan.equipment, ()).sites
        self.site_colour[opened] = colours[opened]


def _shares_a_spot(points: Floats, others: Floats) -> Flags:
    # One number for each spot sorts many times quicker than the pair.
    own, taken = (at[:, 0] + np.pi * at[:, 1] for at in (points, others))
    taken = np.append(np.sort(taken), np.inf)
    return taken[np.searchsorted(taken, own)] == own


def _usual_spacing(points: Floats) -> float:
    """Roughly how far a point is from its neighbours, from a sample."""
    if len(points) < 25:
        return np.inf
    stride = 1 + len(points) // 1500
    x, y = points[::stride].T
    probes = slice(None, None, 1 + len(x) // 64)
    squared = (x[probes, None] - x) ** 2 + (y[probes, None] - y) ** 2
    squared[squared == 0] = np.inf
    return float(np.sqrt(np.median(np.partition(squared, 3)[:, 3]) / stride))
