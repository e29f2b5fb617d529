"""`lock_step_roofs`: the roofs of many footprints, in lock step as numpy arrays.

Each roof has the very bytes that `float_roof` gives it, whatever others it is built with.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, compress
from typing import Any

import numpy as np

from ...arrays.dtypes import Indices
from ...arrays.ragged import owners, ranges
from ...gc_pause import collector_paused
from ...roof.mesh import Roof
from ...tolerances import GRAIN
from .check import check
from .faces import read_faces
from .finish import finished_roofs
from .footprints import FootprintBatch, OneRing, read_one_ring
from .sweep import BatchSweep
from .walls import initial_walls

CHUNK = 16_000  # corners in lock step: enough to hide numpy's overhead, few enough for the cache
MOST_CORNERS = 128  # the work grows with the cube of this
FEWEST = 12  # footprints; a smaller batch is done sooner one by one
STEP_COST = 4  # a step, however few footprints take it, costs as much as so many corners do singly


@collector_paused()
def lock_step_roofs(
    footprints: Iterable[Any],
    pitches: Iterable[Any],
    weights: Iterable[Any],
    tolerances: Iterable[Any],
) -> list[Roof | None]:
    """For each footprint its roof; None if it is declined, or does not suit lock step."""
    rings = list(map(read_one_ring, footprints, pitches, weights, tolerances))
    roofs: list[Roof | None] = [None] * len(rings)
    sizes = np.array([0 if ring is None else len(ring.values) for ring in rings], np.intp)
    for chunk in _chunks(sizes):
        for row, roof in _build([ring for i in chunk if (ring := rings[i]) is not None]):
            roofs[chunk[row]] = roof
    return roofs


def _chunks(sizes: Indices) -> Iterator[list[int]]:
    """Footprints of like size, which finish together."""
    order = np.argsort(sizes, kind="stable")
    order = order[(sizes[order] > 0) & (sizes[order] <= MOST_CORNERS)]
    if len(order) >= FEWEST:
        # The largest would run on alone, and are left out where that is cheaper.
        left_out = sizes[order].sum() - np.cumsum(sizes[order])
        order = order[: 1 + np.argmin(STEP_COST * sizes[order] + left_out)]
        for chunk in np.split(order, np.flatnonzero(np.diff(np.cumsum(sizes[order]) // CHUNK))):
            if len(chunk):
                yield chunk.tolist()


def _build(chunk: list[OneRing]) -> Iterator[tuple[int, Roof]]:
    # A declined footprint may fill its own part of the arrays with anything.
    with np.errstate(all="ignore"):
        batch = FootprintBatch(chunk)
        walls, eaves = initial_walls(batch)
        sweep = BatchSweep(batch, walls)
        sweep.run()
        faces = read_faces(sweep, eaves)
        singly = finished_roofs(sweep, faces)
        batch.is_declined |= faces.is_unfinished
        check(sweep, faces.sizes, faces.loops)
        return chain(singly, _export(sweep, faces.sizes, faces.loops))


def _export(sweep: BatchSweep, sizes: Indices, loops: Indices) -> Iterator[tuple[int, Roof]]:
    batch, walls, owner = sweep.batch, sweep.walls, owners(sweep.node_counts)
    sweep.nodes[2] /= batch.z_scale[owner]
    vertices = np.rint(sweep.nodes / GRAIN) * (batch.unit * GRAIN)[owner]
    vertices[:2] += batch.origin.T[:, owner]
    vertices[:2, sweep.eave_nodes] = batch.corners.T
    vertices = np.ascontiguousarray(vertices.T)
    flat = tuple((loops - sweep.first_node[owner[loops]]).tolist())
    faces = list(_parts(flat, sizes))
    given = batch.sizes + batch.is_closed
    corner_vertices = ranges(np.zeros_like(given), given) % np.repeat(batch.sizes, given)
    parts = _parts(vertices, sweep.node_counts), _parts(faces, sweep.sizes)
    roofs = map(Roof, *parts, _parts(walls.edge, sweep.sizes), _parts(corner_vertices, given))
    return compress(enumerate(roofs), (~batch.is_declined).tolist())


def _parts(whole: Any, sizes: Indices) -> Iterator[Any]:
    """Slices of these sizes, one after the other."""
    stops = np.cumsum(sizes).tolist()
    return map(whole.__getitem__, map(slice, [0, *stops], stops))
