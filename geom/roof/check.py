"""A cheap check of every result, so that a fault of the engine's is never a silently wrong roof."""

from __future__ import annotations

from ..errors import EngineError
from ..footprint.walls import Footprint
from ..planar import Point, area, crossing
from ..proximity import close_pairs
from .patchwork import Patchwork

SLACK = 32  # tolerances by which a node may be off its face's plane


def check(
    footprint: Footprint, patchwork: Patchwork, polygons: list[tuple[int, list[int]]]
) -> None:
    """The seams pair up and the eaves are the footprint, so the signed areas match.

    As each face is also simple and faces outward, the roof covers the footprint exactly once.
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
        flat = [facet.flatten(node) for node in nodes]
        if len(set(loop)) < len(loop) or area(flat) <= 0 or _crosses_itself(flat):
            raise EngineError("a face of the roof is not a simple polygon")


def _crosses_itself(flat: list[Point]) -> bool:
    if len(flat) == 3:
        return False
    sides = [(flat[i - 1], flat[i]) for i in range(len(flat))]
    return any(
        1 < abs(i - j) < len(flat) - 1 and crossing(*sides[i], *sides[j])
        for i, j in close_pairs(sides, 0.0)
    )
