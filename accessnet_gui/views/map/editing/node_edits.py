"""The edits that the map makes, each one undo step."""

from collections.abc import Iterable, Sequence, Sized

from accessnet_gui.core.basemap.nodes import NODE_KINDS, Nodes
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.model import edits
from accessnet_gui.core.model.ranges import range_of
from accessnet_gui.core.model.rows import Hub, Site, Terminal
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.presentation.phrases import counted, listed
from accessnet_gui.document.document import Document


def count_nodes(by_kind: Iterable[Sized]) -> str:
    pairs = zip(NODE_KINDS, by_kind, strict=True)
    return listed([counted(len(nodes), kind) for kind, nodes in pairs if len(nodes)])


def add_site(document: Document, scene: Scene, point: Floats) -> None:
    """`point` is in map units."""
    ((x, y),) = _coordinates(scene, point[None])
    project = edits.add_site(document.project, x, y)
    document.edit("Add a site", project)
    document.selection.select(sites=[project.sites[-1].id])


def add_terminal(document: Document, scene: Scene, point: Floats, link: str) -> None:
    ((x, y),) = _coordinates(scene, point[None])
    project = edits.add_terminal(document.project, x, y, link)
    document.edit("Add a terminal", project)
    document.selection.select(terminals=[project.terminals[-1].id])


def add_hub(document: Document, scene: Scene, point: Floats) -> None:
    ((x, y),) = _coordinates(scene, point[None])
    project = edits.add_hub(document.project, x, y)
    document.edit("Add a hub", project)
    document.selection.select(hubs=[project.hubs[-1].id])


def move_nodes(document: Document, scene: Scene, nodes: Nodes, by: Floats) -> None:
    """Shift nodes by a step in map units."""

    def places(
        rows: Sequence[Site | Terminal | Hub], points: Floats, moved: Ints
    ) -> dict[str, dict[str, float]]:
        pairs = zip(moved.tolist(), _coordinates(scene, points[moved] + by), strict=True)
        return {rows[position].id: {"x": x, "y": y} for position, (x, y) in pairs}

    project = scene.project
    moved = edits.change_nodes(
        project,
        sites=places(project.sites, scene.sites, nodes.sites),
        terminals=places(project.terminals, scene.terminals, nodes.terminals),
        hubs=places(project.hubs, scene.hubs, nodes.hubs),
    )
    document.edit(f"Move {count_nodes(nodes)}", moved)


def delete_selection(document: Document) -> None:
    sites, terminals, hubs = selected = document.selection.by_kind
    project = edits.remove_nodes(document.project, sites=sites, terminals=terminals, hubs=hubs)
    document.edit(f"Delete {count_nodes(selected)}", project)


def set_rate(document: Document, link: str) -> None:
    """Put the selected terminals on another link type."""
    changes = {terminal: {"link": link} for terminal in document.selection.terminals}
    project = edits.change_nodes(document.project, terminals=changes)
    document.edit(f"Put {counted(len(changes), 'terminal')} on {link}", project)


def _coordinates(scene: Scene, points: Floats) -> list[list[float]]:
    """As the project has them: within their range, and to about a metre."""
    allowed = range_of("x", scene.project.coordinates)
    assert allowed
    xy = scene.projection.from_map(points).clip(allowed.low, allowed.high)
    return xy.round(5 if scene.projection.geographic else 3).tolist()
