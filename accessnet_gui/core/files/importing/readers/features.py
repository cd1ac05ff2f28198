"""Laying out the features of a GIS file as sheets: one row for each place."""

from collections.abc import Iterable
from typing import NamedTuple

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.geometries import Places, Shape
from accessnet_gui.core.files.importing.limits import check_size
from accessnet_gui.core.files.importing.sheet import GEOMETRY_COLUMNS, Sheet, cell_text
from accessnet_gui.core.phrases import counted

_MOST_GROUPS = 30
_WITH_AREAS = "Points and areas"


class Feature(NamedTuple):
    shape: Shape
    fields: dict[str, str]
    places: Places = ()
    """The (x, y) of each point, or of an area's centre."""
    group: str = ""


def feature_sheets(features: Iterable[Feature], crs: str | None) -> list[Sheet]:
    """The points first; then other views: with the areas' centres, and each group alone."""
    numbered = []
    for number, feature in enumerate(features, start=1):
        check_size(number)
        numbered.append((number, feature))
    shapes = [feature.shape for _, feature in numbered]
    points, lines, areas = shapes.count("point"), shapes.count("line"), shapes.count("area")
    if not numbered or (lines and not points and not areas):
        raise InputError(
            f"It holds {counted(lines, 'line')} but no points." if lines else "It holds no points."
        )
    notes = [f"Left out {counted(lines, 'line')}: only places can be imported."] if lines else []
    centred = [*notes, f"Placed {counted(areas, 'area')} by the centre."] if areas else notes
    places = [entry for entry in numbered if entry[1].shape != "line"]
    if not (points and areas):
        sheets = [_sheet("Points", places, crs, centred)]
    else:
        only_points = [entry for entry in places if entry[1].shape != "area"]
        left_out = f'Left out {counted(areas, "area")}; the sheet "{_WITH_AREAS}" has them too.'
        sheets = [
            _sheet("Points", only_points, crs, [*notes, left_out]),
            _sheet(_WITH_AREAS, places, crs, centred, on_request=True),
        ]
    groups = dict.fromkeys(feature.group for _, feature in places)
    if 1 < len(groups) <= _MOST_GROUPS:
        for group in filter(None, groups):
            members = [entry for entry in places if entry[1].group == group]
            sheets.append(_sheet(group, members, crs, [], on_request=True))
    return sheets


def _sheet(
    name: str,
    features: list[tuple[int, Feature]],
    crs: str | None,
    notes: list[str],
    *,
    on_request: bool = False,
) -> Sheet:
    keys = list(dict.fromkeys(key for _, feature in features for key in feature.fields))
    check_size(sum(len(feature.places) or 1 for _, feature in features), len(keys))
    has_geometry = any(feature.places for _, feature in features)
    rows, numbers = [[*GEOMETRY_COLUMNS, *keys] if has_geometry else keys], []
    for number, feature in features:
        cells = [feature.fields.get(key, "") for key in keys]
        for place in feature.places or [()]:
            x, y = (*place, "", "")[:2]
            rows.append([cell_text(x), cell_text(y), *cells] if has_geometry else cells)
            numbers.append(number)
    return Sheet(name, rows, numbers, has_geometry, crs, on_request, tuple(notes))
