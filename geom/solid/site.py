"""`Site`: the one frame and the one tolerance of all that is united."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Floats
from ..footprint.outline import Outline
from ..footprint.walls import Footprint, boundary_of
from ..planar.offsets import Boundary
from ..planar.predicates import Point
from ..tolerances import GRAIN, SMALLEST


class Site(NamedTuple):
    """Local coordinates are `(corner − origin) / unit`, as in an `Outline`."""

    origin: Point
    unit: float
    tolerance: float

    @classmethod
    def of(cls, outline: Outline) -> Site:
        return cls(outline.origin, outline.unit, outline.tolerance)

    def points(self, outline: Outline) -> list[Point]:
        (left, low), unit = self.origin, self.unit
        return [((x - left) / unit, (y - low) / unit) for x, y in outline.corners.tolist()]

    def boundary(self, footprint: Footprint) -> Boundary:
        return boundary_of(footprint, self.points(footprint.outline))

    def length(self, given: float) -> float:
        """In local units; 0 if it is too small to be built."""
        return given / self.unit if given / self.unit >= SMALLEST * self.tolerance else 0.0

    def restore(self, nodes: Floats) -> Floats:
        """(n, 3) local points in the caller's coordinates."""
        return np.asarray(np.rint(nodes / GRAIN) * (self.unit * GRAIN) + (*self.origin, 0.0))
