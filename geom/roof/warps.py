"""Cut the faces whose own normal would make them look warped.

A mesh has no planes: a face's normal comes from its corners. On a long strip that turns a corner,
such as a soffit, moving one side by the tolerance tilts that normal by tolerance / width, and the
tilted plane misses the strip's far end. Straight parts have no such lever.
"""

import math
from itertools import pairwise

import numpy as np

from ..arrays.dtypes import Floats
from ..arrays.vectors import polygon_normal
from ..errors import EngineError
from ..planar.predicates import Point, area, crossing, distance_to_segment, turn
from ..tolerances import PLANARITY
from ..wavefront.raw_skeleton import Node
from ..weld.face_planes import FacePlane


def unwarped(
    loop: list[int], nodes: list[Node], plane: FacePlane, tolerance: float
) -> list[list[int]]:
    """The polygon, in as many parts as it takes for each to lie square to its own normal."""
    flat = {node: plane.flatten(nodes[node]) for node in loop}
    parts, work = [], [loop]
    while work:
        part = work.pop()
        if _warp(np.array([nodes[node] for node in part])) <= PLANARITY * tolerance:
            parts.append(part)
        else:
            work += _halves(part, flat, tolerance)
    return parts


def _warp(corners: Floats) -> float:
    normal = polygon_normal(corners)
    return float(np.ptp(corners @ normal) / np.linalg.norm(normal))


def _halves(loop: list[int], flat: dict[int, Point], reach: float) -> list[list[int]]:
    """Cut from the most reflex corner that has a diagonal to the nearest corner that it sees."""
    ring, count = [flat[node] for node in loop], len(loop)
    for start in sorted(range(count), key=lambda i: turn(ring[i - 2], ring[i - 1], ring[i])):
        turned = loop[start - 1 :] + loop[: start - 1]
        points = [flat[node] for node in turned]
        gaps = [math.dist(points[0], point) for point in points]
        for end in sorted(range(2, count - 1), key=gaps.__getitem__):
            if _closes(points[: end + 1], reach) and _closes([*points[end:], points[0]], reach):
                return [turned[: end + 1], [*turned[end:], turned[0]]]
    raise EngineError("a face of the roof is not planar")


def _closes(path: list[Point], reach: float) -> bool:
    """Whether joining the ends of a simple path makes a simple, counter-clockwise polygon."""
    a, *between, b = path
    return (
        area(path) > 0
        and all(distance_to_segment(point, a, b) > reach for point in between)
        and not any(crossing(a, b, *side) for side in pairwise(between))
    )
