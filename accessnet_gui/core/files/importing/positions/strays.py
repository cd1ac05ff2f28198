"""Pointing out positions that are valid but unlikely."""

import numpy as np

from accessnet_gui.core.files.importing.positions.reading import Positions, node_positions
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.model.far_off import beyond_the_bulk
from accessnet_gui.core.model.geometry import points_in_space
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.phrases import length

_LEAST_BULK = 2
_LEAST_GAP_KM = 50
_FAR_FROM_PROJECT_KM = 300


def point_out_strays(
    table: SourceTable, positions: Positions, rows: Ints, project: Project, report: Report
) -> None:
    """Among `rows`, find those at 0, 0 and those far from all the others."""
    if positions.coordinates == "lonlat":
        at_zero = (np.abs(positions.xy[rows]) < 1e-6).all(axis=1)
        _point_out(table, rows[at_zero], "At 0, 0, which usually means unknown", report)
        rows = rows[~at_zero]
    if not len(rows):
        return
    points = points_in_space(positions.coordinates, positions.xy[rows])
    middle = np.median(points, axis=0)
    radii = np.linalg.norm(points - middle, axis=1)
    far = beyond_the_bulk(radii, _LEAST_BULK, _LEAST_GAP_KM)
    _point_out(table, rows[far], "Far from all the others", report)
    if len(known := node_positions(project)):
        to_known = np.linalg.norm(points_in_space(project.coordinates, known) - middle, axis=1)
        if (gap := to_known.min() - radii[~far].max()) > _FAR_FROM_PROJECT_KM:
            report.warn(f"These points are over {length(gap)} from all those of the project.")


def _point_out(table: SourceTable, rows: Ints, what: str, report: Report) -> None:
    if len(rows):
        report.strays |= dict.fromkeys(rows.tolist(), f"{what}.")
        report.warn(f"{what}: {table.places(rows.tolist())}.", "--skip-strays")
