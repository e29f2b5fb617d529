"""A cheap check of every result, so that a fault of the engine's is never a silently wrong roof."""

from __future__ import annotations

from ..errors import EngineError
from ..footprint.walls import Footprint
from ..wavefront.trace import Node
from .facets import Facet
from .patchwork import Patchwork, Side, side_numbers

SLACK = 32  # tolerances by which a node may be off its face's plane
UNPAIRED = "the roof's seams do not pair up"


def check(
    footprint: Footprint, patchwork: Patchwork, polygons: list[tuple[int, list[int]]]
) -> None:
    """The seams pair up and the eaves are the footprint, so the signed areas match.

    As each polygon is simple and faces outward, the roof covers the footprint exactly once.
    """
    eaves = {side[:2] for loop in footprint.loops for wall in loop for side in wall}
    if open_sides([loop for _, loop in polygons], len(patchwork.nodes)) != eaves:
        raise EngineError(UNPAIRED)
    for face, loop in polygons:
        check_planar(patchwork.facets[face], patchwork.nodes, loop, footprint.outline.tolerance)


def open_sides(loops: list[list[int]], count: int) -> set[Side]:
    """The sides between `count` nodes that no other runs back along. None may occur twice."""
    sides = side_numbers(loops, count)
    if (sides[1:] == sides[:-1]).any():
        raise EngineError(UNPAIRED)
    twins = sides % count * count + sides // count
    unpaired = sides[sides.take(sides.searchsorted(twins), mode="clip") != twins]
    return {divmod(side, count) for side in unpaired.tolist()}


def check_planar(plane: Facet, nodes: list[Node], loop: list[int], tolerance: float) -> float:
    """Returns how far the loop strays from the plane."""
    _, (nx, ny), run, rise, offset = plane
    stray = 0.0
    for node in loop:  # `Facet.distance`, without a call for each node
        x, y, z = nodes[node]
        if (distance := abs((nx * x + ny * y) * rise - z * run - offset)) > stray:
            stray = distance
    if stray > SLACK * tolerance:
        raise EngineError("a face of the roof is not planar")
    return stray
