"""The last steps from a skeleton in floats to its `Roof`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays.dtypes import Floats
from ...planar.rings import MeshSide
from ...roof.mesh import Roof
from ...tolerances import GRAIN
from .check import check
from .ridges import level_ridges
from .skeleton import FloatSkeleton
from .weld import weld


class Placement(NamedTuple):
    """How local coordinates and nodes relate to what the caller gave."""

    corners: Floats
    stand_in: list[int]  # for each corner given, its node
    origin: Sequence[float]
    unit: float
    z_scale: float


def finished_roof(skeleton: FloatSkeleton, loose: list[MeshSide], placement: Placement) -> Roof:
    """`loose` has the arcs along which the weld may slide a node."""
    weld(skeleton, loose)
    level_ridges(skeleton)
    check(skeleton)
    return _export(skeleton, placement)


def _export(skeleton: FloatSkeleton, placement: Placement) -> Roof:
    corners, stand_in, (left, low), unit, z_scale = placement
    faces, step = skeleton.faces, unit * GRAIN
    rows = [(x, y, 0.0) for x, y in corners.tolist()]
    for x, y, z in skeleton.nodes[len(rows) :]:
        x, y, z = round(x / GRAIN), round(y / GRAIN), round(z / z_scale / GRAIN)
        rows.append((x * step + left, y * step + low, z * step))
    used = set().union(*faces)
    if len(used) < len(rows):
        index = {node: row for row, node in enumerate(sorted(used))}
        rows, faces = [rows[n] for n in index], [tuple([index[n] for n in face]) for face in faces]
        stand_in = [index.get(corner, -1) for corner in stand_in]
    edges = [wall.edge for wall in skeleton.walls]
    return Roof(np.array(rows), faces, np.array(edges, np.intp), np.array(stand_in, np.intp))
