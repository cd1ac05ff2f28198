"""Small projects with roads, and their lengths found with no help from the product."""

import math
import random
from functools import cache
from itertools import pairwise, product

from msgspec.structs import replace

from accessnet_gui.core import Site, Terminal
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.route_edits import with_routed


def around_a_lake():
    """Near is 4 km from the terminals over the water, but 24 km by road. Far is 10 km by road."""
    return with_routed(new_project("planar_km")).replace(
        roads=[[(0, -10), (0, 0), (0, 10)], [(0, 10), (4, 10), (4, 0)]],
        sites=[
            Site(id="Near", x=4, y=0, opening_cost=100),
            Site(id="Far", x=0, y=-10, opening_cost=100),
        ],
        terminals=[
            Terminal(id="Mill", x=0, y=0, link="2M"),
            Terminal(id="Farm", x=-1, y=2, link="2M"),
        ],
    )


def with_an_island():
    project = around_a_lake()
    lines = [*project.roads.saved, [(30, 0), (35, 0)]]
    lighthouse = Terminal(id="Lighthouse", x=33, y=0.5, link="2M")
    return project.replace(roads=lines, terminals=[*project.terminals, lighthouse])


def random_lines(seed, count=7):
    """They cross, share corners, loop and double back, and often fall into several pieces."""
    draw = random.Random(seed)
    corners = [(draw.uniform(0, 80), draw.uniform(0, 80)) for _ in range(3 * count)]
    lines = [draw.choices(corners, k=draw.randint(2, 6)) for _ in range(count)]
    return [corners[:2], *lines]


def with_random_roads(project, seed):
    """Most link types go by road, which may well be shorter than the route factor says."""
    draw = random.Random(seed)
    links = [replace(k, route=draw.choice(["road", "road", "direct"])) for k in project.links]
    factor = draw.choice([0.8, 1, 2.5])
    return project.replace(roads=random_lines(seed), links=links, route_factor=factor)


def road_km(roads, start, end):
    """On a plain grid, from a table of the lengths between all corners."""
    segments, table = _all_pairs(roads)
    (foot, ends), (last, others) = (_foot(segments, point) for point in (start, end))
    drops = math.dist(start, foot) + math.dist(end, last)
    if math.dist(start, end) <= drops:
        return math.dist(start, end)
    if set(ends) == set(others):
        return drops + math.dist(foot, last)
    return drops + min(
        math.dist(foot, a) + table[a, b] + math.dist(b, last) for a, b in product(ends, others)
    )


@cache
def _all_pairs(roads):
    segments = [(a, b) for line in roads.saved for a, b in pairwise(map(tuple, line)) if a != b]
    corners = {corner for segment in segments for corner in segment}
    table = {(a, b): 0 if a == b else math.inf for a, b in product(corners, corners)}
    for a, b in segments:
        table[a, b] = table[b, a] = math.dist(a, b)
    for via, a, b in product(corners, repeat=3):
        table[a, b] = min(table[a, b], table[a, via] + table[via, b])
    return segments, table


def _foot(segments, point):
    def foot_on(segment):
        a, b, own = (complex(*xy) for xy in (*segment, point))
        foot = a + min(1, max(0, ((own - a) / (b - a)).real)) * (b - a)
        return foot.real, foot.imag

    nearest = min(segments, key=lambda segment: math.dist(point, foot_on(segment)))
    return foot_on(nearest), nearest


def osm_xml(nodes, ways):
    """`nodes` maps ids to (lon, lat), and a way is its nodes' ids and its tags."""
    parts = [f'<node id="{n}" version="1" lon="{x}" lat="{y}"/>' for n, (x, y) in nodes.items()]
    for number, (ids, tags) in enumerate(ways, start=1):
        inner = [f'<nd ref="{node}"/>' for node in ids]
        inner += [f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()]
        parts.append(f'<way id="{number}" version="1">{"".join(inner)}</way>')
    return f'<?xml version="1.0"?>\n<osm version="0.6">{"".join(parts)}</osm>'
