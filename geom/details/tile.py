"""`TileShape`: one tile as it lies on a slope. X runs along the course, Y uphill and Z out.

Its origin is on the slope, under the middle of what shows of it.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Floats
from ..arrays.keys import components
from ..errors import FootprintError
from .coverings import COVERINGS, Covering
from .facets import Facets, groups_of, lofted
from .result import DetailMesh

BASE = 0.005  # metres from the slope to the lowest point of a tile, which clears a valley's lining
HEADLAP = 0.15  # of the gauge: what is modelled of the part under the next course
LONGEST_HEADLAP = 0.1  # metres
SHOWN = 0.75  # of a custom tile's length
STEEPEST_LIE = 0.15  # radians by which a custom tile's tail is raised, at most


class TileShape(NamedTuple):
    facets: Facets
    kind: Covering  # with the sizes of a custom tile filled in

    @property
    def box(self) -> tuple[Floats, Floats]:
        points = self.facets.corners[:, :3]
        return points.min(axis=0), points.max(axis=0)

    @property
    def height(self) -> float:
        return float(self.box[1][2])


def tile_shape(covering: str, custom: DetailMesh | None, metres: float) -> TileShape | None:
    kind = COVERINGS[covering]
    if covering != "CUSTOM":
        return _usual_tile(kind) if kind.section else None
    if custom is None:
        raise FootprintError("the covering is Custom, but there is no tile", "choose one")
    return _custom_tile(kind, custom, metres)


def _usual_tile(kind: Covering) -> TileShape:
    """Its top and its tail, which is all that can be seen."""
    (shares, heights), gauge, step = np.transpose(kind.section), kind.gauge, kind.step
    xs, lap = (shares - 0.5) * kind.width, min(HEADLAP, LONGEST_HEADLAP / gauge)
    head, tail, foot = (
        np.c_[xs, np.full(len(xs), y * gauge), BASE + heights + z * step][None]
        for y, z in ((0.5 + lap, 0), (-0.5, 1 + lap), (-0.5, -0.25))
    )
    groups = groups_of(np.c_[xs, heights])
    facets = Facets.chained([lofted(tail, head, groups), lofted(foot, tail, 0 * groups - 1)])
    return TileShape(facets._replace(corners=facets.corners[:, [0, 1, 2, 0, 1]]), kind)


def _custom_tile(kind: Covering, mesh: DetailMesh, metres: float) -> TileShape:
    """From one that is modelled lying flat, with its tail towards -Y."""
    points = np.asarray(mesh.vertices, float)[mesh.corner_vertices].reshape(-1, 3) * metres
    if not (len(points) and np.isfinite(points).all() and np.ptp(points[:, :2], axis=0).all()):
        raise FootprintError(
            "the tile has no width or no length", "model it lying flat, with faces"
        )
    low, (width, length, thickness) = points.min(axis=0), np.ptp(points, axis=0).tolist()
    gauge = SHOWN * length
    lie = min(math.atan(max(thickness, BASE) / gauge), STEEPEST_LIE)
    x, y, z = (points - low).T
    turned = (y - length + 1j * z) * complex(math.cos(lie), -math.sin(lie))
    ys = turned.real + length * math.cos(lie) - gauge / 2
    corners = np.c_[x - width / 2, ys, turned.imag + BASE, mesh.uvs]
    sizes = np.asarray(mesh.face_sizes, np.intp)
    # Faces that share vertices are shaded as one, as in any `DetailMesh`.
    starts = np.asarray(mesh.corner_vertices)[(sizes.cumsum() - sizes).repeat(sizes)]
    groups = components(len(mesh.vertices), starts, np.asarray(mesh.corner_vertices))
    facets = Facets(corners, sizes, 0 * sizes, groups[starts[sizes.cumsum() - 1]], mesh.slots)
    return TileShape(facets, kind._replace(width=width, gauge=gauge, step=gauge * math.tan(lie)))
