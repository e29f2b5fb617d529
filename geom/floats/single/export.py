"""From nodes in local coordinates to a `Roof` in the caller's."""

from collections.abc import Sequence

import numpy as np

from ...arrays.dtypes import Floats
from ...roof.mesh import Roof
from ...tolerances import GRAIN
from ...wavefront.raw_skeleton import Node
from .kinetic import Face, MovingWall


def restored(
    nodes: list[Node], corners: Floats, origin: Sequence[float], unit: float, z_scale: float
) -> list[Node]:
    """The first nodes are the corners, which keep the coordinates that they were given."""
    (left, low), step = origin, unit * GRAIN
    rows = [(x, y, 0.0) for x, y in corners.tolist()]
    for x, y, z in nodes[len(rows) :]:
        x, y, z = round(x / GRAIN), round(y / GRAIN), round(z / z_scale / GRAIN)
        rows.append((x * step + left, y * step + low, z * step))
    return rows


def export(
    walls: list[MovingWall], faces: list[Face], rows: list[Node], stand_in: list[int]
) -> Roof:
    """Rows that no face uses are left out."""
    used = set().union(*faces)
    if len(used) < len(rows):
        index = {node: row for row, node in enumerate(sorted(used))}
        rows, faces = [rows[n] for n in index], [tuple([index[n] for n in face]) for face in faces]
        stand_in = [index.get(corner, -1) for corner in stand_in]
    edges = [wall.edge for wall in walls]
    return Roof(np.array(rows), faces, np.array(edges, np.intp), np.array(stand_in, np.intp))
