"""`Slabs`: ask about a part of a roof without building the rest."""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..arrays.dtypes import Floats
from ..errors import FootprintError
from ..exact import GridPoint, Plane
from ..footprint.outline import Rings, read_outline
from ..footprint.pitches import read_weights
from ..footprint.walls import plain_footprint
from ..planar.predicates import distance_to_segment
from ..planar.rings import windings
from ..wavefront.frame import UNIT
from ..wavefront.raw_skeleton import Node
from .assemble import lift, position
from .construct import resolved_planes
from .convex import convex_neighbours
from .lines import RISE, bisector, cut, key_of, square
from .local import local_face, section
from .slab import GROUND, Slab, neighbours


class Slabs:
    """The edge slabs and motorcycle slabs of a footprint, whose lower envelope is its roof.

    The arguments are those of `build_roof`, and the refusals those of its method "envelope".
    """

    def __init__(
        self,
        rings: Rings,
        *,
        pitch: ArrayLike | None = 45.0,
        weights: ArrayLike | None = None,
        tolerance: float | None = None,
    ) -> None:
        self._outline = read_outline(rings, tolerance)
        footprint = plain_footprint(self._outline, read_weights(self._outline, pitch, weights))
        self._planes = planes = resolved_planes(footprint)
        self._slabs = {s.edge: slab for slab in planes.slabs for s in planes.walls[slab.index]}
        if not planes.has_one_pitch:
            for slab in planes.slabs:
                slab.parts = [[bisector(slab, GROUND)]]

    def base(self, edge: int) -> Floats:
        """(n, 3) points: the edge's wall, between the lifted tracks of its motorcycles if any.

        The slabs are all that lies straight up the slope from these segments.
        """
        slab = self._slab(edge)
        floors = [*slab.floors, slab.floors[-1]]
        ends = ((bisector(slab, f), square(slab, key)) for f, key in zip(floors, slab.breaks))
        return self._export([lift(self._planes, slab, *lines) for lines in ends])

    def face(self, edge: int) -> Floats:
        """(n, 3) corners of the face that rises from the edge's wall, counter-clockwise."""
        planes, slab = self._planes, self._slab(edge)
        if planes.has_one_pitch:
            ring = neighbours(slab, local_face(slab, planes.slabs))
        else:
            ring = convex_neighbours(planes.slabs)[slab]
        return self._export([position(planes, slab, *pair) for pair in pairwise([ring[-1], *ring])])

    def height(self, x: float, y: float) -> float:
        """Of the roof at a point; NaN outside the footprint."""
        px, py = self._grid_point((x, y))
        lowest, is_inside = None, windings((px, py), np.array(self._planes.ends, object)).sum()
        for slab in self._planes.slabs:
            if any(all(a * px + b * py >= c for a, b, c in part) for part in slab.parts):
                height = slab.a * px + slab.b * py - slab.c
                lowest = height if lowest is None else min(lowest, height)
        if lowest is None or not is_inside:
            return 0.0 if self._is_on_a_wall(px, py) else math.nan
        return float(self._export([(0, 0, lowest / (RISE * UNIT) / self._planes.fastest)])[0, 2])

    def section(self, start: ArrayLike, end: ArrayLike) -> list[Floats]:
        """The roof over a segment: (n, 3) points for each stretch that is inside the footprint."""
        (x0, y0), (x1, y1) = ends = self._grid_point(start), self._grid_point(end)
        if ends[0] == ends[1]:
            raise FootprintError("the section has no length", "give two different points")
        plane = Plane(y0 - y1, x1 - x0, (y0 - y1) * x0 + (x1 - x0) * y0)
        line, slabs = (plane.a, plane.b, plane.c), self._planes.slabs
        crossed = (
            slab
            for slab, wall in zip(slabs, self._planes.ends)
            if len({plane.a * x + plane.b * y > plane.c for x, y in wall}) == 2
        )
        eaves = sorted(cut(plane, line, bisector(slab, GROUND))[0] for slab in crossed)
        stretches = []
        for enters, leaves in zip(eaves[::2], eaves[1::2]):
            low, high = max(enters, key_of(plane, x0, y0)), min(leaves, key_of(plane, x1, y1))
            if low < high:
                chain = section(plane, slabs, (low, high))
                lowest = [slab or last for (_, last), (_, slab) in pairwise([chain[0], *chain])]
                keys = (square(plane, key) for key, _ in chain)
                nodes = [lift(self._planes, slab, line, k) for slab, k in zip(lowest, keys) if slab]
                stretches.append(self._export(nodes))
        return [stretch for stretch in stretches if len(stretch) > 1]

    def _slab(self, edge: int) -> Slab:
        if edge not in self._slabs:
            raise FootprintError(f"edge {edge} is not a wall of the footprint", "choose another")
        return self._slabs[edge]

    def _grid_point(self, given: ArrayLike) -> GridPoint:
        try:
            x, y = ((np.asarray(given, float) - self._outline.origin) / self._outline.unit).tolist()
            return int(x * UNIT), int(y * UNIT)
        except (TypeError, ValueError, OverflowError):
            raise FootprintError(f"{given!r} is not a point", "give a finite x and y") from None

    def _is_on_a_wall(self, x: int, y: int) -> bool:
        place, ends = (x / UNIT, y / UNIT), self._planes.ends
        walls = (((a / UNIT, b / UNIT), (c / UNIT, d / UNIT)) for (a, b), (c, d) in ends)
        return any(distance_to_segment(place, *wall) < self._outline.tolerance for wall in walls)

    def _export(self, nodes: list[Node]) -> Floats:
        """In the caller's coordinates, without the points that only a tie has doubled."""
        tolerance = self._outline.tolerance
        kept = nodes[:1] + [b for a, b in pairwise(nodes) if math.dist(a, b) > tolerance]
        return self._outline.restore(np.array(kept))
