"""Hand the few footprints of a batch that need the weld to `single/finish.py`, one at a time."""

from contextlib import suppress
from itertools import pairwise

import numpy as np

from ...arrays.dtypes import Indices
from ...roof.mesh import Roof
from ..single.finish import Placement, finished_roof
from ..single.kinetic import Declined, MovingWall
from ..single.skeleton import FloatSkeleton
from .faces import FaceTable
from .footprints import FootprintBatch
from .sweep import BatchSweep


def finished_roofs(sweep: BatchSweep, faces: FaceTable) -> list[tuple[int, Roof]]:
    """The row and the roof of each unfinished footprint that is not declined."""
    roofs, bounds = [], np.append(0, np.cumsum(faces.sizes))
    for row in np.flatnonzero(faces.is_unfinished).tolist():
        skeleton, first = _skeleton(sweep, faces.loops, bounds, row), sweep.first_node[row]
        arcs = faces.loose[sweep.owner[faces.loose] == row]
        loose = list(zip((sweep.start[arcs] - first).tolist(), (sweep.end[arcs] - first).tolist()))
        with suppress(Declined):
            roofs.append((row, finished_roof(skeleton, loose, _placement(sweep.batch, row))))
    return roofs


def _skeleton(sweep: BatchSweep, loops: Indices, bounds: Indices, row: int) -> FloatSkeleton:
    batch, table, first = sweep.batch, sweep.walls, sweep.first_node[row]
    start, stop = np.searchsorted(table.owner, [row, row + 1])
    columns = table.edge, table.tail, table.nx, table.ny, table.offset, table.weight
    walls = list(map(MovingWall, *(column[start:stop].tolist() for column in columns)))
    flat = tuple((loops[bounds[start] : bounds[stop]] - first).tolist())
    faces = [flat[a:b] for a, b in pairwise((bounds[start : stop + 1] - bounds[start]).tolist())]
    nodes = list(zip(*sweep.nodes[:, first : first + sweep.node_counts[row]].tolist()))
    corners, tolerance = batch.sizes.item(row), batch.tolerance.item(row)
    has_gable = not all(wall.weight for wall in walls)
    return FloatSkeleton(walls, faces, nodes, corners, tolerance, is_displaced=has_gable)


def _placement(batch: FootprintBatch, row: int) -> Placement:
    count, origin = batch.sizes.item(row), batch.origin[row].tolist()
    corners = batch.corners[batch.first[row] :][:count]
    stand_in = [*range(count)] + [0] * batch.is_closed.item(row)
    return Placement(corners, stand_in, origin, batch.unit.item(row), batch.z_scale.item(row))
