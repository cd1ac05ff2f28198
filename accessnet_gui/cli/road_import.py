"""`accessnet import --as roads`."""

import argparse
import sys
from dataclasses import replace
from typing import TYPE_CHECKING

from accessnet_gui.core.model.errors import InputError, suggestion

if TYPE_CHECKING:
    from accessnet_gui.core.files.importing.roads.line_layer import LineLayer
    from accessnet_gui.core.files.project_file import ProjectFile
    from accessnet_gui.core.model.project import Project

_NUMBERS = {"gap_m": ("--gap", 100), "least_piece_km": ("--least-piece", 1000)}
_NUMBERS["within_km"] = "--within", 20_000


def add_road_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("roads").add_argument
    add("--classes", metavar="A,B,...", help='to keep; may include "usual", or be "all"')
    add("--gap", dest="gap_m", type=float, metavar="M", help="to close at loose ends (default: 2)")
    add(
        "--least-piece",
        dest="least_piece_km",
        type=float,
        metavar="KM",
        help="drop loose pieces that are shorter (default: 2)",
    )
    add("--within", dest="within_km", type=float, metavar="KM", help="keep only the surroundings")
    add("--replace", action="store_true", help="in place of the project's roads, not beside them")
    add("--route", metavar="ID,ID,...", help='measure these link or uplink types by road, or "all"')


def import_roads(arguments: argparse.Namespace, contents: "ProjectFile", *, is_new: bool) -> int:
    from accessnet_gui.core.files.importing.roads.drafting import RoadChoices, draft_roads
    from accessnet_gui.core.files.importing.roads.reading import read_roads_file
    from accessnet_gui.core.files.project_file import write_project_file
    from accessnet_gui.core.plausibility.roads import far_from_roads, islands

    numbers = {key: given for key in _NUMBERS if (given := getattr(arguments, key)) is not None}
    for key, number in numbers.items():
        flag, most = _NUMBERS[key]
        if not 0 <= number <= most:
            raise InputError(f"{flag} takes a number from 0 to {most:,}, not {number:g}.")
    project = _routed(contents.project, arguments.route)
    names, name, layer = read_roads_file(arguments.file, arguments.sheet)
    classes = _classes(arguments.classes, layer)
    choices = RoadChoices(classes, arguments.crs, replace=arguments.replace, **numbers)
    try:
        draft = draft_roads(layer, project, choices)
    except InputError as error:
        raise InputError(f"{arguments.file.name}: {error}") from error
    project, notes = draft.project, draft.notes
    if len(names) > 1:
        notes.insert(0, f'Read the layer "{name}" of {", ".join(names)}. (See --sheet.)')
    if not (any(link.is_routed for link in project.links) or project.routed_uplinks):
        notes.append("No link type is measured by road yet. (See --route.)")
    warnings = [found.message for check in (far_from_roads, islands) for found in check(project)]
    for label, lines in (("Note", notes), ("Warning", (*warnings, *contents.warnings))):
        for line in lines:
            print(f"{label}: {line}", file=sys.stderr)
    write_project_file(arguments.into, replace(contents, project=project))
    print(f"Imported {draft.summary} into {arguments.into}{', which was made' * is_new}.")
    return 0


def _classes(text: str | None, layer: "LineLayer") -> tuple[str, ...] | None:
    if text is None:
        return None
    groups = {"all": layer.classes, "usual": layer.usual_classes}
    words = filter(None, map(str.strip, text.split(",")))
    return tuple(name for word in words for name in groups.get(word, [word]))


def _routed(project: "Project", text: str | None) -> "Project":
    from accessnet_gui.core.model.route_edits import with_routed

    if text is None:
        return project
    known = [*project.link_index, *project.uplink_by_id]
    if text == "all" and text not in known:
        return with_routed(project)
    ids = [word.strip() for word in text.split(",")]
    for unknown in (link for link in ids if link not in known):
        hint = suggestion(unknown, known)
        kinds = "link or uplink" if project.uplinks else "link"
        raise InputError(f'--route: "{unknown}" is not a {kinds} type.{hint}')
    return with_routed(project, ids)
