"""Weld the few footprints of a batch that need it, one at a time."""

from contextlib import suppress
from itertools import pairwise

import numpy as np

from ...arrays.dtypes import Indices
from ...roof.mesh import Roof
from ..single.check import check
from ..single.export import export, restored
from ..single.kinetic import Declined, MovingWall
from ..single.weld import welded_faces
from .sweep import BatchSweep


def welded_roofs(
    sweep: BatchSweep, sizes: Indices, loops: Indices, rows: Indices
) -> list[tuple[int, Roof]]:
    """Those of these footprints that are not declined, each with its roof."""
    roofs, bounds = [], np.append(0, np.cumsum(sizes))
    for row in rows.tolist():
        with suppress(Declined):
            roofs.append((row, _welded_roof(sweep, bounds, loops, row)))
    return roofs


def _welded_roof(sweep: BatchSweep, bounds: Indices, loops: Indices, row: int) -> Roof:
    batch, first = sweep.batch, sweep.first_node[row]
    start, stop = np.searchsorted(sweep.walls.owner, [row, row + 1])
    table, bounds = sweep.walls[np.arange(start, stop)], bounds[start : stop + 1]
    columns = table.edge, table.tail - batch.first[row], table.nx, table.ny, table.offset
    walls = list(map(MovingWall, *(column.tolist() for column in (*columns, table.weight))))
    flat = tuple((loops[bounds[0] : bounds[-1]] - first).tolist())
    faces = [flat[a:b] for a, b in pairwise((bounds - bounds[0]).tolist())]
    nodes = list(zip(*sweep.nodes[:, first : first + sweep.node_counts[row]].tolist()))

    count, tolerance = batch.sizes.item(row), batch.tolerance.item(row)
    faces = welded_faces(walls, faces, nodes, count, tolerance)
    check(walls, faces, nodes, count, tolerance)
    corners, origin = batch.corners[batch.first[row] :][:count], batch.origin[row].tolist()
    rows = restored(nodes, corners, origin, batch.unit.item(row), batch.z_scale.item(row))
    return export(walls, faces, rows, [*range(count)] + [0] * batch.is_closed.item(row))
