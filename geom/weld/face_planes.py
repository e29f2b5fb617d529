"""The plane of each face, with axes to lay it flat."""

import math
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..planar.predicates import Point
from ..wavefront.raw_skeleton import TOP, Node, RawSkeleton


class FacePlane(NamedTuple):
    """The plane `(x, y)·inward·rise − z·run = offset`, with (run, rise) a unit vector uphill."""

    edge: int  # of the input; -1 for the flat top
    inward: Point
    run: float
    rise: float
    offset: float

    @property
    def normal(self) -> Node:
        return self.inward[0] * self.rise, self.inward[1] * self.rise, -self.run

    def distance(self, node: Node) -> float:
        inward = self.inward[0] * node[0] + self.inward[1] * node[1]
        return abs(inward * self.rise - node[2] * self.run - self.offset)

    def flatten(self, node: Node) -> Point:
        """Coordinates along the eave and up the slope: counter-clockwise as seen from outside."""
        (x, y, z), (nx, ny) = node, self.inward
        return x * ny - y * nx, (x * nx + y * ny) * self.run + z * self.rise


UP = FacePlane(-1, (0.0, 1.0), 1.0, 0.0, 0.0)  # lays a face flat in plan
DOWN = UP._replace(run=-1.0)  # the same for one that faces down


class PlaneTable:
    """`FacePlane` for arrays of faces. They broadcast against `places`, whose last axis is xyz."""

    def __init__(self, planes: Mapping[int, FacePlane]) -> None:
        rows = ((x, y, run, rise, offset) for _, (x, y), run, rise, offset in planes.values())
        numbers = np.fromiter(chain.from_iterable(rows), np.float64).reshape(-1, 5)
        self._columns = np.zeros((5, len(planes) - TOP))  # the top counts from the end
        self._columns[:, np.fromiter(planes, np.intp)] = numbers.T

    def equations(self, faces: Indices) -> tuple[Floats, Floats]:
        """Their normals and offsets."""
        x, y, run, rise, offset = self._columns.take(faces, axis=1)
        return np.stack([x * rise, y * rise, -run], axis=-1), offset

    def distances(self, faces: Indices, places: Floats) -> Floats:
        nx, ny, run, rise, offset = self._columns.take(faces, axis=1)
        inward = nx * places[..., 0] + ny * places[..., 1]
        return np.asarray(np.abs(inward * rise - places[..., 2] * run - offset))

    def flatten(self, faces: Indices, places: Floats) -> tuple[Floats, Floats]:
        nx, ny, run, rise, _ = self._columns.take(faces, axis=1)
        x, y, z = places[..., 0], places[..., 1], places[..., 2]
        return x * ny - y * nx, (x * nx + y * ny) * run + z * rise


def places_of(nodes: Sequence[Node]) -> Floats:
    return np.fromiter(chain.from_iterable(nodes), np.float64, 3 * len(nodes)).reshape(-1, 3)


def face_planes(raw: RawSkeleton, z_scale: float) -> dict[int, FacePlane]:
    """Each face's plane, where heights are multiplied by `z_scale`."""
    planes = {}
    for slope in raw.slopes:
        length = math.hypot(slope.weight, z_scale)
        run, rise = slope.weight / length, z_scale / length
        planes[slope.face] = FacePlane(slope.edge, slope.normal, run, rise, slope.offset * rise)
    if raw.top is not None:
        planes[TOP] = FacePlane(-1, (0.0, 1.0), 1.0, 0.0, -raw.top * z_scale)
    return planes
