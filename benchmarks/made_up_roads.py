"""A made-up region: a network of roads as an OpenStreetMap extract, and a project on it."""

from pathlib import Path

import numpy as np

from accessnet_gui.core import Project, Site, Terminal
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.route_edits import with_routed
from accessnet_gui.core.numerics.arrays import Floats

_CORNER, _SPAN = np.array([0.5, 43.0]), np.array([3.0, 2.2])
_SEGMENTS_A_ROAD = 6
"""About what OpenStreetMap has between junctions."""
_KEPT_SHARE = 0.72
"""Of a grid's minor roads. That leaves three at the average junction, and some dead ends."""
_CLASS_EVERY = {"primary": 32, "tertiary": 8}


def write_extract(path: Path, segments: int = 1_000_000, seed: int = 0) -> None:
    """Winding roads between the junctions of a shaken grid."""
    import osmium
    from osmium.osm.mutable import Node, Way

    random = np.random.default_rng(seed)
    share = _KEPT_SHARE + (1 - _KEPT_SHARE) / _CLASS_EVERY["tertiary"]
    side = int(np.sqrt(segments / _SEGMENTS_A_ROAD / 2 / share)) + 2
    number = np.arange(side * side).reshape(side, side)
    junctions = np.column_stack(np.divmod(number.ravel(), side))
    junctions = junctions + random.uniform(-0.4, 0.4, junctions.shape)
    ends = np.vstack([np.column_stack((n[:, :-1].flat, n[:, 1:].flat)) for n in (number, number.T)])
    row = np.tile(np.repeat(np.arange(side), side - 1), 2)
    classes = np.select(
        [row % n == 0 for n in _CLASS_EVERY.values()], [*_CLASS_EVERY], "residential"
    )
    kept = (classes != "residential") | (random.random(len(ends)) < _KEPT_SHARE)
    ends, classes = ends[kept], classes[kept]
    along = np.linspace(0, 1, _SEGMENTS_A_ROAD + 1)[1:-1, None]
    bends = junctions[ends[:, :1]] * (1 - along) + junctions[ends[:, 1:]] * along
    bends += random.normal(0, 0.03, bends.shape)
    inner = len(junctions) + np.arange(bends.size // 2).reshape(len(ends), -1)
    ways = 1 + np.column_stack((ends[:, 0], inner, ends[:, 1]))
    positions = _on_the_globe(np.vstack((junctions, bends.reshape(-1, 2))) / (side - 1))
    with osmium.SimpleWriter(str(path)) as writer:
        for node, position in enumerate(positions.tolist(), start=1):
            writer.add_node(Node(id=node, location=position))
        for way, (nodes, kind) in enumerate(zip(ways.tolist(), classes.tolist(), strict=True), 1):
            writer.add_way(Way(id=way, nodes=nodes, tags={"highway": kind}))


def project_without_roads(terminals: int = 5_000, sites: int = 400, seed: int = 0) -> Project:
    """With the paper's catalogue, and every link type measured by road."""
    random, project = np.random.default_rng(seed), with_routed(new_project(name="Made-up roads"))
    links = random.choice([link.id for link in project.links], terminals).tolist()
    places = _on_the_globe(random.random((terminals + sites, 2))).tolist()
    return project.replace(
        terminals=[
            Terminal(id=f"T{at}", x=x, y=y, link=links[at])
            for at, (x, y) in enumerate(places[:terminals])
        ],
        sites=[
            Site(id=f"S{at}", x=x, y=y, opening_cost=15_000)
            for at, (x, y) in enumerate(places[terminals:])
        ],
    )


def _on_the_globe(shares: Floats) -> Floats:
    return _CORNER + _SPAN * shares
