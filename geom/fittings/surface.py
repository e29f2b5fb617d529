"""What lies over a point in plan: which faces of a finished roof, and which wall tops."""

from collections.abc import Sequence

import numpy as np

from ..arrays.dtypes import Complexes, Floats, Indices
from ..arrays.ragged import firsts, neighbours, owners
from ..planar.headings import along, outward
from ..roof.mesh import Roof
from ..survey import FaceKind, Survey
from ..tolerances import FLUSH
from .shape import Box


class RingTable:
    """Rings in plan, end to end."""

    def __init__(self, corners: Complexes, sizes: Indices) -> None:
        self.tails, self.heads = corners, corners[neighbours(sizes)[1]]
        self.rings, self._starts = owners(sizes), firsts(sizes)

    def windings(self, points: Complexes) -> Indices:
        """For each point and ring: 1 inside a counter-clockwise one, -1 inside a clockwise one."""
        tails, heads = self.tails - points[..., None], self.heads - points[..., None]
        rises = (heads.imag > 0).astype(np.int8) - (tails.imag > 0)
        is_crossed = rises * outward(tails, heads) > 0
        return np.add.reduceat(rises * is_crossed, self._starts, axis=-1, dtype=np.intp)


class RoofSurface:
    """Arrays have a row for each face of the roof. Upright faces are over no point."""

    def __init__(self, roof: Roof) -> None:
        survey = Survey([roof])
        self.roof, kinds = roof, survey.face_kinds
        self.is_top = (kinds == FaceKind.SLOPE) | (kinds == FaceKind.FLAT)
        corners = roof.vertices[survey.corner_vertices]
        self.table = RingTable(corners[:, 0] + 1j * corners[:, 1], survey.face_sizes)
        self.corner_heights = corners[:, 2]
        x, y, z = survey.face_normals.T
        self.gradients: Complexes = -(x + 1j * y) * (1 / np.where(abs(z) < FLUSH, np.nan, z))
        self._anchors = self.table.tails[survey.face_starts]
        self._bases = self.corner_heights[survey.face_starts]

    def heights(self, points: Complexes) -> Floats:
        """For each point and face; NaN where the face is not over the point."""
        rises = along(points[..., None] - self._anchors, self.gradients)
        return np.where(self.table.windings(points) != 0, self._bases + rises, np.nan)

    def top_heights(self, points: Complexes, floor: float = -np.inf) -> Floats:
        """As `heights`, for the faces that look up and are above `floor` there."""
        heights = self.heights(points)
        return np.where(self.is_top & (heights > floor), heights, np.nan)


def meets(box: Box, tails: Complexes, heads: Complexes) -> bool:
    """Whether any of these segments, which are in the box's frame, enters it."""
    is_near = np.ones(len(tails), bool)
    spans: Sequence[tuple[Floats, Floats, float, float]] = (
        (tails.real, heads.real, box.left, box.right),
        (tails.imag, heads.imag, box.front, box.back),
    )
    for a, b, low, high in spans:
        is_near &= (np.maximum(a, b) > low) & (np.minimum(a, b) < high)
    tails, heads = tails[is_near, None], heads[is_near, None]
    sides = outward(box.corners - tails, heads - tails)
    return bool(((sides.min(axis=1) <= 0) & (sides.max(axis=1) >= 0)).any())
