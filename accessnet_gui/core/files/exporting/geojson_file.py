"""A plan as one GeoJSON layer: a LineString for each link and uplink, a Point for the rest."""

from typing import Any

import msgspec

from accessnet_gui.core.files.exporting.cancellation import Stop, until_stopped
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.features import (
    LINE_LAYERS,
    PLAIN_GRID,
    ExportFeature,
    plan_features,
)
from accessnet_gui.core.files.exporting.node_columns import LAYER_KEY


def encode_geojson(export_data: ExportData, stop: Stop = None) -> bytes:
    project, plan = export_data.project, export_data.plan
    geographic = project.coordinates == "lonlat"
    members: dict[str, Any] = {
        "type": "FeatureCollection",
        "name": project.name,
        "currency": project.currency,
        "cost": {"total": plan.cost.total, **plan.cost_by_part},
    }
    if not geographic:
        # RFC 7946 dropped this member, but GDAL, and so QGIS, still obeys it.
        members["crs"] = {"type": "name", "properties": {"name": PLAIN_GRID}}
    encode = msgspec.json.Encoder(enc_hook=float).encode
    features = until_stopped(plan_features(export_data), stop)
    lines = b",\n".join([encode(_feature(feature, geographic)) for feature in features])
    return encode(members | {"features": msgspec.Raw(b"[\n" + lines + b"\n]")}) + b"\n"


def _feature(feature: ExportFeature, geographic: bool) -> dict[str, Any]:
    if feature.layer in LINE_LAYERS:
        path = feature.short_line() if geographic else feature.positions
        geometry: dict[str, Any] = {"type": "LineString", "coordinates": path}
    else:
        geometry = {"type": "Point", "coordinates": feature.positions[0]}
    known = {key: value for key, value in feature.properties.items() if value is not None}
    return {
        "type": "Feature",
        "geometry": geometry,
        "properties": {LAYER_KEY: feature.layer} | known,
    }
