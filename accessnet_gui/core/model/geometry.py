"""Distances, in both coordinate systems."""

import numpy as np

from accessnet_gui.core.numerics.arrays import Floats

EARTH_RADIUS_KM = 6371.0088


def distance_km(coordinates: str, start: Floats, end: Floats) -> Floats:
    """Direct distances between arrays of (x, y) that broadcast against each other."""
    if coordinates == "planar_km":
        return np.hypot(start[..., 0] - end[..., 0], start[..., 1] - end[..., 1])
    start, end = np.radians(start), np.radians(end)
    half_sine = np.sin((start - end) / 2)
    shrink = np.cos(start[..., 1]) * np.cos(end[..., 1])
    haversine = half_sine[..., 1] ** 2 + shrink * half_sine[..., 0] ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(1.0, np.sqrt(haversine)))


def points_in_space(coordinates: str, xy: Floats) -> Floats:
    """Points in 3D km. Straight lines there rank as distances do, even across the date line."""
    if coordinates == "planar_km":
        return np.column_stack((xy, np.zeros(len(xy))))
    lon, lat = np.radians(xy).T
    unit = np.column_stack((np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)))
    return EARTH_RADIUS_KM * unit
