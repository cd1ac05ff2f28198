"""Laying out the features of a GIS file as sheets: one row for each place."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from accessnet_gui.core.files.importing.limits import check_size
from accessnet_gui.core.files.importing.positions.geometries import Centre, Places, Shape
from accessnet_gui.core.files.importing.tables.sheet import GEOMETRY_COLUMNS, SourceSheet, cell_text
from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, fit
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.phrases import counted

_MOST_GROUPS = 30
_MOST_NAMESAKES = 200
_FEWEST_BOUNDED = 4
_LINES_TO_A_LOOP = 4
_POINTS = "Points"


class NoPlacesError(InputError):
    """A layer is empty, or holds only lines."""


class SourceFeature(NamedTuple):
    shape: Shape
    fields: dict[str, str]
    places: Places = ()
    """The (x, y) of each point, or of an area's centre."""
    group: str = ""


Numbered = dict[int, SourceFeature]
"""By their number in the file, counted from 1."""


def feature_sheets(features: Iterable[SourceFeature], crs: str | None) -> list[SourceSheet]:
    """Every place first; then other views: the points without the areas, and each group alone."""
    numbered = _numbered(features)
    places = {n: feature for n, feature in numbered.items() if feature.shape != "line"}
    lines, shapes = len(numbered) - len(places), {feature.shape for feature in places.values()}
    if not numbered or (lines and shapes <= {"none"}):
        raise NoPlacesError(
            f"It holds {counted(lines, 'line')} but no points. Lines can be imported as roads."
            if lines
            else "It holds no points."
        )
    notes = [f"Left out {counted(lines, 'line')}: only places can be imported."] if lines else []
    is_mixed = shapes >= {"point", "area"}
    sheets = [place_sheet("Points and areas" if is_mixed else _POINTS, places, crs, notes)]
    views: dict[str, Numbered] = {}
    if is_mixed:
        views[_POINTS] = {n: feature for n, feature in places.items() if feature.shape != "area"}
    if 1 < len({feature.group for feature in places.values()}) <= _MOST_GROUPS:
        groups: dict[str, Numbered] = defaultdict(dict)
        for number, feature in places.items():
            groups[feature.group][number] = feature
        views |= groups
    others = (place_sheet(name, members, crs) for name, members in views.items() if name)
    return [*sheets, *(replace(sheet, on_request=True) for sheet in others)]


def place_sheet(
    name: str, places: Numbered, crs: str | None, notes: Sequence[str] = ()
) -> SourceSheet:
    """A row for each place, however many times the file draws it."""
    places, notes = dict(places), list(notes)
    if boundary := _boundary(places):
        del places[boundary]
        notes.append(f"Left out feature {boundary}, a boundary around the other places.")
    if twins := _twins(places):
        for outline, kept in twins.items():
            fields = places.pop(outline).fields | {
                k: v for k, v in places[kept].fields.items() if v
            }
            places[kept] = places[kept]._replace(fields=fields)
        notes.append(f"Counted once: {counted(len(twins), 'place')} with a point and an outline.")
    if areas := sum(feature.shape == "area" for feature in places.values()):
        notes.append(f"Placed {counted(areas, 'area')} by the centre.")
    return _sheet(name, list(places.items()), crs, notes)


def _numbered(features: Iterable[SourceFeature]) -> Numbered:
    """With each loop as an area; but among many open lines, it is only a roundabout or the like."""
    numbered: Numbered = {}
    for number, feature in enumerate(features, start=1):
        check_size(number)
        numbered[number] = feature
    counts = Counter(feature.shape for feature in numbered.values())
    shape: Shape = "line" if counts["line"] > _LINES_TO_A_LOOP * counts["loop"] else "area"
    return {n: f._replace(shape=shape) if f.shape == "loop" else f for n, f in numbered.items()}


def _centres(places: Numbered) -> dict[int, Centre]:
    return {n: p for n, feature in places.items() for p in feature.places if isinstance(p, Centre)}


def _lies_in(feature: SourceFeature, area: Centre) -> bool:
    try:
        x, y = feature.places[0][:2]
        return area.surrounds(float(str(x)), float(str(y)))
    except (IndexError, ValueError):
        return False


def _boundary(places: Numbered) -> int | None:
    """The outline of a district or a study area, which is drawn around most of the places."""
    if not (centres := _centres(places)):
        return None
    *smaller, largest = sorted(centres, key=lambda number: centres[number].size)
    if smaller and centres[largest].size < 10 * centres[smaller[-1]].size:
        return None
    within = sum(_lies_in(f, centres[largest]) for n, f in places.items() if n != largest)
    return largest if within >= max(_FEWEST_BOUNDED, 0.8 * (len(places) - 1)) else None


def _twins(places: Numbered) -> dict[int, int]:
    """Each outline around a point of its own name, and that point."""
    if not (centres := _centres(places)):
        return {}
    points: dict[str, list[int]] = defaultdict(list)
    for number, feature in places.items():
        if feature.shape == "point" and (name := _name(feature)):
            points[name].append(number)
    return {
        outline: point
        for outline, centre in (centres.items() if points else ())
        for point in points.get(_name(places[outline]), [])[:_MOST_NAMESAKES]
        if _lies_in(places[point], centre)
    }


def _name(feature: SourceFeature) -> str:
    names = (text for key, text in feature.fields.items() if fit(key, "name") == EXACT)
    return next(names, "").strip().casefold()


def _sheet(
    name: str, features: list[tuple[int, SourceFeature]], crs: str | None, notes: list[str]
) -> SourceSheet:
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
    return SourceSheet(name, rows, numbers, has_geometry, crs, notes=tuple(notes))
