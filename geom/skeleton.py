"""`straight_skeleton`: the roof as a graph, and the offsets that it encodes."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .arrays.dtypes import Floats, Indices
from .build import reproducible
from .errors import FootprintError
from .footprint.outline import Rings, read_outline
from .footprint.pitches import read_weights
from .footprint.walls import Footprint, plain_footprint
from .options import OPTIONS, read_options
from .roof.contours import contours, outward_offset
from .roof.mesh import Roof
from .roof.methods import Method
from .roof.pipeline import export, weld_roof


@dataclass(frozen=True, eq=False)
class Skeleton:
    """A weighted straight skeleton. A face is named by the input edge that swept it."""

    nodes: Floats  # (n, 2); the footprint's corners come first
    heights: Floats  # when the wavefront reached each node
    arcs: Indices  # (m, 2) nodes, the lower one first; the footprint's own edges are not arcs
    arc_faces: Indices  # (m, 2) the faces left and right of each arc; -1 for a flat top
    _roof: Roof = field(repr=False)
    _footprint: Footprint = field(repr=False)

    def offset(self, distance: float) -> list[Floats]:
        """The wavefront when an edge of weight 1 has moved `distance` inward; outward if negative.

        Outlines run counter-clockwise and come first, holes clockwise. If all has closed, no rings.
        """
        outline = self._footprint.outline
        if not math.isfinite(distance):
            raise FootprintError(f"the distance is {distance}", "give a finite number")
        if distance < 0:
            weights = [profile[0][1] for profile in self._footprint.profiles]
            with reproducible(outline, {"weights": weights, "overhang": -distance}):
                return outward_offset(self._footprint, -distance)
        if distance > self.heights.max() and (self._roof.face_edges < 0).any():
            raise FootprintError("the offset lies beyond max_height", "raise max_height")
        return contours(self._roof, distance, outline.tolerance * outline.unit)


def straight_skeleton(
    rings: Rings,
    *,
    pitch: ArrayLike | None = 45.0,
    weights: ArrayLike | None = None,
    max_height: float | None = None,
    tolerance: float | None = None,
    method: str | None = "auto",
    algorithm: str | None = "auto",
) -> Skeleton:
    """The skeleton of a footprint. The arguments and the refusals are those of `build_roof`."""
    given = {name: value for name, value in locals().items() if name in OPTIONS}
    options, outline = read_options(given), read_outline(rings, tolerance)
    speeds = read_weights(outline, pitch, weights)
    footprint = plain_footprint(outline, speeds)
    with reproducible(outline, given | {"pitch": None, "weights": speeds}):
        raw = Method.of(options).construct(footprint, options.max_height)
        mesh, polygons, z_scale = weld_roof(footprint, raw)
        roof = export(footprint, mesh, polygons, z_scale, options.max_height)
    heights, slopes = roof.vertices[:, 2], [slope for slope, _ in polygons]
    on_left = {(f[i - 1], f[i]): n for n, f in enumerate(roof.faces) for i in range(len(f))}
    arcs, faces = [], []
    for (tail, head), left in on_left.items():
        right = on_left.get((head, tail), left)
        if slopes[left] != slopes[right] and (heights[tail], tail) < (heights[head], head):
            arcs.append((tail, head))
            faces.append((left, right))
    sides = roof.face_edges[np.array(faces)]
    return Skeleton(roof.vertices[:, :2], heights, np.array(arcs, np.intp), sides, roof, footprint)
