"""A cheap check of every result, so that a fault of the engine's is never a silently wrong roof."""

from __future__ import annotations

import numpy as np

from ..errors import EngineError
from ..footprint.walls import Footprint
from ..planar import Floats
from ..ragged import firsts, joined
from ..wavefront.trace import Node
from .facets import Planes, places_of
from .patchwork import Patchwork, side_numbers
from .stock import Side

Polygons = list[tuple[int, list[int]]]  # a face of the patchwork, and a loop of its nodes

SLACK = 32  # tolerances by which a node may be off its face's plane
UNPAIRED = "the roof's seams do not pair up"


def check(footprint: Footprint, patchwork: Patchwork, polygons: Polygons) -> None:
    """The seams pair up and the eaves are the footprint, so the signed areas match.

    As each polygon is simple and faces outward, the roof covers the footprint exactly once.
    """
    eaves = {side[:2] for loop in footprint.loops for wall in loop for side in wall}
    if open_sides([loop for _, loop in polygons], len(patchwork.nodes)) != eaves:
        raise EngineError(UNPAIRED)
    check_planar(patchwork.planes, patchwork.nodes, polygons, footprint.outline.tolerance)


def open_sides(loops: list[list[int]], count: int) -> set[Side]:
    """The sides between `count` nodes that no other runs back along. None may occur twice."""
    sides = side_numbers(loops, count)
    if (sides[1:] == sides[:-1]).any():
        raise EngineError(UNPAIRED)
    twins = sides % count * count + sides // count
    unpaired = sides[sides.take(sides.searchsorted(twins), mode="clip") != twins]
    return set(zip((unpaired // count).tolist(), (unpaired % count).tolist()))


def check_planar(planes: Planes, nodes: list[Node], polygons: Polygons, tolerance: float) -> Floats:
    """Returns how far each polygon strays from its plane."""
    corners, sizes = joined([loop for _, loop in polygons])
    faces = np.array([face for face, _ in polygons], np.intp).repeat(sizes)
    strays = planes.distances(faces, places_of(nodes)[corners])
    if not (strays <= SLACK * tolerance).all():
        raise EngineError("a face of the roof is not planar")
    return np.asarray(np.maximum.reduceat(strays, firsts(sizes)))
