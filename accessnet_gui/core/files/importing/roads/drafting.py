"""From a layer of lines to a project's roads, with an account of what was done."""

from dataclasses import dataclass

import numpy as np

from accessnet_gui.core.basemap.road_map import ranks_of
from accessnet_gui.core.files.importing.positions.reading import node_positions
from accessnet_gui.core.files.importing.positions.reference_systems import (
    is_plain_grid,
    names_a_file,
    reference_system,
)
from accessnet_gui.core.files.importing.roads.cleaning import (
    are_repeats,
    line_of_each,
    parted_at_crossings,
    pieces_of,
    with_gaps_closed,
)
from accessnet_gui.core.files.importing.roads.line_layer import LineLayer, too_many_positions
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.geometry import EARTH_RADIUS_KM, Paths, offsets
from accessnet_gui.core.model.project import Coordinates, Project
from accessnet_gui.core.model.roads.lines import Roads
from accessnet_gui.core.model.roads.packing import DECIMALS, MOST_POSITIONS
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.presentation.phrases import counted, length, listed

OSM_CREDIT = "© OpenStreetMap contributors"
_PLAIN_GRIDS = {"planar": 1.0, "planar-m": 0.001}


@dataclass(frozen=True)
class RoadChoices:
    classes: tuple[str, ...] | None = None
    """None for the layer's usual ones."""
    crs: str | None = None
    gap_m: float = 2.0
    least_piece_km: float = 2.0
    within_km: float | None = None
    """Keep only the lines that come this near the box around the project's nodes."""
    replace: bool = False


@dataclass(frozen=True)
class RoadDraft:
    project: Project
    summary: str
    """Such as "1,204 km of roads in 3,310 lines"."""
    notes: list[str]


def draft_roads(layer: LineLayer, project: Project, choices: RoadChoices) -> RoadDraft:
    """Raises `InputError` if nothing can be imported."""
    old = None if choices.replace else project.roads
    is_empty = not (project.terminals or project.sites or old)
    notes: list[str] = []
    coordinates, xy = _positions(layer, None if is_empty else project.coordinates, choices, notes)
    lines = Paths(xy.round(DECIMALS), layer.lines.start)
    kept = _of_classes(layer, choices.classes, notes)
    kept &= np.add.reduceat(lines.has_length(), lines.start[:-1], dtype=np.int64) > 0
    if not kept.any():
        raise InputError("None of its lines has two different positions.")
    if choices.within_km is not None:
        kept = _around_nodes(project, lines, kept, choices.within_km, notes)
    node = None if layer.node is None else layer.node[kept[line_of_each(lines)]]
    level = layer.level[kept]
    lines, crossings = parted_at_crossings(lines.only(np.flatnonzero(kept)), level, node)
    if crossings:
        notes.append(f"Kept apart {counted(crossings, 'crossing')} at a bridge or a tunnel.")

    held = len(old) if old else 0
    lines = old.lines.followed_by(lines) if old else lines
    if len(lines.xy) > MOST_POSITIONS:
        raise too_many_positions()
    repeats = are_repeats(lines)
    repeats[:held] = False
    if repeats[held:].all():
        raise InputError("The project already has all of these lines.")
    if repeats.any():
        notes.append(f"Left out {counted(int(repeats.sum()), 'line')} drawn a second time.")
    lines = lines.only(np.flatnonzero(~repeats))
    level = np.append(np.zeros(held, dtype=np.int64), level)[~repeats]
    old_ranks = ranks_of(project.road_ranks, held)
    rank = np.append(old_ranks, layer.ranks[kept])[~repeats]
    if choices.gap_m:
        is_new = np.arange(len(level)) >= held
        lines, gaps = with_gaps_closed(coordinates, lines, level, is_new, choices.gap_m / 1000)
        if gaps:
            notes.append(
                f"Closed {counted(gaps, 'gap')} of up to {choices.gap_m:g} m at loose ends."
            )
    km = lines.km(coordinates)
    stays = _are_not_loose(pieces_of(coordinates, lines), km, held, choices.least_piece_km, notes)
    lines, km = lines.only(np.flatnonzero(stays)), km[stays]
    rank = np.append(rank, np.full(len(stays) - len(rank), rank.min()))[stays]
    if old:
        notes.append(f"They are added to the project's {length(float(km[:held].sum()))} of roads.")

    credit = OSM_CREDIT if layer.is_osm else project.roads_credit if old else ""
    ranks = "".join(map(str, rank.tolist())) if rank.min() < rank.max() else ""
    changed = project.replace(
        coordinates=coordinates, roads=Roads(*lines), roads_credit=credit, road_ranks=ranks
    )
    summary = f"{length(float(km[held:].sum()))} of roads in {counted(len(km) - held, 'line')}"
    return RoadDraft(changed, summary, notes)


def _positions(
    layer: LineLayer, wanted: Coordinates | None, choices: RoadChoices, notes: list[str]
) -> tuple[Coordinates, Floats]:
    xy, crs = layer.lines.xy, choices.crs or layer.crs
    if not (np.abs(xy) < 1e9).all():
        raise InputError("Some of its positions are missing, or far too large.")
    if crs is None and wanted == "planar_km":
        notes.append("It names no coordinate system, so positions are read as km on the grid.")
        return wanted, xy
    if crs and (scale := 1.0 if is_plain_grid(crs) else _PLAIN_GRIDS.get(crs.lower())):
        if wanted == "lonlat":
            raise InputError("The project is on the globe, so its roads cannot be on a plain grid.")
        return "planar_km", xy * scale
    if wanted == "planar_km":
        raise InputError(
            "It is on the globe, but the project is on a plain grid. If they share that grid, "
            "give the coordinate system as planar (km) or planar-m (metres)."
        )
    if crs and names_a_file(crs):
        raise InputError("Its coordinate system refers to another file. Give its EPSG code.")
    if crs and crs != "EPSG:4326":
        system = reference_system(crs)
        xy = system.to_lonlat(xy)
        notes += [f"Converted from {system.name}."] * system.is_projected
    if not (np.abs(xy) <= (180, 90)).all():
        cause = f"do not fit {reference_system(crs).name}" if crs else "are not in degrees"
        raise InputError(f"Its positions {cause}. Give its coordinate system, such as EPSG:2154.")
    return "lonlat", xy


def _of_classes(layer: LineLayer, chosen: tuple[str, ...] | None, notes: list[str]) -> Flags:
    names = layer.usual_classes if chosen is None else chosen
    is_chosen = np.array([name in names for name in layer.classes])
    counts = np.bincount(layer.kind)
    others = [layer.classes[at] or "no class" for at in np.argsort(-counts) if not is_chosen[at]]
    if not is_chosen.any():
        raise InputError(f"None of its lines is of a chosen class. It has {listed(others, 12)}.")
    if absent := [name for name in names if name not in layer.classes]:
        notes.append(f"It has no lines of these classes: {listed(absent, 12)}.")
    if others:
        left_out = counted(int(counts[~is_chosen].sum()), "line")
        notes.append(f"Left out {left_out} of other classes: {listed(others)}.")
    if layer.areas:
        notes.append(f"Left out {counted(layer.areas, 'area')}, such as squares.")
    return is_chosen[layer.kind]


def _around_nodes(
    project: Project, lines: Paths, kept: Flags, km: float, notes: list[str]
) -> Flags:
    nodes = node_positions(project)
    if not len(nodes):
        raise InputError("The project has no surroundings until it has terminals, sites or hubs.")
    margin = np.array([km, km])
    if project.coordinates == "lonlat":
        squash = max(np.cos(np.radians(np.abs(nodes[:, 1]).max())), 0.01)
        margin = np.degrees(margin / EARTH_RADIUS_KM) / (squash, 1)
    box, xy = (offsets(project.coordinates, nodes[0], each) for each in (nodes, lines.xy))
    low, high = (extreme.reduceat(xy, lines.start[:-1]) for extreme in (np.minimum, np.maximum))
    near = ((high >= box.min(axis=0) - margin) & (low <= box.max(axis=0) + margin)).all(axis=1)
    if not (kept & near).any():
        raise InputError(f"None of its roads is within {length(km)} of the project.")
    if beyond := int((kept & ~near).sum()):
        notes.append(f"Left out {counted(beyond, 'line')} over {length(km)} from the project.")
    return kept & near


def _are_not_loose(piece: Ints, km: Floats, held: int, least_km: float, notes: list[str]) -> Flags:
    """By line. The longest piece is not loose, however short; nor are the roads already held."""
    piece_km = np.bincount(piece, km)
    stays = piece_km >= min(least_km, piece_km.max())
    stays[piece[:held]] = True
    if dropped := int((~stays).sum()):
        notes.append(
            f"Dropped {counted(dropped, 'loose piece')} under {length(least_km)}, "
            f"{length(float(piece_km[~stays].sum()))} in all."
        )
    if stays.sum() > 1:
        share = piece_km.max() / piece_km[stays].sum()
        notes.append(
            f"The roads are in {counted(int(stays.sum()), 'piece')} with no way between them. "
            f"The largest has {int(100 * share)} % of their length."
        )
    return stays[piece]
