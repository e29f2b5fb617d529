"""`quick_roofs`: the roofs of many footprints, in lock step as numpy arrays.

Each roof has the very bytes that `quick_roof` gives it, whatever others it is built with.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ...arrays.dtypes import Indices
from ...arrays.ragged import firsts, owners, ranges
from ...footprint.outline import GRAIN
from ...gc_pause import collector_paused
from ...roof.mesh import Roof
from .faces import finished_faces
from .footprints import Parcel, Parcels, read_parcel
from .sweep import Fronts
from .walls import read_plans

CHUNK = 16_000  # corners in lock step: enough to hide numpy's overhead, few enough for the cache
MOST_CORNERS = 128  # the work grows with the cube of this
FEWEST = 12  # footprints; a smaller batch is done sooner one by one
STRAGGLERS = 3  # and so are this many of the largest, which would run on alone


@collector_paused()
def quick_roofs(
    footprints: Iterable[Any],
    pitches: Iterable[Any],
    weights: Iterable[Any],
    tolerances: Iterable[Any],
) -> list[Roof | None]:
    """For each footprint its roof; None if that is in doubt, or lock step does not suit it."""
    parcels = list(map(read_parcel, footprints, pitches, weights, tolerances))
    roofs: list[Roof | None] = [None] * len(parcels)
    sizes = np.array([0 if parcel is None else len(parcel.values) for parcel in parcels], np.intp)
    for chunk in _chunks(sizes):
        for row, roof in _build([parcel for i in chunk if (parcel := parcels[i]) is not None]):
            roofs[chunk[row]] = roof
    return roofs


def _chunks(sizes: Indices) -> Iterator[list[int]]:
    """Footprints of like size, which finish together."""
    order = np.argsort(sizes, kind="stable")
    order = order[(sizes[order] > 0) & (sizes[order] <= MOST_CORNERS)]
    if len(order) >= FEWEST:
        order = order[sizes[order] <= sizes[order[-1 - STRAGGLERS]]]
        for chunk in np.split(order, np.flatnonzero(np.diff(np.cumsum(sizes[order]) // CHUNK))):
            if len(chunk):
                yield chunk.tolist()


def _build(chunk: list[Parcel]) -> Iterator[tuple[int, Roof]]:
    # A doubtful footprint may fill its own part of the arrays with anything.
    with np.errstate(all="ignore"):
        parcels = Parcels(chunk)
        walls, eaves = read_plans(parcels)
        fronts = Fronts(parcels, walls)
        fronts.sweep()
        return _export(fronts, *finished_faces(fronts, eaves))


def _export(fronts: Fronts, sizes: Indices, loops: Indices) -> Iterator[tuple[int, Roof]]:
    parcels, walls, owner = fronts.parcels, fronts.walls, owners(fronts.node_counts)
    fronts.nodes[2] /= parcels.squash[owner]
    vertices = np.rint(fronts.nodes * GRAIN) * (parcels.unit / GRAIN)[owner]
    vertices[:2] += parcels.origin.T[:, owner]
    vertices[:2, fronts.eave_nodes] = parcels.corners.T
    vertices = np.ascontiguousarray(vertices.T)
    flat = tuple((loops - fronts.first_node[owner[loops]]).tolist())
    faces = [flat[start:stop] for start, stop in _spans(sizes)]
    given = parcels.sizes + parcels.is_closed
    corner_vertices = ranges(np.zeros_like(given), given) % np.repeat(parcels.sizes, given)
    roofs = [
        Roof(vertices[a:b], faces[c:d], walls.edge[c:d], corner_vertices[e:f])
        for (a, b), (c, d), (e, f) in zip(*map(_spans, (fronts.node_counts, fronts.sizes, given)))
    ]
    return ((row, roofs[row]) for row in np.flatnonzero(~parcels.is_doubtful).tolist())


def _spans(sizes: Indices) -> Iterator[tuple[int, int]]:
    return zip(firsts(sizes).tolist(), np.cumsum(sizes).tolist())
