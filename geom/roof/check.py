"""A cheap check of every result, so that a fault of the engine's is never a silently wrong roof."""

from __future__ import annotations

import numpy as np

from ..errors import EngineError
from ..footprint.walls import Footprint
from .patchwork import Patchwork

SLACK = 32  # tolerances by which a node may be off its face's plane


def check(
    footprint: Footprint, patchwork: Patchwork, polygons: list[tuple[int, list[int]]]
) -> None:
    """The seams pair up and the eaves are the footprint, so the signed areas match.

    As each polygon is simple and faces outward, the roof covers the footprint exactly once.
    """
    count = len(patchwork.nodes)
    numbers = (loop[i - 1] * count + loop[i] for _, loop in polygons for i in range(len(loop)))
    sides = np.sort(np.fromiter(numbers, np.int64))  # a tenth of the memory of a set of pairs
    twins = sides % count * count + sides // count
    unpaired = sides[sides.take(sides.searchsorted(twins), mode="clip") != twins]
    eaves = {s.tail * count + s.head for loop in footprint.loops for wall in loop for s in wall}
    if (sides[1:] == sides[:-1]).any() or set(unpaired.tolist()) != eaves:
        raise EngineError("the roof's seams do not pair up")
    slack = SLACK * footprint.outline.tolerance
    for face, loop in polygons:
        facet, nodes = patchwork.facets[face], [patchwork.nodes[node] for node in loop]
        if max(map(facet.distance, nodes)) > slack:
            raise EngineError("a face of the roof is not planar")
