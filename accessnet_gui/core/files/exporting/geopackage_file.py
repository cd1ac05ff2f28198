"""A plan as a GeoPackage, with a layer for each kind of feature."""

import struct
from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from accessnet_gui.core.files.exporting.cancellation import Stop, check_stop, until_stopped
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.features import (
    LINE_LAYERS,
    PLAIN_GRID,
    ExportFeature,
    Layer,
    layer_tables,
    plan_features,
)
from accessnet_gui.core.files.exporting.inert_text import one_line, printable
from accessnet_gui.core.files.exporting.table import Cell, CellFormat, ExportColumn
from accessnet_gui.core.files.gdal import GEOPACKAGE, gdal_folder
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project

_VERSION = "1.2"
"""Older releases of QGIS warn about anything newer."""


def encode_geopackage(export_data: ExportData, stop: Stop = None) -> bytes:
    from pyogrio.errors import DataLayerError, DataSourceError

    tables = layer_tables(export_data)
    layers: dict[Layer, list[ExportFeature]] = {layer: [] for layer in tables}
    for feature in until_stopped(plan_features(export_data, tables), stop):
        layers[feature.layer].append(feature)
    try:
        with gdal_folder(GEOPACKAGE) as folder:
            path = folder / "plan.gpkg"
            for layer, features in layers.items():
                check_stop(stop)
                _add_layer(path, layer, tables[layer].columns, features, export_data.project)
            return path.read_bytes()
    except (OSError, DataSourceError, DataLayerError) as error:
        raise InputError(f"The GeoPackage could not be made: {str(error)[:200]}") from error


def _add_layer(
    path: Path,
    layer: Layer,
    columns: Sequence[ExportColumn],
    features: list[ExportFeature],
    project: Project,
) -> None:
    from pyogrio import raw

    geographic = project.coordinates == "lonlat"
    cells = [[feature.properties[column.key] for feature in features] for column in columns]
    money = f". Amounts are in {project.currency}." if project.currency else ""
    raw.write(
        path,
        np.array([_wkb(feature, geographic) for feature in features], dtype=object),
        [_values(column.kind, own) for column, own in zip(columns, cells, strict=True)],
        [column.key for column in columns],
        field_mask=[np.array([cell is None for cell in own], dtype=bool) for own in cells],
        layer="stretches" if layer == "stretch" else f"{layer}s",
        driver=GEOPACKAGE,
        geometry_type="LineString" if layer in LINE_LAYERS else "Point",
        crs="EPSG:4326" if geographic else PLAIN_GRID,
        dataset_options={"VERSION": _VERSION},
        layer_options={"DESCRIPTION": one_line(project.name + money)},
    )


def _values(kind: CellFormat, cells: list[Cell]) -> Any:
    if kind.is_text:
        return np.array([printable(str(cell or "")) for cell in cells], dtype=object)
    return np.array(
        [cell or 0 for cell in cells], dtype=np.int64 if kind is CellFormat.COUNT else float
    )


def _wkb(feature: ExportFeature, geographic: bool) -> bytes:
    """Well-known binary: the byte order, the code of a point or a line, and the coordinates."""
    if feature.layer not in LINE_LAYERS:
        return struct.pack("<BI2d", 1, 1, *feature.positions[0])
    path = feature.short_line() if geographic else feature.positions
    return struct.pack(f"<BII{2 * len(path)}d", 1, 2, len(path), *chain(*path))
