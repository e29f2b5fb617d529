"""The order in which to paint buildings, so that each covers those that lie under it."""

from collections.abc import Sequence

import numpy as np

from ...geom.arrays.dtypes import Floats
from ...geom.planar.boxes import box_pairs_between, ring_boxes
from ...geom.planar.rings import is_within
from ...geom.survey import Survey
from ..buildings import Building

HAIR = 1e-6  # metres


def bottom_up(buildings: Sequence[Building]) -> list[Building]:
    """By their tops, but one that pierces the slope of a larger, higher roof comes after that."""
    if not buildings:
        return []
    peaks = np.array([_peak(building) for building in buildings])
    outlines = [building.lot.rings[0] for building in buildings]
    lows, highs = ring_boxes(outlines)
    levels, sizes = peaks[:, 2].copy(), (highs - lows).prod(axis=1)
    small, large = box_pairs_between(peaks[:, :2], peaks[:, :2], lows, highs)
    is_hidden = (sizes[small] < sizes[large]) & (levels[small] <= levels[large])
    pairs = zip(small[is_hidden].tolist(), large[is_hidden].tolist())
    for turret, hall in sorted(pairs, key=lambda pair: -sizes[pair[1]]):
        peak = peaks[turret]
        if is_within(peak, outlines[hall]) and _is_over(peak, buildings[hall]):
            levels[turret] = max(levels[turret], levels[hall] + HAIR)
    return [buildings[index] for index in np.lexsort([peaks[:, 2], levels]).tolist()]


def _peak(building: Building) -> Floats:
    """The middle of its ridge, or of its flat top."""
    vertices = building.roof.vertices
    top = vertices[vertices[:, 2] >= vertices[:, 2].max() - HAIR]
    return np.asarray(top.mean(axis=0) + np.array([0, 0, building.eaves]))


def _is_over(point: Floats, building: Building) -> bool:
    """Whether no face of the roof covers the point."""
    roof, lowered = building.roof, point - (0, 0, building.eaves)
    for face, normal in zip(roof.faces, Survey([roof]).face_normals):
        corners = roof.vertices[list(face)]
        if normal[2] > 0 and (lowered - corners[0]) @ normal <= 0 and is_within(point, corners):
            return False
    return True
