"""A cheap check of every result, so that a fault of the engine's is never a silently wrong roof."""

from __future__ import annotations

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
    sides = [(loop[i - 1], loop[i]) for _, loop in polygons for i in range(len(loop))]
    distinct = set(sides)
    eaves = {side[:2] for loop in footprint.loops for wall in loop for side in wall}
    if len(distinct) < len(sides) or {s for s in sides if s[::-1] not in distinct} != eaves:
        raise EngineError("the roof's seams do not pair up")
    slack = SLACK * footprint.outline.tolerance
    for face, loop in polygons:
        facet, nodes = patchwork.facets[face], [patchwork.nodes[node] for node in loop]
        if max(map(facet.distance, nodes)) > slack:
            raise EngineError("a face of the roof is not planar")
